import type { Ticket } from "../protocol/api.ts";
import type { ChannelAnswer } from "../protocol/channel.ts";
import type { Frame } from "../protocol/frame.ts";
import type { Intent } from "../protocol/intent.ts";
import { readOwnSeat } from "../protocol/state-reader.ts";
import type { RoomState } from "../protocol/state.ts";
import { TICK_MS } from "../protocol/tick.ts";
import { TROUBLE_REPORT, type NetTrouble } from "../protocol/trouble-report.ts";
import type { MatchView, Phase } from "../protocol/view.ts";
import { DatagramLink, type OpenChannel } from "./datagram-link.ts";
import { FrameBuilder } from "./frame-builder.ts";
import { FighterSync, type Uplink } from "./fighter-sync.ts";
import { NetMeter } from "./net-meter.ts";
import type { Fallback } from "./net-stats.ts";
import { PredictionHealth } from "./prediction-health.ts";
import type { CreatePredictor } from "./predictor.ts";
import { StallReserve } from "./stall-reserve.ts";

/** The interval between calls of `pump` while there are no intents to send. */
const IDLE_PUMP_MS = 100;

export interface MatchClientOptions {
  /** Milliseconds, on the clock that `advance` is given. */
  readonly now: () => number;
  readonly readIntent: () => Readonly<Intent>;
  /** Called once, when first connected as a fighter. Without it a fighter only interpolates. */
  readonly loadPredictor?: () => Promise<CreatePredictor>;
  /** While this gives false, a fighter only interpolates. */
  readonly mayPredict?: () => boolean;
}

/** A fighter's or a spectator's netcode, with no socket and no timer of its own: messages in, frames out. */
export class MatchClient {
  readonly meter = new NetMeter();
  /** The frame that the last `advance` made. */
  frame: Frame | undefined;
  readonly #options: MatchClientOptions;
  readonly #health = new PredictionHealth();
  readonly #reserve = new StallReserve();
  #engine: CreatePredictor | "loading" | "unavailable" | undefined;
  #connection: { readonly uplink: Uplink; readonly place: Pick<Ticket, "seat" | "member"> } | undefined;
  #datagrams: DatagramLink | undefined;
  #seat: number | undefined;
  #frames: FrameBuilder | undefined;
  #fighter: FighterSync | undefined;

  constructor(options: MatchClientOptions) {
    this.#options = options;
  }

  /** As of the newest patch, which `frame` may not show yet. */
  get phase(): Phase {
    return this.#frames?.interpolator.newest.phase ?? "waiting";
  }

  /** The seat that this client has now, if any. */
  get seat(): number | undefined {
    return this.#seat;
  }

  /** A new connection begins. A spectator's `place` is empty. Without `openChannel` there are no datagrams. */
  connect(uplink: Uplink, place: Pick<Ticket, "seat" | "member">, openChannel?: OpenChannel): void {
    this.disconnect();
    this.#connection = { uplink, place };
    this.#seat = place.seat;
    if (place.seat === undefined && place.member === undefined) return;
    const { loadPredictor, now } = this.#options;
    this.#datagrams =
      openChannel &&
      new DatagramLink({
        openChannel,
        meter: this.meter,
        now,
        send: (type, body) => uplink.send(type, body),
        onPacket: (bytes) => this.#fighter?.receivePacket(bytes),
      });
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
    this.#datagrams?.close();
    this.#connection = this.#datagrams = undefined;
  }

  receiveState(state: RoomState): void {
    const seat = this.#connection && readOwnSeat(state, this.#connection.place);
    const isNewMatch = !this.#frames?.follows(state);
    // While the tick stands still, there is nothing to predict or to time intents by.
    const isRunning = state.phase !== "waiting" && !state.paused;
    if (isNewMatch || !isRunning || seat !== this.#seat) this.#dropFighter();
    if (isNewMatch) this.#frames = new FrameBuilder(state);
    this.#seat = seat;
    const { now, readIntent } = this.#options;
    this.#frames!.receive(state, now());
    if (isRunning) this.#reserve.notePatch(state.tick, now());
    if (seat === undefined || !isRunning || this.#fighter) return;
    const context = {
      seat,
      uplink: this.#connection!.uplink,
      datagrams: this.#datagrams,
      meter: this.meter,
      health: this.#health,
      now,
      readIntent,
    };
    this.#fighter = new FighterSync(context, this.#frames!);
  }

  receiveFeed(bytes: Uint8Array): void {
    this.#fighter?.receiveFeed(bytes);
  }

  receiveSnapshot(bytes: Uint8Array): void {
    this.#fighter?.receiveSnapshot(bytes);
  }

  receiveAnswer(answer: ChannelAnswer): void {
    this.#datagrams?.receiveAnswer(answer);
  }

  /** Reads the controls and sends intents. Returns the milliseconds until it should be called again. */
  pump(): number {
    const nowMs = this.#options.now();
    this.meter.update(nowMs);
    this.#datagrams?.pump(nowMs);
    if (!this.#fighter) return IDLE_PUMP_MS;
    const tick = this.#fighter.sendIntents(nowMs);
    return (Math.floor(tick) + 1 - tick) * TICK_MS;
  }

  /** Brings `frame` to this moment. All prediction happens here, so call it once for each picture. */
  advance(nowMs: number): void {
    const frames = this.#frames;
    if (!frames) return;
    const { stats } = this.meter;
    const fallback = this.#predict(frames.frame.view, nowMs);
    const isTrouble = fallback === "slow" || fallback === "different" || fallback === "unavailable";
    if (isTrouble && fallback !== stats.fallback) this.#report(fallback);
    stats.fallback = fallback;
    const reserveMs = this.#reserve.msAt(nowMs);
    // A fighter who interpolates would rather see the picture stop than steer by a late one.
    frames.advance(nowMs, fallback ? undefined : this.#fighter!.confirmed, this.#seat === undefined ? reserveMs : 0);
    this.#countBlows(frames.frame);
    stats.delayMs = stats.fallback ? (frames.interpolator.newest.tick - frames.frame.view.tick) * TICK_MS : 0;
    if (stats.fallback) stats.predictedTicks = 0;
    this.frame = frames.frame;
  }

  #predict(out: MatchView, nowMs: number): Fallback | undefined {
    if (this.#engine === undefined || this.#seat === undefined) return "spectator";
    if (this.#options.mayPredict?.() === false) return "different";
    if (typeof this.#engine === "string") return this.#engine;
    if (!this.#fighter) return "syncing";
    // On a busy page `pump` may be overdue, and the prediction would have to guess at the player's own intents.
    this.#fighter.sendIntents(this.#options.now());
    return this.#fighter.predict(out, nowMs, this.#engine);
  }

  #countBlows({ events, revisions = [] }: Frame): void {
    const { stats } = this.meter;
    for (const { kind } of events) if (kind === "blow") stats.blows++;
    for (const { shown, actual } of revisions) {
      if (shown.kind !== "blow" || actual) continue;
      stats.phantomBlows++;
      this.#report("phantomBlow");
    }
  }

  #report(trouble: NetTrouble): void {
    this.#connection?.uplink.send(TROUBLE_REPORT, trouble);
  }

  #dropFighter(): void {
    this.#fighter?.free();
    this.#fighter = undefined;
  }
}
