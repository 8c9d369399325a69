import type { Config } from "../config/config.ts";
import { Refusal } from "../refusal.ts";

/** Any address may have this many matches open, however small the server. */
const LEAST_SHARE = 20;

/** Keeps one address from filling the server: it may have half of the matches open. `--rate-limit 0` lifts this. */
export class OpenerShare {
  readonly #most: number;
  readonly #open = new Map<string, number>();

  constructor({ rateLimit, maxMatches }: Pick<Config, "rateLimit" | "maxMatches">) {
    this.#most = rateLimit === 0 ? Infinity : Math.max(LEAST_SHARE, Math.floor(maxMatches / 2));
  }

  /** Counts one more match, or throws a refusal. Returns what gives it back. */
  take(address: string): () => void {
    const open = this.#open.get(address) ?? 0;
    if (open >= this.#most) {
      throw new Refusal("rateLimited", `Too many matches opened from your address are still open (${open}).`, 30);
    }
    this.#open.set(address, open + 1);
    return () => {
      const left = this.#open.get(address)! - 1;
      if (left === 0) this.#open.delete(address);
      else this.#open.set(address, left);
    };
  }
}
