/** Work that outlives whatever began it, and that a shutdown must wait for. */
export class Errands {
  readonly #pending = new Set<Promise<unknown>>();

  /** Failures remain the caller's to handle. */
  add(work: Promise<unknown>): void {
    const forget = (): void => void this.#pending.delete(work);
    this.#pending.add(work);
    work.then(forget, forget);
  }

  async settled(): Promise<void> {
    while (this.#pending.size > 0) await Promise.allSettled(this.#pending);
  }
}
