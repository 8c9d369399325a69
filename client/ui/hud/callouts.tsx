import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { clamp } from "../../../shared/math/scalar.ts";
import type { MatchEvent } from "../../../shared/protocol/event.ts";
import { playerColour } from "../../palette.ts";
import type { GameScene } from "../../scene/game-scene.ts";
import { calloutOf, type Callout } from "../event-words.ts";
import { useFrames } from "./use-frames.ts";

const MOST_AT_ONCE = 5;
const SHORTEST_MS = 900;
/** Added for the weightiest. */
const EXTRA_MS = 900;
/** The share of the screen's height that the scoreboard takes. */
const TOP_MARGIN = 0.15;
/** Words keep this share of the height from their point, on the side away from the middle, where the necks are. */
const GAP = 0.08;

/** A call-out and its box, in CSS pixels. */
interface Showing {
  readonly element: HTMLElement;
  readonly event: MatchEvent;
  readonly untilMs: number;
  readonly width: number;
  readonly height: number;
  readonly side: number;
  left: number;
  top: number;
  /** How far it has moved down to make way for older ones. */
  drop: number;
}

/** Words at the place of each event. They follow the camera each picture, so they are kept out of the Preact tree. */
export function Callouts(): JSX.Element {
  const layer = useRef<HTMLDivElement>(null);
  useFrames(() => {
    const showing: Showing[] = [];
    return ({ events, setup, view }, scene, nowMs) => {
      for (let index = showing.length - 1; index >= 0; index--) {
        const shown = showing[index]!;
        if (nowMs < shown.untilMs && showing.length - index <= MOST_AT_ONCE) place(shown, scene);
        else showing.splice(index, 1)[0]!.element.remove();
      }
      for (let index = 0; index < events.length; index++) {
        const event = events[index]!;
        const callout = calloutOf(event, setup.mode === "browse");
        // A trifle never crowds out something that matters.
        if (!callout || (callout.weight === 0 && showing.length > 0)) continue;
        // Once the round is over, the banner says this.
        if ((event.kind === "yield" || event.kind === "forfeit") && view.phase !== "fighting") continue;
        const lifeMs = SHORTEST_MS + EXTRA_MS * callout.weight;
        const element = layer.current!.appendChild(draw(callout, event, lifeMs));
        const { offsetWidth: width, offsetHeight: height } = element;
        const side = scene.project(event.point).x < innerWidth / 2 ? -1 : 1;
        const shown = { element, event, untilMs: nowMs + lifeMs, width, height, side, left: 0, top: 0, drop: 0 };
        place(shown, scene);
        makeWay(shown, showing);
        place(shown, scene);
        showing.push(shown);
      }
    };
  });
  return <div ref={layer} class="layer" aria-hidden="true" />;
}

function draw({ text, detail, tone, weight }: Callout, event: MatchEvent, lifeMs: number): HTMLElement {
  const element = document.createElement("div");
  const words = element.appendChild(document.createElement("p"));
  words.className = "outlined";
  words.append(text);
  words.appendChild(document.createElement("small")).append(detail);
  element.className = "callout";
  Object.assign(element.dataset, { tone, kind: event.kind });
  element.style.cssText = `--weight:${weight};--life:${lifeMs}ms`;
  if (event.kind === "blow") element.style.setProperty("--struck", playerColour(event.target).hex);
  return element;
}

function place(shown: Showing, scene: GameScene): void {
  const { x, y } = scene.project(shown.event.point);
  const { width, height, side, drop } = shown;
  shown.left = Math.round(clamp(x - width / 2 + side * (width / 2 + innerHeight * GAP), 0, innerWidth - width));
  shown.top = Math.round(clamp(y - height, innerHeight * TOP_MARGIN, innerHeight - height) + drop);
  shown.element.style.translate = `${shown.left}px ${shown.top}px`;
}

/** Events come in bunches at one spot: a blow, a spoiled wind-up and a betrayal may all be one contact. */
function makeWay(shown: Showing, older: readonly Showing[]): void {
  for (const other of older.toSorted((a, b) => a.top - b.top)) {
    const top = shown.top + shown.drop;
    const beside = shown.left >= other.left + other.width || other.left >= shown.left + shown.width;
    if (!beside && top < other.top + other.height && other.top < top + shown.height) {
      shown.drop = other.top + other.height - shown.top;
    }
  }
}
