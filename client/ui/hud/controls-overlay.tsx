import type { JSX } from "preact";
import type { Controls } from "../../input/controls.ts";
import { vertebraDrag } from "../../input/sources/mouse.ts";
import { fingers, TOUCH } from "../../input/sources/touch.ts";
import type { WindowPoint } from "../../input/source.ts";
import "./controls-overlay.css";

/** How far a knob is drawn from its stick's centre at most. */
const KNOB_TRAVEL_PX = 44;

/** What the controls draw over a match: thumb sticks and tongue buttons, and the thread to a dragged vertebra. */
export function ControlsOverlay({ controls }: { readonly controls: Controls }): JSX.Element {
  const inPlay = controls.inPlay.value;
  const chosen = controls.lastUsed.value === TOUCH.id || controls.assigned.value?.includes(TOUCH.id);
  return (
    <>
      {chosen && inPlay.includes(TOUCH.id) && <TouchPad />}
      <VertebraThread />
    </>
  );
}

function TouchPad(): JSX.Element {
  const down = fingers.value;
  return (
    <div class="touch-pad" aria-hidden="true" onContextMenu={(event) => event.preventDefault()}>
      {(["leftThumb", "rightThumb"] as const).map(
        (thumb) => !down.some((finger) => finger.thumb === thumb) && <div key={thumb} class={`thumb-stick ${thumb}`} />,
      )}
      {(["lick", "grab"] as const).map((button) => (
        <div
          key={button}
          class="tongue-button"
          data-tongue={button}
          data-down={down.some((finger) => finger.button === button)}
        >
          {button}
        </div>
      ))}
      {down.map(({ id, from, to }) => (
        <ThumbStick key={id} from={from} to={to} />
      ))}
    </div>
  );
}

function ThumbStick({ from, to }: { readonly from: WindowPoint; readonly to: WindowPoint }): JSX.Element {
  const share = KNOB_TRAVEL_PX / Math.max(KNOB_TRAVEL_PX, Math.hypot(to.x - from.x, to.y - from.y));
  const knob = `${(to.x - from.x) * share}px ${(to.y - from.y) * share}px`;
  return <div class="thumb-stick held" style={{ left: `${from.x}px`, top: `${from.y}px`, "--knob": knob }} />;
}

function VertebraThread(): JSX.Element | null {
  if (!vertebraDrag.value) return null;
  const { vertebra, pointer } = vertebraDrag.value;
  return (
    <svg class="vertebra-thread" aria-hidden="true">
      <line x1={vertebra.x} y1={vertebra.y} x2={pointer.x} y2={pointer.y} />
      <circle cx={vertebra.x} cy={vertebra.y} r={13} />
    </svg>
  );
}
