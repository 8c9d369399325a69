import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Mode } from "../../../shared/protocol/setup.ts";
import { ticksIn } from "../../../shared/protocol/tick.ts";
import type { Readout } from "../../app/display/readout.ts";
import type { HintAction } from "../../input/source.ts";
import { useApp } from "../hooks/use-app.ts";
import { Keys } from "../widgets/keys.tsx";
import { SeatName } from "../parts/seat-name.tsx";
import { useFrames } from "../hooks/use-frames.ts";

const SHOWN_TICKS = ticksIn(20);

const ACTIONS: readonly (readonly [HintAction, string])[] = [
  ["body", "Walk"],
  ["neck", "Neck"],
  ["grab", "Grab"],
  ["lick", "Lick"],
];

export const SWING = "Hold your neck aside until red, then throw";

/** The tutorial and practice have prompts of their own. */
const AIMS: Readonly<Record<Mode, string | undefined>> = {
  duel: SWING,
  brawl: SWING,
  tutorial: undefined,
  practice: undefined,
  browse: "High leaves count most: one grabs the red pods and bows, the other eats",
};

export function ControlKeys({ player }: { player: number }): JSX.Element {
  return (
    <>
      {ACTIONS.map(([action, text]) => (
        <span key={action} data-hint={action}>
          {text} <Keys action={action} player={player} most={action === "body" ? 1 : 2} />
        </span>
      ))}
    </>
  );
}

export function ControlsHint({ readout }: { readout: Readout }): JSX.Element | null {
  const seats = useApp().presenter.localSeats.value;
  const early = useSignal(true);
  useFrames(() => (frame) => void (early.value = frame.view.tick < SHOWN_TICKS && frame.view.phase !== "finished"));
  if (!early.value) return null;
  const aim = AIMS[readout.setup.mode];
  return (
    <>
      {aim && <div class="aim outlined">{aim}</div>}
      {seats.map((seat, player) => (
        <p key={seat} class="hint">
          {seats.length > 1 && <SeatName seat={seat} name={readout.fighters[seat]!.name.value} />}
          <ControlKeys player={player} />
        </p>
      ))}
    </>
  );
}
