import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import type { Readout } from "../../app/display/readout.ts";
import { useApp } from "../hooks/use-app.ts";
import { seatStyle } from "../parts/seat-name.tsx";
import { useFrames } from "../hooks/use-frames.ts";

/** Who is who, during the countdown. They hang at the shoulders, where they hide no head. */
export function NameTags({ readout }: { readout: Readout }): JSX.Element | null {
  return readout.phase.value === "countdown" ? <Tags readout={readout} /> : null;
}

function Tags({ readout }: { readout: Readout }): JSX.Element {
  const you = useApp().presenter.ownSeat.value;
  const layer = useRef<HTMLDivElement>(null);
  useFrames(() => (_, scene) => {
    const tags = layer.current!.children as HTMLCollectionOf<HTMLElement>;
    for (let seat = 0; seat < tags.length; seat++) {
      const { x, y, visible } = scene.vertebraOnScreen(seat, 0);
      tags[seat]!.hidden = !visible;
      tags[seat]!.style.translate = `${Math.round(x)}px ${Math.round(y)}px`;
    }
  });
  return (
    <div ref={layer} class="layer" aria-hidden="true">
      {readout.fighters.map(({ name }, seat) => (
        <div key={seat} hidden>
          <bdi class="name-tag seat-name name" style={seatStyle(seat)}>
            {seat === you ? "You" : name}
          </bdi>
        </div>
      ))}
    </div>
  );
}
