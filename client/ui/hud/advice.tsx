import type { JSX } from "preact";
import type { Readout } from "../../app/readout.ts";
import { useApp } from "../app-context.ts";
import { SeatName } from "../parts/seat-name.tsx";
import { PLIGHTS } from "./plights.ts";

/** Tells each player at this machine what has come over their giraffe. */
export function Advice({ readout }: { readout: Readout }): JSX.Element {
  const seats = useApp().theatre.localSeats.value;
  return (
    <>
      {seats.map((seat) => {
        const { plight, name } = readout.fighters[seat]!;
        const advice = readout.phase.value === "fighting" && PLIGHTS[plight.value].advice;
        return (
          advice && (
            <p key={`${seat} ${plight.value}`} class="notice advice">
              {seats.length > 1 && <SeatName seat={seat} name={name.value} />} {advice}
            </p>
          )
        );
      })}
    </>
  );
}
