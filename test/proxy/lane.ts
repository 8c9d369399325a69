import { nextBetween, nextUnit, seeded, type Random } from "../../shared/math/random.ts";

export interface Conditions {
  readonly roundTripMs: number;
  /** A round trip varies by up to this much either way, half of it in each direction. */
  readonly jitterMs?: number;
  /** The share of packets lost, 0..1. */
  readonly loss?: number;
}

/** Linux waits at least this long, beyond a round trip, before it sends a lost packet again. */
const RETRANSMIT_MS = 200;

/** When packets arrive in one direction of a TCP connection. None overtakes, so a late one holds up all behind it. */
export class Lane {
  readonly #random: Random;
  #blockedUntilMs = 0;

  constructor(seed: number) {
    this.#random = seeded(seed);
  }

  arrivalMs(sentAtMs: number, { roundTripMs, jitterMs = 0, loss = 0 }: Conditions): number {
    const travelMs = Math.max(0, roundTripMs + nextBetween(this.#random, -jitterMs, jitterMs)) / 2;
    const lostMs = nextUnit(this.#random) < loss ? roundTripMs + RETRANSMIT_MS : 0;
    this.blockUntil(sentAtMs + travelMs + lostMs);
    return this.#blockedUntilMs;
  }

  blockUntil(timeMs: number): void {
    this.#blockedUntilMs = Math.max(this.#blockedUntilMs, timeMs);
  }
}
