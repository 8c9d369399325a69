import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import { TICK_MS } from "../../shared/protocol/tick.ts";
import { TROUBLES, type NetTrouble } from "../../shared/protocol/trouble-report.ts";
import { PHASES, type Phase } from "../../shared/protocol/view.ts";
import { measureEventLoopLag } from "./event-loop-lag.ts";
import { RecentCount } from "./recent-count.ts";

/** One bound is a tick, 1/60 s. */
const TICK_BUCKETS = [0.0005, 0.001, 0.002, 0.004, 0.008, 0.0167, 0.033, 0.1, 0.25, 1];

export interface RoomCensus {
  readonly phase: Phase;
  readonly fighters: number;
  readonly spectators: number;
}

/** This process's figures, for `/metrics`. */
export class Metrics {
  readonly registry = new Registry();
  /** Plain sums, read at each scrape, because they grow with every message. */
  readonly socketBytes = { in: 0, out: 0 };
  readonly datagramBytes = { in: 0, out: 0 };
  readonly intentTicks = { onTime: 0, missed: 0 };
  /** For the verdict on health: ticks on time or late, and datagram channels that opened or were blocked. */
  readonly recent = { ticks: new RecentCount(60_000), channels: new RecentCount(3_600_000) };

  readonly #tickSeconds = this.#histogram("tick_seconds", "Time to step all matches once.");
  readonly #tickLateness = this.#histogram("tick_lateness_seconds", "How late the last match of a pass was stepped.");
  readonly resyncs = this.#counter("resyncs_total", "Snapshots sent: one per fighter and join, more on mismatches.");
  readonly refusals = this.#counter("refusals_total", "Requests, messages and connections turned down.", "cause");
  readonly results = this.#counter("results_total", "Matches played out.", "mode", "ending");
  readonly failures = this.#counter("match_failures_total", "Matches ended by an exception.");
  readonly resumes = this.#counter("room_resumes_total", "Rooms restored from the store.", "fit");
  readonly checkpointBytes = this.#counter("checkpoint_bytes_total", "Rooms and checkpoints given to the store.");
  readonly #troubles = this.#counter("client_troubles_total", "Desyncs and fallbacks that fighters report.", "kind");
  readonly channels = this.#gauge("datagram_channels", "Channels that are open or opening.");
  readonly load = this.#gauge("load", "The share of each tick that matches take; see --max-load.");
  readonly redisUp = this.#gauge("cluster_reachable", "0 while Redis does not work for this process.");
  readonly storeErrors = this.#counter("store_errors_total", "Store operations that failed.");

  readonly #bytes = this.#counter("websocket_bytes_total", "WebSocket payload.", "direction");
  readonly #datagramBytes = this.#counter("datagram_bytes_total", "Payload by datagram.", "direction");
  readonly #intentTicks = this.#counter("intent_ticks_total", "Fighting ticks of connected people.", "timing");
  readonly #matches = this.#gauge("matches", "Open matches.", "phase");
  readonly #players = this.#gauge("players", "Connected people.", "role");
  readonly #unsaved = this.#gauge("unsaved_results", "Results that wait for the store.");
  readonly #draining = this.#gauge("draining", "1 after SIGTERM.");
  readonly #updateLag: () => void;

  constructor() {
    // Its own event-loop monitor cannot be switched off, only made rare.
    collectDefaultMetrics({ register: this.registry, eventLoopMonitoringPrecision: 60_000 });
    this.#updateLag = measureEventLoopLag(this.registry);
    // A labelled counter shows no series until it is first used.
    this.refusals.inc({ cause: "badRequest" }, 0);
    for (const kind of TROUBLES) this.#troubles.inc({ kind }, 0);
  }

  countTrouble(kind: NetTrouble): void {
    this.#troubles.inc({ kind });
    if (kind === "channelBlocked") this.recent.channels.add("bad");
  }

  countPass(lateMs: number, tookMs: number, skipped: number): void {
    this.#tickLateness.observe(lateMs / 1000);
    this.#tickSeconds.observe(tookMs / 1000);
    this.recent.ticks.add(lateMs > TICK_MS ? "bad" : "good");
    this.recent.ticks.add("bad", skipped);
  }

  scrape(rooms: readonly RoomCensus[], unsavedResults: number, isDraining: boolean): Promise<string> {
    for (const phase of PHASES) this.#matches.set({ phase }, rooms.filter((it) => it.phase === phase).length);
    this.#players.set(
      { role: "fighter" },
      rooms.reduce((sum, { fighters }) => sum + fighters, 0),
    );
    this.#players.set(
      { role: "spectator" },
      rooms.reduce((sum, { spectators }) => sum + spectators, 0),
    );
    moveSums(this.socketBytes, this.#bytes, "direction");
    moveSums(this.datagramBytes, this.#datagramBytes, "direction");
    moveSums(this.intentTicks, this.#intentTicks, "timing");
    this.#updateLag();
    this.#unsaved.set(unsavedResults);
    this.#draining.set(Number(isDraining));
    return this.registry.metrics();
  }

  #counter(name: string, help: string, ...labelNames: string[]): Counter {
    return new Counter({ name: `necking_${name}`, help, labelNames, registers: [this.registry] });
  }

  #gauge(name: string, help: string, ...labelNames: string[]): Gauge {
    return new Gauge({ name: `necking_${name}`, help, labelNames, registers: [this.registry] });
  }

  #histogram(name: string, help: string): Histogram {
    return new Histogram({ name: `necking_${name}`, help, buckets: TICK_BUCKETS, registers: [this.registry] });
  }
}

function moveSums(sums: Record<string, number>, counter: Counter, label: string): void {
  for (const [value, sum] of Object.entries(sums)) {
    counter.inc({ [label]: value }, sum);
    sums[value] = 0;
  }
}
