import type { Refusal } from "../base/refusal.ts";

/** How many of something each address may hold at once. A limit of 0 is off. */
export class AddressQuota {
  readonly refusal: () => Refusal;
  readonly #limit: number;
  readonly #held = new Map<string, number>();

  constructor(limit: number, refusal: () => Refusal) {
    this.#limit = limit;
    this.refusal = refusal;
  }

  isUsedUp(address: string): boolean {
    return this.#limit > 0 && (this.#held.get(address) ?? 0) >= this.#limit;
  }

  /** Throws the refusal if the address may hold no more. */
  check(address: string): void {
    if (this.isUsedUp(address)) throw this.refusal();
  }

  /** Counts one more for the address, or with -1 one less. */
  count(address: string, change: 1 | -1): void {
    const held = (this.#held.get(address) ?? 0) + change;
    if (held > 0) this.#held.set(address, held);
    else this.#held.delete(address);
  }
}
