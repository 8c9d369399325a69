import type { Frame } from "../protocol/frame.ts";
import type { Intent } from "../protocol/intent.ts";
import type { MatchState } from "../protocol/state.ts";
import { TICK_MS } from "../protocol/tick.ts";
import type { MatchView, Phase } from "../protocol/view.ts";
import { FrameBuilder } from "./frame-builder.ts";
import { FighterSync, type FighterContext, type Uplink } from "./fighter-sync.ts";
import { NetMeter } from "./net-meter.ts";
import type { Fallback } from "./net-stats.ts";
import { PredictionHealth } from "./prediction-health.ts";
import type { CreatePredictor } from "./predictor.ts";

/** The interval between calls of `pump` while there are no intents to send. */
const IDLE_PUMP_MS = 100;

export interface MatchClientOptions {
  /** Milliseconds, on the clock that `advance` is given. */
  readonly now: () => number;
  readonly readIntent: () => Readonly<Intent>;
  /** Called once, when first seated as a fighter. Without it a fighter only interpolates. */
  readonly loadPredictor?: () => Promise<CreatePredictor>;
}

/** A fighter's or a spectator's netcode, with no socket and no timer of its own: messages in, frames out. */
export class MatchClient {
  readonly meter = new NetMeter();
  /** The frame that the last `advance` made. */
  frame: Frame | undefined;
  readonly #options: MatchClientOptions;
  readonly #health = new PredictionHealth();
  #engine: CreatePredictor | "loading" | "unavailable" | undefined;
  #seated: FighterContext | undefined;
  #frames: FrameBuilder | undefined;
  #fighter: FighterSync | undefined;

  constructor(options: MatchClientOptions) {
    this.#options = options;
  }

  /** As of the newest patch, which `frame` may not show yet. */
  get phase(): Phase {
    return this.#frames?.interpolator.newest.phase ?? "waiting";
  }

  /** A new connection begins. A spectator has no seat. */
  connect(uplink: Uplink, seat: number | undefined): void {
    this.disconnect();
    if (seat === undefined) return;
    const { now, readIntent, loadPredictor } = this.#options;
    this.#seated = { seat, uplink, meter: this.meter, health: this.#health, now, readIntent };
    // Retry a failed engine download: the drop that ended the last connection may have caused it.
    if (this.#engine && this.#engine !== "unavailable") return;
    this.#engine = loadPredictor ? "loading" : "unavailable";
    loadPredictor?.().then(
      (createPredictor) => (this.#engine = createPredictor),
      () => (this.#engine = "unavailable"),
    );
  }

  /** Frees the worlds. Frames go on showing the last patch. */
  disconnect(): void {
    this.#dropFighter();
    this.#seated = undefined;
  }

  receiveState(state: MatchState): void {
    // Quick match may move a player between two rooms that are both on bout 1, so compare the seed too.
    if (state.bout !== this.#frames?.bout || state.seed !== this.#frames.frame.setup.seed) {
      this.#dropFighter();
      this.#frames = new FrameBuilder(state);
    }
    this.#frames.receive(state, this.#options.now());
    if (this.#seated && this.phase !== "waiting") this.#fighter ??= new FighterSync(this.#seated, this.#frames);
  }

  receiveFeed(bytes: Uint8Array): void {
    this.#fighter?.receiveFeed(bytes);
  }

  receiveSnapshot(bytes: Uint8Array): void {
    this.#fighter?.receiveSnapshot(bytes);
  }

  /** Reads the controls and sends intents. Returns the milliseconds until it should be called again. */
  pump(): number {
    const nowMs = this.#options.now();
    this.meter.update(nowMs);
    if (!this.#fighter) return IDLE_PUMP_MS;
    const tick = this.#fighter.sendIntents(nowMs);
    return (Math.floor(tick) + 1 - tick) * TICK_MS;
  }

  /** Brings `frame` to this moment. All prediction happens here, so call it once for each picture. */
  advance(nowMs: number): void {
    const frames = this.#frames;
    if (!frames) return;
    const { stats } = this.meter;
    stats.fallback = this.#predict(frames.frame.view, nowMs);
    frames.advance(nowMs, stats.fallback === undefined);
    stats.delayMs = stats.fallback ? (frames.interpolator.newest.tick - frames.frame.view.tick) * TICK_MS : 0;
    if (stats.fallback) stats.predictedTicks = 0;
    this.frame = frames.frame;
  }

  #predict(out: MatchView, nowMs: number): Fallback | undefined {
    if (this.#engine === undefined) return "spectator";
    if (typeof this.#engine === "string") return this.#engine;
    if (!this.#fighter) return "syncing";
    // On a busy page `pump` may be overdue, and the prediction would have to guess at the player's own intents.
    this.#fighter.sendIntents(this.#options.now());
    return this.#fighter.predict(out, nowMs, this.#engine);
  }

  #dropFighter(): void {
    this.#fighter?.free();
    this.#fighter = undefined;
  }
}
