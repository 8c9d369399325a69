import { RELAXED, type Intent } from "../protocol/intent.ts";
import {
  BATCH,
  decodeFeed,
  decodeSnapshot,
  encodeBatch,
  SNAPSHOT_REQUEST,
  type Arrival,
} from "../protocol/messages.ts";
import { decodeFeedPacket, encodeIntentPacket } from "../protocol/packets.ts";
import { TICKS_PER_SECOND } from "../protocol/tick.ts";
import { TROUBLE_REPORT, type NetTrouble } from "../protocol/trouble-report.ts";
import type { MatchView } from "../protocol/view.ts";
import type { DatagramLink } from "./datagram-link.ts";
import type { FrameBuilder } from "./frame-builder.ts";
import { INPUT_DELAY_TICKS, IntentSender } from "./intent-sender.ts";
import { KnownIntents } from "./known-intents.ts";
import type { NetMeter } from "./net-meter.ts";
import type { Fallback } from "./net-stats.ts";
import type { PredictionHealth } from "./prediction-health.ts";
import type { CreatePredictor, Predictor } from "./predictor.ts";

/** Further behind than this, as after a hidden tab, a snapshot is cheaper than stepping through what was missed. */
const MAX_BACKLOG_TICKS = 2 * TICKS_PER_SECOND;

/** When no datagram has been answered for this long, which is two feeds missed, batches go by WebSocket as well. */
const DOUBT_MS = 80;
/** The WebSocket's arrival reports set the pace only when there have been none by datagram for this long. */
const PACING_HANDOVER_MS = 250;

/** Sends messages to the server. */
export interface Uplink {
  send(type: string, body?: unknown): void;
  sendBytes(type: number, bytes: Uint8Array): void;
}

export interface FighterContext {
  readonly seat: number;
  readonly uplink: Uplink;
  readonly datagrams: DatagramLink | undefined;
  readonly meter: NetMeter;
  readonly health: PredictionHealth;
  readonly now: () => number;
  readonly readIntent: () => Readonly<Intent>;
}

/** A fighter's side of one match over one connection: intents out, feeds in, and a prediction while one is possible. */
export class FighterSync {
  readonly #context: FighterContext;
  readonly #frames: FrameBuilder;
  readonly #sender: IntentSender;
  readonly #intents: KnownIntents;
  /** For each seat, where the WebSocket's feed has got to. Feed packets may have brought the logs further. */
  readonly #fed: { through: number; last: Readonly<Intent> }[];
  #predictor: Predictor | undefined;
  #snapshotTick = 0;
  /** The last tick on which the server has decided this seat's intent, as far as feed packets tell. */
  #decidedThrough = 0;
  #answeredAtMs = -Infinity;
  #sync: "lost" | "requested" | "synced" = "lost";

  constructor(context: FighterContext, frames: FrameBuilder) {
    this.#context = context;
    this.#frames = frames;
    this.#sender = new IntentSender(frames.interpolator.newest.tick, context.now());
    this.#intents = new KnownIntents(frames.frame.setup.seats.length, context.seat, this.#sender.pending);
    this.#fed = this.#intents.final.map(() => ({ through: 0, last: RELAXED }));
  }

  /** The world as the final intents have it. Only while `predict` succeeds. */
  get confirmed(): MatchView {
    return this.#predictor!.confirmedView;
  }

  /** Sends the intents that are due. Returns the fractional tick being sampled, to time the next call. */
  sendIntents(nowMs: number): number {
    const { uplink, datagrams, readIntent } = this.#context;
    const sender = this.#sender;
    const readThrough = sender.pending.through;
    const batch = sender.sample(nowMs, readIntent);
    // A packet on every tick gives each intent a second chance to be on time, with no more delay.
    const isExtraDue = sender.pending.through !== readThrough && datagrams?.isLossy(nowMs);
    if (datagrams?.isOpen && (batch || isExtraDue)) this.#sendPacket(datagrams, nowMs);
    const isInDoubt = !datagrams?.isOpen || nowMs > this.#answeredAtMs + DOUBT_MS;
    if (batch && isInDoubt) uplink.sendBytes(BATCH, encodeBatch({ bout: this.#bout, ...batch }));
    return sender.tickAt(nowMs);
  }

  receiveFeed(bytes: Uint8Array): void {
    const previous = this.#fed.map(({ last }) => last);
    const { tick, arrival, checksum, runs } = decodeFeed(bytes, previous);
    const after = this.#fed.map(({ through }) => through);
    runs.forEach((run, seat) => {
      const fed = this.#fed[seat]!;
      fed.through += run.length;
      fed.last = run.at(-1) ?? fed.last;
    });
    if (arrival && this.#context.now() > this.#answeredAtMs + PACING_HANDOVER_MS) this.#pace(arrival);
    this.#merge(tick, after, runs);
    if (this.#sync === "synced" && checksum !== undefined) this.#predictor!.check(tick, checksum);
  }

  /** Throws a `MalformedError`. */
  receivePacket(bytes: Uint8Array): void {
    const { bout, tick, arrival, after, runs } = decodeFeedPacket(bytes);
    const { seat, now } = this.#context;
    if (bout !== this.#bout || runs.length !== this.#fed.length) return;
    this.#decidedThrough = after[seat]! + runs[seat]!.length;
    if (arrival) {
      this.#answeredAtMs = now();
      this.#pace(arrival);
    }
    // What was final before a snapshot need not be after it, if a pause came between.
    if (tick > this.#snapshotTick) this.#merge(tick, after, runs);
  }

  receiveSnapshot(bytes: Uint8Array): void {
    const snapshot = decodeSnapshot(bytes);
    for (const log of this.#intents.final) log.restart(snapshot.tick);
    for (const fed of this.#fed) Object.assign(fed, { through: snapshot.tick, last: RELAXED });
    this.#snapshotTick = snapshot.tick;
    this.#context.meter.stats.snapshots++;
    this.#stopIfIncompatible(() => {
      if (!this.#predictor) return;
      this.#predictor.restart(snapshot);
      this.#sync = "synced";
    });
  }

  /** Writes the predicted view of this moment, or says why there is none. All stepping happens here. */
  predict(out: MatchView, nowMs: number, createPredictor: CreatePredictor): Fallback | undefined {
    const { health, now } = this.#context;
    if (this.#sync === "synced" && this.#predictor!.desynced) {
      this.#sync = "lost";
      health.noteDesync(nowMs);
      this.#context.uplink.send(TROUBLE_REPORT, "desync" satisfies NetTrouble);
    }
    const fallback = health.fallback(nowMs);
    if (fallback) {
      if (this.#sync === "synced") this.#sync = "lost";
      return fallback;
    }
    if (this.#sync === "lost") this.#stopIfIncompatible(() => this.#requestSnapshot(createPredictor));
    if (this.#sync !== "synced") return "syncing";

    const startMs = now();
    this.#predictor!.predict(out, this.#sender.tickAt(nowMs) - 1 - INPUT_DELAY_TICKS);
    health.noteWork(startMs, now());
    return undefined;
  }

  free(): void {
    this.#predictor?.free();
  }

  get #bout(): number {
    return this.#frames.bout & 0xff;
  }

  #sendPacket(datagrams: DatagramLink, nowMs: number): void {
    const batch = this.#sender.unacknowledged(this.#decidedThrough, nowMs);
    const acknowledged = this.#sync === "synced" ? this.#intents.final.map(({ through }) => through) : [];
    if (batch) datagrams.send(encodeIntentPacket({ acknowledged, batch: { bout: this.#bout, ...batch } }));
  }

  #pace(arrival: Arrival): void {
    this.#sender.report(arrival, this.#context.now());
    this.#context.meter.stats.marginMs = arrival.earlyMs;
  }

  /** Takes what is new in a feed of the server's `tick`, whichever way it came. */
  #merge(tick: number, after: readonly number[], runs: readonly (readonly Readonly<Intent>[])[]): void {
    if (this.#sync !== "synced") return;
    this.#intents.final.forEach((log, seat) => log.merge(after[seat]!, runs[seat]!));
    if (tick <= this.#predictor!.confirmedTick + MAX_BACKLOG_TICKS) return;
    this.#sync = "lost";
    this.#context.health.noteBacklog(this.#context.now());
  }

  #requestSnapshot(createPredictor: CreatePredictor): void {
    const { meter, uplink } = this.#context;
    const { frame, deduplicator, smoother } = this.#frames;
    this.#predictor ??= createPredictor({ setup: frame.setup, intents: this.#intents, deduplicator, smoother, meter });
    uplink.send(SNAPSHOT_REQUEST);
    this.#sync = "requested";
  }

  /** This build may be unable to read another build's tuning or snapshot. The fighter then only interpolates. */
  #stopIfIncompatible(adopt: () => void): void {
    try {
      adopt();
    } catch {
      this.#sync = "lost";
      this.#context.health.noteIncompatibleBuild();
    }
  }
}
