import type { JSX } from "preact";
import { TRACKBALL_GESTURES } from "../../camera/gesture-help.ts";
import type { HintAction } from "../../input/source.ts";
import { useApp } from "../hooks/use-app.ts";
import { Keys, ShortcutKey } from "../widgets/keys.tsx";
import { Panel, type MenuProps } from "../parts/panel.tsx";

const ACTIONS: readonly (readonly [HintAction, string])[] = [
  ["body", "Walk and turn"],
  ["neck", "Bend the neck"],
  ["grab", "Tongue grab"],
  ["lick", "Lick"],
  ["gentle", "Move gently, or guard"],
];

const TRIANGLE = [
  [
    "Swing beats tongue",
    "There is no attack button. Hold your neck far aside until it glows red, then throw it across. It bites while the band on the ground is green, and hardest on a giraffe whose tongue is out.",
  ],
  [
    "Guard beats swing",
    "Lean your neck halfway toward your rival's head, and a shield covers that side. A blocked rival is dizzy: strike back. Lean further and it turns into a wind-up: on keys, move gently to stop halfway.",
  ],
  [
    "Grab beats guard",
    "Grab a guarding giraffe, and it loses poise and hangs limp. Anyone else can tear free, which dazes you. Then your tongue must rest.",
  ],
] as const;

const RULES = [
  [
    "Poise",
    "The thick bar. Blows take it, and so does walking away for long. Lose it all and you lose the round. A leaf gives a little back.",
  ],
  [
    "Stamina",
    "The thin bar. Swings, guards and grabs spend it, and holding a full wind-up burns it. Rest upright, or eat a leaf.",
  ],
  [
    "Dodge",
    "Rear back or step out of reach, and the miss leaves your rival dizzy. Locked necks slip apart at no cost.",
  ],
  [
    "Lick",
    "A flick in the eye blinds a rival who is neither on guard nor fully wound up. Putting your tongue out also drops your wind-up, which is a feint.",
  ],
  [
    "Knock-out",
    "A blind or exhausted giraffe falls to one fast, full swing that lands head to head. Red sights warn of it.",
  ],
  [
    "Affection",
    "Slow touches and licks from both sides fill the bond. A full bond is a win for both, if nobody betrays it.",
  ],
] as const;

function Rules({ rules }: { rules: readonly (readonly [title: string, text: string])[] }): JSX.Element {
  return (
    <div class="rules card" data-count={rules.length}>
      {rules.map(([title, text]) => (
        <section key={title}>
          <h2>{title}</h2>
          <p>{text}</p>
        </section>
      ))}
    </div>
  );
}

export function HelpScreen({ onBack }: MenuProps): JSX.Element {
  const { controls } = useApp();
  const touch = controls.lastUsed.value === "touch";
  return (
    <Panel title="How to play" onBack={onBack} wide>
      <dl class="terms">
        {ACTIONS.filter(([action]) => controls.describe(action).length > 0).map(([action, text]) => (
          <div key={action}>
            <dt>{text}</dt>
            <dd>
              <Keys action={action} />
            </dd>
          </div>
        ))}
        {!touch && (
          <div>
            <dt>Menu, camera, net graph</dt>
            <dd>
              <kbd>Esc</kbd> <ShortcutKey shortcut="c" /> <ShortcutKey shortcut="n" />
            </dd>
          </div>
        )}
      </dl>
      <Rules rules={TRIANGLE} />
      <Rules rules={RULES} />
      <h2>Trackball camera</h2>
      {touch && <p class="note">While you fight, it takes the upper half of the screen, and the lower half steers.</p>}
      <dl class="terms">
        {TRACKBALL_GESTURES.map((gesture) => (
          <div key={gesture.action}>
            <dt>{gesture.action}</dt>
            <dd>{touch ? gesture.touch : gesture.mouse}</dd>
          </div>
        ))}
      </dl>
    </Panel>
  );
}
