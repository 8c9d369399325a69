import type { Waiter } from "./listing.ts";
import { RESERVATION_SECONDS, type Seating } from "./seating.ts";

/** A caller who has not connected by now is no longer offered as a rival. */
const FRESH_CLAIM_MS = 5000;

/** Whether a quick match's room is in the queue: it is while exactly one person waits in it, and is really there. */
export class QueuePlace {
  readonly #seating: Seating;
  readonly #since = Date.now();
  #handedOverAtMs: number | undefined;

  constructor(seating: Seating) {
    this.#seating = seating;
  }

  waiter(nowMs: number): Waiter | undefined {
    const [seat, ...others] = this.#seating.heldSeats;
    if (this.#seating.isClosed || seat === undefined || others.length > 0) return undefined;
    if (nowMs - (this.#handedOverAtMs ?? -Infinity) < RESERVATION_SECONDS * 1000) return undefined;
    const { status, claimedAtMs, guest } = this.#seating.holderOf(seat)!;
    const connected = status === "present";
    const isOnTheWay = status === "coming" && nowMs - claimedAtMs < FRESH_CLAIM_MS;
    return connected || isOnTheWay ? { guest, since: this.#since, connected } : undefined;
  }

  takesFighter(nowMs: number): boolean {
    return this.#seating.freeSeats.length === this.#seating.kinds.length || this.waiter(nowMs) !== undefined;
  }

  /**
   * Takes the waiter out of the queue, to be sent to another room, and gives the seat. That is tried once: a client
   * that ignores its new ticket is back in the queue when the ticket lapses, and stays for a rival to come to it.
   */
  beginHandOver(nowMs: number): number | undefined {
    if (this.#handedOverAtMs !== undefined || !this.waiter(nowMs)?.connected) return undefined;
    this.#handedOverAtMs = nowMs;
    return this.#seating.heldSeats[0];
  }

  cancelHandOver(): void {
    this.#handedOverAtMs = undefined;
  }
}
