import { clamp } from "../math/scalar.ts";
import { RELAXED, type Intent } from "../protocol/intent.ts";
import { encodeFeed, type Arrival } from "../protocol/messages.ts";
import { encodeFeedPacket } from "../protocol/packets.ts";
import type { IntentLog } from "./intent-log.ts";

/** A batch may name any tick. This keeps its reported earliness within what a feed can encode. */
const MAX_EARLY_MS = 1e9;
/** Feed packets stop this long after the fighter's last packet. Its end then falls silent too, and is replaced. */
const PACKET_SILENCE_TICKS = 30;
/** More than a round trip's worth on any link that can be played on. */
const MAX_REPEATED_TICKS = 60;

/**
 * What one predicting fighter has been told so far. The feed on its WebSocket never stops: it shares the patch's
 * packet, and so nothing has to notice when datagrams fail. Feed packets only bring the same intents sooner.
 */
export class Subscription {
  wantsSnapshot = false;
  readonly #logs: readonly IntentLog[];
  readonly #sentThrough: number[];
  readonly #sentLast: Readonly<Intent>[];
  /** A fighter can use intents only on a world that it has from this subscription. */
  #hasSnapshot = false;
  #batchArrival: Arrival | undefined;
  #packetArrival: Arrival | undefined;
  #lastPacket: { readonly bout: number; readonly acknowledged: readonly number[]; readonly tick: number } | undefined;

  /** `logs` are every seat's final intents. */
  constructor(logs: readonly IntentLog[], tick: number) {
    this.#logs = logs;
    this.#sentThrough = logs.map(() => tick);
    this.#sentLast = logs.map(() => RELAXED);
  }

  noteBatch(arrival: Arrival): void {
    this.#batchArrival = leastEarly(this.#batchArrival, arrival);
  }

  notePacket(arrival: Arrival, bout: number, acknowledged: readonly number[], tick: number): void {
    this.#packetArrival = leastEarly(this.#packetArrival, arrival);
    this.#lastPacket = { bout, acknowledged, tick };
  }

  /** The WebSocket's runs start again after a snapshot of `tick`. */
  restart(tick: number): void {
    this.wantsSnapshot = false;
    this.#hasSnapshot = true;
    this.#sentThrough.fill(tick);
    this.#sentLast.fill(RELAXED);
  }

  nextFeed(tick: number, checksum: number | undefined): Uint8Array {
    const runs = this.#logs.map((log, seat) => log.after(this.#sentThrough[seat]!));
    const bytes = encodeFeed({ tick, arrival: this.#batchArrival, checksum, runs }, this.#sentLast);
    this.#batchArrival = undefined;
    runs.forEach((run, seat) => {
      this.#sentThrough[seat]! += run.length;
      this.#sentLast[seat] = run.at(-1) ?? this.#sentLast[seat]!;
    });
    return bytes;
  }

  /** Undefined unless the fighter is sending packets. */
  nextPacket(tick: number): Uint8Array | undefined {
    if (!this.#lastPacket || tick > this.#lastPacket.tick + PACKET_SILENCE_TICKS) return undefined;
    const { bout, acknowledged } = this.#lastPacket;
    const after = this.#logs.map((log, seat) => {
      const known = acknowledged[seat];
      return this.#hasSnapshot && known !== undefined && log.has(known + 1) ? known : log.through;
    });
    const runs = this.#logs.map((log, seat) => log.after(after[seat]!).slice(0, MAX_REPEATED_TICKS));
    const arrival = this.#packetArrival;
    this.#packetArrival = undefined;
    return encodeFeedPacket({ bout, after, tick, arrival, runs });
  }
}

/** Of several between two feeds, the least early is reported: the client must pace itself for that one. */
function leastEarly(known: Arrival | undefined, { tick, earlyMs }: Arrival): Arrival {
  if (known && known.earlyMs <= earlyMs) return known;
  return { tick, earlyMs: Math.round(clamp(earlyMs, -MAX_EARLY_MS, MAX_EARLY_MS)) };
}
