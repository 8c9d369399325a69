import type { Frame } from "../protocol/frame.ts";
import type { Intent } from "../protocol/intent.ts";
import type { MatchState } from "../protocol/state.ts";
import { TICK_MS } from "../protocol/tick.ts";
import { Bout } from "./bout.ts";
import { Fighter, type FighterParts, type Transport } from "./fighter.ts";
import { NetMeter } from "./net-meter.ts";
import type { Fallback } from "./net-stats.ts";
import { PredictionHealth } from "./prediction-health.ts";
import type { CreatePredictor } from "./predictor.ts";

/** How often `pump` wants to be called when there are no intents to send. */
const IDLE_PUMP_MS = 100;

export interface MatchClientOptions {
  /** Milliseconds, on the clock that `frame` is given. */
  readonly now: () => number;
  readonly readIntent: () => Readonly<Intent>;
  /** Called once, when first seated as a fighter. Without it a fighter only interpolates. */
  readonly loadPredictor?: () => Promise<CreatePredictor>;
}

/** A fighter's or a spectator's netcode, with no socket and no timer of its own: messages in, frames out. */
export class MatchClient {
  readonly meter = new NetMeter();
  readonly #options: MatchClientOptions;
  readonly #health = new PredictionHealth();
  #engine: CreatePredictor | "loading" | "unavailable" | undefined;
  #seated: FighterParts | undefined;
  #bout: Bout | undefined;
  #fighter: Fighter | undefined;

  constructor(options: MatchClientOptions) {
    this.#options = options;
  }

  /** Whether the server should be sending patches. */
  get running(): boolean {
    return this.#bout !== undefined && this.#bout.interpolator.newest.phase !== "waiting";
  }

  /** A new connection begins. A spectator has no seat. */
  connect(transport: Transport, seat: number | undefined): void {
    this.disconnect();
    if (seat === undefined) return;
    const { now, readIntent, loadPredictor } = this.#options;
    this.#seated = { seat, transport, meter: this.meter, health: this.#health, now, readIntent };
    // The drop that ended the last connection may have ended the download too.
    if (this.#engine && this.#engine !== "unavailable") return;
    this.#engine = loadPredictor ? "loading" : "unavailable";
    loadPredictor?.().then(
      (createPredictor) => (this.#engine = createPredictor),
      () => (this.#engine = "unavailable"),
    );
  }

  /** Frees the worlds. Frames go on showing the last that the server said. */
  disconnect(): void {
    this.#dropFighter();
    this.#seated = undefined;
  }

  receiveState(state: MatchState): void {
    // The seed tells apart the first bouts of two rooms, between which quick match may move a player.
    if (state.bout !== this.#bout?.number || state.seed !== this.#bout.frame.setup.seed) {
      this.#dropFighter();
      this.#bout = new Bout(state);
    }
    this.#bout.receive(state, this.#options.now());
    if (this.#seated && this.running) this.#fighter ??= new Fighter(this.#seated, this.#bout);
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

  frame(nowMs: number): Frame | undefined {
    const bout = this.#bout;
    if (!bout) return undefined;
    const { stats } = this.meter;
    stats.fallback = this.#predict(bout, nowMs);
    const frame = bout.draw(nowMs, stats.fallback === undefined);
    stats.delayMs = stats.fallback ? (bout.interpolator.newest.tick - frame.view.tick) * TICK_MS : 0;
    if (stats.fallback) stats.predictedTicks = 0;
    return frame;
  }

  #predict(bout: Bout, nowMs: number): Fallback | undefined {
    if (this.#engine === undefined) return "spectator";
    if (typeof this.#engine === "string") return this.#engine;
    if (!this.#fighter) return "syncing";
    // A busy page may draw before its timer has had a turn.
    this.#fighter.sendIntents(this.#options.now());
    return this.#fighter.predict(bout.frame.view, nowMs, this.#engine);
  }

  #dropFighter(): void {
    this.#fighter?.free();
    this.#fighter = undefined;
  }
}
