import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { ticksIn } from "../../../shared/protocol/tick.ts";
import { modeOf } from "../../../shared/sim/modes/modes.ts";
import type { Readout } from "../../app/display/readout.ts";
import { useApp } from "../hooks/use-app.ts";
import { ControlKeys, SWING } from "../widgets/keys.tsx";
import { SeatName } from "../parts/seat-name.tsx";
import { useFrames } from "../hooks/use-frames.ts";

const SHOWN_TICKS = ticksIn(20);

const FORAGE = "High leaves count most: one grabs the orange pods and bows, the other eats";

export function ControlsHint({ readout }: { readout: Readout }): JSX.Element | null {
  const seats = useApp().presenter.localSeats.value;
  const early = useSignal(true);
  useFrames(() => (frame) => void (early.value = frame.view.tick < SHOWN_TICKS && frame.view.phase !== "finished"));
  if (!early.value) return null;
  const { isContest, isForaging } = modeOf(readout.setup.mode);
  const aim = isForaging ? FORAGE : isContest && SWING;
  return (
    <>
      {aim && <div class="aim outlined">{aim}</div>}
      {seats.map((seat, player) => (
        <p key={seat} class="hint row wrap plate">
          {seats.length > 1 && <SeatName seat={seat} name={readout.fighters[seat]!.name.value} />}
          <ControlKeys player={player} />
        </p>
      ))}
    </>
  );
}
