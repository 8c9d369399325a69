import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { clamp } from "../../../shared/math/scalar.ts";
import { set, vec3 } from "../../../shared/math/vector.ts";
import { NOBODY, type EventKind, type MatchEvent } from "../../../shared/protocol/event.ts";
import type { EventRevision, Frame } from "../../../shared/protocol/frame.ts";
import { POSE_X, POSE_Z } from "../../../shared/protocol/pose.ts";
import type { ScreenPoint } from "../../camera/viewpoint.ts";
import type { GameScene } from "../../scene/game-scene.ts";
import { numbersOf, rivalOf } from "../../situation.ts";
import { useApp } from "../hooks/use-app.ts";
import { calloutOf, type Callout } from "../words/events.ts";
import { seatStyle } from "../parts/seat-name.tsx";
import { useFrames } from "../hooks/use-frames.ts";
import { nameElement } from "./name-element.ts";

const MOST_AT_ONCE = 5;
const SHORTEST_MS = 900;
/** Extra display time for the most important call-outs, and for one with a second line. */
const EXTRA_MS = 700;
const READING_MS = 600;
/** The share of its width by which a call-out is shifted away from the other giraffe, to show whose it is. */
const LEAN = 0.3;

/** A call-out and its box, in CSS pixels. */
interface Showing {
  readonly event: MatchEvent;
  readonly element: HTMLElement;
  readonly seat: number;
  untilMs: number;
  width: number;
  height: number;
  readonly side: number;
  left: number;
  top: number;
  /** How far it has moved down to make way for older ones. */
  drop: number;
}

/**
 * Words on the body of the giraffe that each event affects, below the heads. They move on every picture, so they are
 * kept out of the Preact tree.
 */
export function Callouts(): JSX.Element {
  const { presenter } = useApp();
  const layer = useRef<HTMLDivElement>(null);
  useFrames(() => {
    const showing: Showing[] = [];
    return (frame, scene, nowMs) => {
      frame.revisions?.forEach((revision) => revise(showing, revision, frame, presenter.ownSeat.peek()));
      for (let index = showing.length - 1; index >= 0; index--) {
        const shown = showing[index]!;
        if (nowMs < shown.untilMs && showing.length - index <= MOST_AT_ONCE) place(shown, frame, scene);
        else showing.splice(index, 1)[0]!.element.remove();
      }
      for (let index = 0; index < frame.events.length; index++) {
        const event = frame.events[index]!;
        const callout = calloutOf(event, frame, presenter.ownSeat.peek());
        // A minor call-out never displaces another.
        if (!callout || (callout.weight === 0 && showing.length > 0)) continue;
        // Once the round is over, the banner says this.
        if ((event.kind === "yield" || event.kind === "forfeit") && frame.view.phase !== "fighting") continue;
        const { seat } = callout;
        const lifeMs = SHORTEST_MS + EXTRA_MS * callout.weight + (callout.detail ? READING_MS : 0);
        const element = layer.current!.appendChild(draw(callout, event.kind, lifeMs));
        const { offsetWidth: width, offsetHeight: height } = element;
        const side = sideOf(frame, scene, seat);
        const shown = { event, element, seat, untilMs: nowMs + lifeMs, width, height, side, left: 0, top: 0, drop: 0 };
        place(shown, frame, scene);
        makeWay(shown, showing, lowestOf(scene));
        place(shown, frame, scene);
        showing.push(shown);
      }
    };
  });
  return <div ref={layer} class="layer callouts" aria-hidden="true" />;
}

function draw(callout: Callout, kind: EventKind, lifeMs: number): HTMLElement {
  const element = document.createElement("div");
  element.appendChild(document.createElement("p")).className = "outlined";
  element.className = "callout";
  element.dataset.kind = kind;
  element.style.cssText = `--life:${lifeMs}ms;${seatStyle(callout.seat)}`;
  write(element, callout);
  return element;
}

function write(element: HTMLElement, { seat, owner, text, detail, grade, tone, weight }: Callout): void {
  const words = element.firstElementChild!;
  words.replaceChildren();
  if (owner) words.appendChild(nameElement(owner)).className = "name";
  words.appendChild(document.createElement("b")).append(text);
  words.appendChild(document.createElement("small")).append(detail);
  Object.assign(element.dataset, { tone, on: seat }, grade && { grade });
  element.style.setProperty("--weight", String(weight));
}

/** A call-out that was predicted wrongly gets its true words where it stands, or goes if nothing happened. */
function revise(showing: Showing[], { shown, actual }: EventRevision, frame: Frame, you: number | undefined): void {
  const wrong = showing.find(({ event }) => event === shown);
  if (!wrong) return;
  const callout = actual && calloutOf(actual, frame, you);
  if (!callout) return void (wrong.untilMs = 0);
  write(wrong.element, callout);
  wrong.width = wrong.element.offsetWidth;
  wrong.height = wrong.element.offsetHeight;
}

const torso = vec3();

function torsoOnScreen({ setup, view }: Frame, scene: GameScene, seat: number): Readonly<ScreenPoint> {
  const { pose } = view.giraffes[seat]!;
  return scene.project(set(torso, pose[POSE_X]!, numbersOf(setup).tuning.torsoHeight, pose[POSE_Z]!));
}

/** Which side of its nearest rival a giraffe is drawn on. */
function sideOf(frame: Frame, scene: GameScene, seat: number): number {
  const rival = rivalOf(frame.view, seat);
  return rival === NOBODY ? 0 : Math.sign(torsoOnScreen(frame, scene, seat).x - torsoOnScreen(frame, scene, rival).x);
}

/** Where the lower HUD begins. */
function lowestOf({ clearArea }: GameScene): number {
  return (innerHeight * (1 + clearArea.bottom)) / 2;
}

function place(shown: Showing, frame: Frame, scene: GameScene): void {
  const { x, y } = torsoOnScreen(frame, scene, shown.seat);
  const { width, height, side, drop } = shown;
  const highest = (innerHeight * (1 - scene.clearArea.top)) / 2;
  shown.left = Math.round(clamp(x - width / 2 + side * width * LEAN, 0, innerWidth - width));
  shown.top = Math.round(clamp(y - height / 2, highest, lowestOf(scene) - height) + drop);
  shown.element.style.translate = `${shown.left}px ${shown.top}px`;
}

/**
 * Events come in bunches: a blow, a spoiled wind-up and a betrayal may all be one contact. A call-out goes below an
 * older one. Where there is no room for that, the one with longer to live stays.
 */
function makeWay(shown: Showing, older: readonly Showing[], lowest: number): void {
  for (const other of older.toSorted((a, b) => a.top - b.top)) {
    const top = shown.top + shown.drop;
    const beside = shown.left >= other.left + other.width || other.left >= shown.left + shown.width;
    if (beside || top >= other.top + other.height || other.top >= top + shown.height) continue;
    if (other.top + other.height + shown.height <= lowest) shown.drop = other.top + other.height - shown.top;
    else (other.untilMs > shown.untilMs ? shown : other).untilMs = 0;
  }
}
