import { seeded } from "../../shared/math/random.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import type { Replay } from "../../shared/protocol/replay/replay.ts";
import { TICKS_PER_SECOND } from "../../shared/protocol/tick.ts";
import { Commentary } from "../narrator/commentary.ts";
import { NOBODY_PLAYS } from "../scene/effects/effects.ts";
import type { GameScene } from "../scene/game-scene.ts";
import { headlineOf } from "../session/highlights.ts";
import { InstantReplay } from "../session/instant-replay.ts";
import { ReplaySession } from "../session/replay.ts";
import { CLEAR_OF_OVERLAY, paintOverlay, type ClipCallout } from "./overlay.ts";
import { PICTURES_A_SECOND, type ClipPlan } from "./plan.ts";
import { Soundtrack } from "./soundtrack.ts";

/** Smaller blows, in shares of full poise, get no number. */
const NOTABLE_BLOW = 0.03;

/** Plays a part of a replay onto `canvas`, one picture for each call and at any pace. It takes over `scene`. */
export class ClipRenderer {
  readonly pictures: number;
  readonly soundtrack: Soundtrack;
  readonly #plan: ClipPlan;
  readonly #site: string;
  readonly #pen: CanvasRenderingContext2D;
  readonly #scene: GameScene;
  readonly #session: ReplaySession;
  readonly #instantReplay = new InstantReplay();
  readonly #commentary: Commentary;
  #callouts: ClipCallout[] = [];
  #wasReplaying = false;

  constructor(replay: Replay, plan: ClipPlan, canvas: HTMLCanvasElement, scene: GameScene, site: string) {
    this.pictures = Math.floor((plan.ticks / TICKS_PER_SECOND) * PICTURES_A_SECOND);
    this.#plan = plan;
    this.#site = site;
    this.#pen = canvas.getContext("2d", { alpha: false })!;
    this.#session = new ReplaySession(replay);
    this.#session.seek(plan.startTick);
    this.#commentary = new Commentary(seeded(Date.now()));
    this.soundtrack = new Soundtrack(this.#session.frame(), this.pictures / PICTURES_A_SECOND);
    this.#scene = scene;
    this.#scene.setCamera("ringside");
    this.#scene.clearArea = CLEAR_OF_OVERLAY;
    this.#scene.onHoofFall = (point, strength) => this.soundtrack.addHoof(point, strength);
  }

  /** Call until it is true: by then every shader has compiled. */
  warmUp(): boolean {
    this.#draw(this.#session.frame(), 0);
    return this.#scene.stats().ready;
  }

  /** `index` counts up from 0. */
  film(index: number): void {
    const seconds = (this.soundtrack.seconds = index / PICTURES_A_SECOND);
    const nowMs = seconds * 1000;
    this.#session.advance(nowMs);
    const live = this.#session.frame();
    const frame = this.#instantReplay.filter(live, nowMs);
    this.#draw(frame, nowMs);
    this.soundtrack.add(frame, this.#scene.viewpoint);
    this.#noteCallouts(frame, seconds);
    // In the same task as the drawing, after which WebGL may discard it.
    this.#pen.drawImage(this.#scene.canvas, 0, 0);
    const caption = this.#narrate(live, frame, nowMs);
    paintOverlay(this.#pen, { frame, seconds, caption, callouts: this.#callouts, site: this.#site });
    this.#wasReplaying = frame !== live;
  }

  #draw(frame: Frame, nowMs: number): void {
    this.#scene.draw(frame, NOBODY_PLAYS, nowMs);
    if (this.#scene.stats().contextLost) throw new Error("The browser dropped the picture.");
  }

  #narrate(live: Frame, { replayed }: Frame, nowMs: number): string | undefined {
    const line = this.#commentary.update(live, nowMs);
    if (replayed && !this.#wasReplaying) return this.#commentary.interject("again", replayed, live, nowMs);
    // Otherwise a quiet stretch would have no caption at all.
    const needsFact = nowMs === 0 && !this.#plan.highlight;
    return needsFact ? this.#commentary.interject("fact", { actor: 0, target: 0 }, live, nowMs) : line;
  }

  #noteCallouts({ events, replayed }: Frame, atSeconds: number): void {
    if (replayed) return void (this.#callouts = []);
    const { highlight } = this.#plan;
    const headline = highlight && events.some(({ tick }) => tick === highlight.tick) && headlineOf(highlight);
    if (headline) return void (this.#callouts = [{ text: headline, x: 0.5, y: 0.3, size: 104, atSeconds }]);
    for (const { kind, amount, point } of events) {
      if (kind !== "blow" || amount < NOTABLE_BLOW) continue;
      const { x, y } = this.#scene.project(point);
      const { width, height } = this.#scene.canvas;
      const size = 48 + 160 * Math.min(amount, 0.25);
      this.#callouts.push({ text: `−${Math.round(amount * 100)}`, x: x / width, y: y / height + 0.2, size, atSeconds });
    }
  }
}
