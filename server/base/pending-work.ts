/** Work that outlives whatever began it, and that a shutdown must wait for. */
export class PendingWork {
  readonly #pending = new Set<Promise<unknown>>();

  /** Returns `work`, whose failure remains the caller's to handle. */
  add<Result>(work: Promise<Result>): Promise<Result> {
    const forget = (): void => void this.#pending.delete(work);
    this.#pending.add(work);
    work.then(forget, forget);
    return work;
  }

  async settled(): Promise<void> {
    while (this.#pending.size > 0) await Promise.allSettled(this.#pending);
  }
}
