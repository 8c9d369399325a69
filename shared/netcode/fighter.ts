import type { Intent } from "../protocol/intent.ts";
import { BATCH, decodeFeed, decodeSnapshot, encodeBatch, SNAPSHOT_REQUEST } from "../protocol/messages.ts";
import { TICKS_PER_SECOND } from "../protocol/tick.ts";
import type { MatchView } from "../protocol/view.ts";
import type { Bout } from "./bout.ts";
import { INPUT_DELAY_TICKS, IntentSender } from "./intent-sender.ts";
import { KnownIntents } from "./known-intents.ts";
import type { NetMeter } from "./net-meter.ts";
import type { Fallback } from "./net-stats.ts";
import type { PredictionHealth } from "./prediction-health.ts";
import type { CreatePredictor, Predictor } from "./predictor.ts";

/** Further behind than this, as after a hidden tab, a snapshot is cheaper than stepping through what was missed. */
const MAX_BACKLOG_TICKS = 2 * TICKS_PER_SECOND;

/** The way to the server. */
export interface Transport {
  send(type: string): void;
  sendBytes(type: number, bytes: Uint8Array): void;
}

export interface FighterParts {
  readonly seat: number;
  readonly transport: Transport;
  readonly meter: NetMeter;
  readonly health: PredictionHealth;
  readonly now: () => number;
  readonly readIntent: () => Readonly<Intent>;
}

/** A fighter's side of one bout over one connection: intents out, feeds in, and a prediction while one is possible. */
export class Fighter {
  readonly #parts: FighterParts;
  readonly #bout: Bout;
  readonly #sender: IntentSender;
  readonly #intents: KnownIntents;
  #predictor: Predictor | undefined;
  #sync: "lost" | "requested" | "held" = "lost";

  constructor(parts: FighterParts, bout: Bout) {
    this.#parts = parts;
    this.#bout = bout;
    this.#sender = new IntentSender(bout.interpolator.newest.tick, parts.now());
    this.#intents = new KnownIntents(bout.frame.setup.seats.length, parts.seat, this.#sender.pending);
  }

  /** Sends what is due. Returns the tick being read, whose fraction tells when the next one is. */
  sendIntents(nowMs: number): number {
    const batch = this.#sender.sample(nowMs, this.#parts.readIntent);
    if (batch) this.#parts.transport.sendBytes(BATCH, encodeBatch({ bout: this.#bout.number & 0xff, ...batch }));
    return this.#sender.tickAt(nowMs);
  }

  receiveFeed(bytes: Uint8Array): void {
    const logs = this.#intents.final;
    const { tick, arrival, checksum, runs } = decodeFeed(
      bytes,
      logs.map((log) => log.latest),
    );
    runs.forEach((run, seat) => run.forEach((intent) => logs[seat]!.append(intent)));
    if (arrival) {
      this.#sender.report(arrival, this.#parts.now());
      this.#parts.meter.stats.marginMs = arrival.earlyMs;
    }
    if (this.#sync !== "held") return;
    if (tick > this.#predictor!.confirmedTick + MAX_BACKLOG_TICKS) {
      this.#sync = "lost";
      this.#parts.health.noteBacklog(this.#parts.now());
    } else if (checksum !== undefined) {
      this.#predictor!.check(tick, checksum);
    }
  }

  receiveSnapshot(bytes: Uint8Array): void {
    const snapshot = decodeSnapshot(bytes);
    for (const log of this.#intents.final) log.restart(snapshot.tick);
    this.#parts.meter.stats.snapshots++;
    this.#unlessForeign(() => {
      if (!this.#predictor) return;
      this.#predictor.restart(snapshot);
      this.#sync = "held";
    });
  }

  /** Writes the predicted view of this moment, or says why there is none. All stepping happens here. */
  predict(out: MatchView, nowMs: number, createPredictor: CreatePredictor): Fallback | undefined {
    const { health, now } = this.#parts;
    if (this.#sync === "held" && this.#predictor!.desynced) {
      this.#sync = "lost";
      health.noteDesync(nowMs);
    }
    const objection = health.objection(nowMs);
    if (objection) {
      if (this.#sync === "held") this.#sync = "lost";
      return objection;
    }
    if (this.#sync === "lost") this.#unlessForeign(() => this.#requestSnapshot(createPredictor));
    if (this.#sync !== "held") return "syncing";

    const startMs = now();
    this.#predictor!.predict(out, this.#sender.tickAt(nowMs) - 1 - INPUT_DELAY_TICKS);
    health.noteWork(startMs, now());
    return undefined;
  }

  free(): void {
    this.#predictor?.free();
  }

  #requestSnapshot(createPredictor: CreatePredictor): void {
    const { meter, transport } = this.#parts;
    const { frame, ledger, corrections } = this.#bout;
    this.#predictor ??= createPredictor({ setup: frame.setup, intents: this.#intents, ledger, corrections, meter });
    transport.send(SNAPSHOT_REQUEST);
    this.#sync = "requested";
  }

  /** Another build's tuning or snapshot may mean nothing to this one. That ends prediction, but not play. */
  #unlessForeign(adopt: () => void): void {
    try {
      adopt();
    } catch {
      this.#sync = "lost";
      this.#parts.health.noteForeignBuild();
    }
  }
}
