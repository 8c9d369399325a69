import { deflateSync } from "fflate";
import type { Intent } from "../protocol/intent.ts";
import { encodeSnapshot, FEED, SNAPSHOT, TICKS_PER_CHECKSUM, type Arrival, type Batch } from "../protocol/messages.ts";
import { FEED_PACKET, timedTickOf, type IntentPacket } from "../protocol/packets.ts";
import type { ReplayRecorder } from "../protocol/replay/recorder.ts";
import { TICK_MS, TICKS_PER_SECOND } from "../protocol/tick.ts";
import type { Match } from "../sim/match.ts";
import { checksumMatch, encodeSaved, saveMatch } from "../sim/save.ts";
import { bufferController, controllersOf, MatchDriver } from "./driver.ts";
import { InputBuffer } from "./input-buffer.ts";
import { Subscription } from "./subscription.ts";

/** A seat gets at most one snapshot in this many ticks. An earlier request is deferred, not dropped. */
export const SNAPSHOT_INTERVAL_TICKS = TICKS_PER_SECOND;

export type SendToSeat = (seat: number, type: number, bytes: Uint8Array) => void;

/** The server's half of the netcode for one match: intents in to its driver, feeds and snapshots out. */
export class Authority {
  readonly match: Match;
  readonly driver: MatchDriver;
  readonly #buffers: readonly InputBuffer[];
  readonly #subscriptions = new Map<number, Subscription>();
  readonly #nextSnapshotTick: number[];
  readonly #send: SendToSeat;

  /** `match` may be under way. */
  constructor(match: Match, send: SendToSeat, recorder?: ReplayRecorder) {
    const { seats } = match.setup;
    const buffers = seats.map(() => new InputBuffer(match.view.tick));
    const controllers = controllersOf(match, (seat) => bufferController(buffers[seat]!), { buffers });
    this.match = match;
    this.driver = new MatchDriver(match, controllers, recorder);
    this.#buffers = buffers;
    this.#nextSnapshotTick = seats.map(() => 0);
    this.#send = send;
  }

  get tick(): number {
    return this.match.view.tick;
  }

  /** A seat has forfeited, and the match has yet to step to that tick. */
  get isForfeitDue(): boolean {
    const { giraffes } = this.match.view;
    return this.#buffers.some((buffer, seat) => buffer.isForfeiting && giraffes[seat]!.condition !== "forfeited");
  }

  /** For an intent with no tick: it is repeated from the first tick that has no intent yet. */
  offerIntent(seat: number, intent: Readonly<Intent>): void {
    this.#buffers[seat]!.hold(intent, this.tick);
  }

  /** `untilStepMs` is how long from now the next step is due. The first batch subscribes its sender to feeds. */
  offerBatch(seat: number, batch: Batch, untilStepMs: number): void {
    this.#buffers[seat]!.offerBatch(batch, this.tick);
    this.#subscribe(seat).noteBatch(this.#arrivalOf(batch.firstTick, untilStepMs));
  }

  /** The same for a datagram, which is answered with feed packets too. */
  offerPacket(seat: number, { acknowledged, batch }: IntentPacket, untilStepMs: number): void {
    this.#buffers[seat]!.offerBatch(batch, this.tick);
    const arrival = this.#arrivalOf(timedTickOf(batch), untilStepMs);
    this.#subscribe(seat).notePacket(arrival, batch.bout, acknowledged, this.tick);
  }

  /** Whether the last step had this seat's own intent, and not a repeat of an earlier one. */
  wasOnTime(seat: number): boolean {
    return this.#buffers[seat]!.wasOnTime(this.tick);
  }

  requestSnapshot(seat: number): void {
    this.#subscribe(seat).wantsSnapshot = true;
  }

  /** Call when a seat's connection closes or is replaced. */
  unsubscribe(seat: number): void {
    this.#subscriptions.delete(seat);
  }

  forfeit(seat: number): void {
    this.#buffers[seat]!.forfeit();
  }

  /** Sends each subscriber its feed, after a snapshot if one is owed. */
  publish(): void {
    if (this.#subscriptions.size === 0) return;
    const { tick } = this;
    const checksum = tick % TICKS_PER_CHECKSUM === 0 ? checksumMatch(this.match) : undefined;
    for (const [seat, subscription] of this.#subscriptions) {
      if (subscription.wantsSnapshot && tick >= this.#nextSnapshotTick[seat]!) this.#sendSnapshot(seat, subscription);
      const packet = subscription.nextPacket(tick);
      if (packet) this.#send(seat, FEED_PACKET, packet);
      this.#send(seat, FEED, subscription.nextFeed(tick, checksum));
    }
  }

  #sendSnapshot(seat: number, subscription: Subscription): void {
    const { match, tick } = this;
    const world = deflateSync(encodeSaved(saveMatch(match)), { level: 1, mem: 2 });
    this.#send(seat, SNAPSHOT, encodeSnapshot({ tick, checksum: checksumMatch(match), world }));
    this.#nextSnapshotTick[seat] = tick + SNAPSHOT_INTERVAL_TICKS;
    subscription.restart(tick);
  }

  #arrivalOf(tick: number, untilStepMs: number): Arrival {
    return { tick, earlyMs: (tick - this.tick - 1) * TICK_MS + untilStepMs };
  }

  #subscribe(seat: number): Subscription {
    let subscription = this.#subscriptions.get(seat);
    if (!subscription) {
      const logs = this.#buffers.map(({ log }) => log);
      subscription = new Subscription(logs, this.tick);
      this.#subscriptions.set(seat, subscription);
    }
    return subscription;
  }
}
