import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { clamp } from "../../../shared/math/scalar.ts";
import type { MatchEvent } from "../../../shared/protocol/event.ts";
import { playerColour } from "../../palette.ts";
import type { GameScene } from "../../scene/game-scene.ts";
import { calloutOf, type Callout } from "../event-words.ts";
import { useFrames } from "./use-frames.ts";

const MOST_AT_ONCE = 6;
const SHORTEST_MS = 900;
/** Added for the weightiest. */
const EXTRA_MS = 900;
/** Words stay this share of the screen away from its sides, and below the scoreboard. */
const SIDE_MARGIN = 0.16;
const TOP_MARGIN = 0.3;

interface Showing {
  readonly element: HTMLElement;
  readonly event: MatchEvent;
  readonly untilMs: number;
}

/** Words at the place of each event. They follow the camera each picture, so they are kept out of the Preact tree. */
export function Callouts(): JSX.Element {
  const layer = useRef<HTMLDivElement>(null);
  useFrames(() => {
    const showing: Showing[] = [];
    return ({ events, setup }, scene, nowMs) => {
      for (let index = 0; index < events.length; index++) {
        const event = events[index]!;
        const callout = calloutOf(event, setup.mode === "browse");
        // A trifle never crowds out, or hides behind, something that matters.
        if (!callout || (callout.weight === 0 && showing.length > 0)) continue;
        const lifeMs = SHORTEST_MS + EXTRA_MS * callout.weight;
        const element = layer.current!.appendChild(draw(callout, event, lifeMs, freeLane(showing)));
        showing.push({ element, event, untilMs: nowMs + lifeMs });
      }
      for (let index = showing.length - 1; index >= 0; index--) {
        const shown = showing[index]!;
        if (nowMs < shown.untilMs && showing.length - index <= MOST_AT_ONCE) place(shown, scene);
        else showing.splice(index, 1)[0]!.element.remove();
      }
    };
  });
  return <div ref={layer} class="layer" aria-hidden="true" />;
}

/** Events come in bunches at one spot, so each call-out takes the first row that is free. */
function freeLane(showing: readonly Showing[]): number {
  let lane = 0;
  while (showing.some(({ element }) => element.dataset.lane === String(lane))) lane++;
  return lane;
}

function draw({ text, detail, tone, weight }: Callout, event: MatchEvent, lifeMs: number, lane: number): HTMLElement {
  const element = document.createElement("div");
  const words = element.appendChild(document.createElement("p"));
  words.className = "outlined";
  words.append(text);
  words.appendChild(document.createElement("small")).append(detail);
  element.className = "callout";
  Object.assign(element.dataset, { tone, lane, kind: event.kind });
  element.style.cssText = `--weight:${weight};--life:${lifeMs}ms;--lane:${lane}`;
  if (event.kind === "blow") element.style.setProperty("--struck", playerColour(event.target).hex);
  return element;
}

function place({ element, event }: Showing, scene: GameScene): void {
  const { x, y } = scene.project(event.point);
  const left = clamp(x, innerWidth * SIDE_MARGIN, innerWidth * (1 - SIDE_MARGIN));
  const top = clamp(y, innerHeight * TOP_MARGIN, innerHeight * (1 - SIDE_MARGIN));
  element.style.translate = `${Math.round(left)}px ${Math.round(top)}px`;
}
