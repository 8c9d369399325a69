import { Allowance } from "../allowance.ts";
import { Refusal } from "../refusal.ts";

const MINUTE_MS = 60_000;

/** So many of something a minute from each address. A limit of 0 is off. */
export class RateLimit {
  readonly #perMinute: number;
  readonly #what: string;
  readonly #allowances = new Map<string, Allowance>();
  #forgetAtMs = 0;

  constructor(perMinute: number, what: string) {
    this.#perMinute = perMinute;
    this.#what = what;
  }

  allows(address: string, nowMs = performance.now()): boolean {
    return !this.#allowances.get(address)?.secondsToWait(nowMs);
  }

  /** Throws a refusal if the address has nothing left. */
  check(address: string, nowMs = performance.now()): void {
    const seconds = this.#allowances.get(address)?.secondsToWait(nowMs);
    if (!seconds) return;
    const limit = `${this.#perMinute} a minute`;
    throw new Refusal("rateLimited", `Too many ${this.#what} (${limit}). Try again in ${seconds} s.`, seconds);
  }

  /** Counts one, or throws a refusal. */
  spend(address: string, nowMs = performance.now()): void {
    if (this.#perMinute === 0) return;
    this.check(address, nowMs);
    this.#forgetTheQuiet(nowMs);
    const allowance = this.#allowances.get(address) ?? new Allowance(this.#perMinute, this.#perMinute / 60, nowMs);
    this.#allowances.set(address, allowance);
    allowance.take(nowMs);
  }

  #forgetTheQuiet(nowMs: number): void {
    if (nowMs < this.#forgetAtMs) return;
    this.#forgetAtMs = nowMs + MINUTE_MS;
    for (const [address, allowance] of this.#allowances) if (allowance.isFull(nowMs)) this.#allowances.delete(address);
  }
}
