const SLICES = 6;

/** Counts good and bad outcomes over the last `spanMs`. The oldest sixth of them drops out at a time. */
export class RecentCount {
  readonly #sliceMs: number;
  #slices: { readonly number: number; good: number; bad: number }[] = [];

  constructor(spanMs: number) {
    this.#sliceMs = spanMs / SLICES;
  }

  add(outcome: "good" | "bad", count = 1, nowMs = performance.now()): void {
    const number = Math.floor(nowMs / this.#sliceMs);
    if (this.#slices[0]?.number !== number) this.#slices = [{ number, good: 0, bad: 0 }, ...this.#since(nowMs)];
    this.#slices[0]![outcome] += count;
  }

  read(nowMs = performance.now()): Record<"good" | "bad", number> {
    const sum = (outcome: "good" | "bad"): number => this.#since(nowMs).reduce((all, slice) => all + slice[outcome], 0);
    return { good: sum("good"), bad: sum("bad") };
  }

  #since(nowMs: number): readonly { number: number; good: number; bad: number }[] {
    return this.#slices.filter(({ number }) => number > nowMs / this.#sliceMs - SLICES);
  }
}
