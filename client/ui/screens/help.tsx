import type { JSX } from "preact";
import { TRACKBALL_GESTURES } from "../../camera/names.ts";
import type { HintAction } from "../../input/source.ts";
import { useApp } from "../app-context.ts";
import { Keys } from "../parts/keys.tsx";
import { Panel } from "../parts/panel.tsx";

const ACTIONS: readonly (readonly [HintAction, string])[] = [
  ["body", "Walk and turn"],
  ["neck", "Bend the neck"],
  ["grab", "Tongue grab"],
  ["lick", "Lick"],
  ["gentle", "Move gently"],
];

const RULES = [
  [
    "Swing",
    "There is no attack button. Hold your neck to one side to wind up, then throw it across. It hits hardest at full stretch, so do not crowd. A perfect blow to the head is a knock-out.",
  ],
  [
    "Poise",
    "The thick bar. Blows take it away, and so does keeping your distance. Lose it all and you lose the round.",
  ],
  [
    "Stamina",
    "The thin bar. Swinging, missing, pushing and gripping spend it, and a tired neck is weak. Leaves restore it.",
  ],
  ["Defend", "A wind-up can be seen coming. Step back, bend your neck toward it to block, or spoil it with a grab."],
  ["Tongue", "Hold an ear or a neck, flick it in an eye to blind, or eat. While it is out, you are wide open."],
  [
    "Affection",
    "Slow touches and licks from both sides fill the bond. A full bond is a win for both, if nobody betrays it.",
  ],
] as const;

export function HelpScreen(): JSX.Element {
  const { controls } = useApp();
  const touch = controls.lastUsed.value === "touch";
  return (
    <Panel title="How to play" closable wide>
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
              <kbd>Esc</kbd> <kbd>C</kbd> <kbd>N</kbd>
            </dd>
          </div>
        )}
      </dl>
      <div class="rules">
        {RULES.map(([title, text]) => (
          <section key={title}>
            <h2>{title}</h2>
            <p>{text}</p>
          </section>
        ))}
      </div>
      <h2>Trackball camera</h2>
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
