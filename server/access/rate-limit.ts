import { TokenBucket } from "../base/token-bucket.ts";
import { Refusal } from "../base/refusal.ts";

const MINUTE_MS = 60_000;

/** How often each address may do something, a minute. A limit of 0 is off. */
export class RateLimit {
  readonly #perMinute: number;
  readonly #what: string;
  readonly #buckets = new Map<string, TokenBucket>();
  #forgetAtMs = 0;

  constructor(perMinute: number, what: string) {
    this.#perMinute = perMinute;
    this.#what = what;
  }

  allows(address: string, nowMs = performance.now()): boolean {
    return !this.#buckets.get(address)?.secondsToWait(nowMs);
  }

  /** Throws a refusal if the address has nothing left. */
  check(address: string, nowMs = performance.now()): void {
    const seconds = this.#buckets.get(address)?.secondsToWait(nowMs);
    if (!seconds) return;
    const limit = `${this.#perMinute} a minute`;
    throw new Refusal("rateLimited", `Too many ${this.#what} (${limit}). Try again in ${seconds} s.`, seconds);
  }

  /** Counts one, or throws a refusal. */
  spend(address: string, nowMs = performance.now()): void {
    if (this.#perMinute === 0) return;
    this.check(address, nowMs);
    this.#forgetIdleAddresses(nowMs);
    const bucket = this.#buckets.get(address) ?? new TokenBucket(this.#perMinute, this.#perMinute / 60, nowMs);
    this.#buckets.set(address, bucket);
    bucket.take(nowMs);
  }

  #forgetIdleAddresses(nowMs: number): void {
    if (nowMs < this.#forgetAtMs) return;
    this.#forgetAtMs = nowMs + MINUTE_MS;
    for (const [address, bucket] of this.#buckets) if (bucket.isFull(nowMs)) this.#buckets.delete(address);
  }
}
