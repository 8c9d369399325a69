import { useSignal, type Signal } from "@preact/signals";
import type { JSX } from "preact";
import { FACTOR_NAMES } from "../../../shared/protocol/blow.ts";
import type { MatchEvent } from "../../../shared/protocol/event.ts";
import { DRILLS, type Drill } from "../../../shared/protocol/setup.ts";
import type { Readout } from "../../app/display/readout.ts";
import { wasSwung } from "../../situation.ts";
import { blowWordsOf, factorLabel, pointsOf } from "../words/blows.ts";
import { boundTo, Choice } from "../parts/fields.tsx";
import { Keys } from "../widgets/keys.tsx";
import { FighterCard } from "./scoreboard.tsx";
import { useFrames } from "../hooks/use-frames.ts";
import { useHardware } from "../hooks/use-hardware.ts";

const DRILL_WORDS: Readonly<Record<Drill, readonly [name: string, task: string]>> = {
  stand: ["Stands", "Walk until the band is green, wind up until your neck is red, and throw."],
  guard: ["Guards", "Swings bounce off the shield. Walk up and grab it, or swing from the other side."],
  swing: ["Swings", "Lean halfway toward its head to block, or step back. Then hit it while it is dizzy."],
};

const LEARNER = 0;
/** A factor this near to 1 made no difference worth a colour. */
const NEUTRAL = 0.05;

/** Replaces the scoreboard: the player's own meters, the last blow's factors, and the partner's drill. */
export function PracticeBoard({ readout, drill }: { readout: Readout; drill: Signal<Drill> }): JSX.Element {
  return (
    <div class="practice" data-drill={drill}>
      <FighterCard readout={readout} seat={LEARNER} />
      <LastBlow key={drill.value} task={DRILL_WORDS[drill.value][1]} />
      <DrillChooser drill={drill} />
    </div>
  );
}

function DrillChooser({ drill }: { drill: Signal<Drill> }): JSX.Element {
  const hardware = useHardware();
  const options = DRILLS.map((each, index) => {
    const text = (
      <>
        {hardware === "keyboard" && <kbd>{index + 1}</kbd>} {DRILL_WORDS[each][0]}
      </>
    );
    return [each, text] as const;
  });
  return (
    <div class="drills" data-no-steer>
      <span class="outlined">Your partner {hardware === "pad" && <Keys action="drill" />}</span>
      <Choice label="Your partner" action="drill" options={options} {...boundTo(drill)} />
    </div>
  );
}

/** Shows `task` until the first blow. */
function LastBlow({ task }: { task: string }): JSX.Element {
  const last = useSignal<MatchEvent | undefined>();
  useFrames(() => ({ events }) => {
    for (let index = 0; index < events.length; index++) {
      const event = events[index]!;
      if (isWorthShowing(event)) last.value = event;
    }
  });
  const event = last.value;
  if (!event) return <p class="last-blow">{task}</p>;
  const { kind, part, factors } = event;
  const dealt = event.actor === LEARNER;
  const cause = kind === "blow" ? blowWordsOf(event, dealt).cause : kind === "block" ? "blocked" : "guard broken!";
  return (
    <section key={event.id} class="last-blow" data-kind={kind} data-dealt={dealt} role="status">
      <h2>
        {dealt ? "You dealt" : "You took"} <b>{pointsOf(event.amount)}</b> · {cause}
      </h2>
      {factors ? (
        <dl>
          {FACTOR_NAMES.map((name) => (
            <div key={name} data-factor={name} data-effect={effectOf(factors[name])}>
              <dt>{factorLabel(name, factors, part)}</dt>
              <dd>×{Number(factors[name].toFixed(2))}</dd>
            </div>
          ))}
        </dl>
      ) : (
        <p>A grab always takes this much from a guard.</p>
      )}
    </section>
  );
}

/** The partner brushing the player as it straightens up must not replace the blow that the player is reading. */
function isWorthShowing(event: MatchEvent): boolean {
  return event.factors ? event.actor === LEARNER || wasSwung(event) : event.kind === "guardBroken";
}

function effectOf(factor: number): "less" | "more" | "none" {
  return Math.abs(factor - 1) < NEUTRAL ? "none" : factor < 1 ? "less" : "more";
}
