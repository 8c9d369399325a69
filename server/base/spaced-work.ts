/** The pause after a task is this many times as long as the task took, so that tasks get a tenth of the thread at most. */
const PAUSE_FACTOR = 9;
/** A task that the system held up says little of the next. */
const LONGEST_PAUSE_MS = 100;

/** Runs costly tasks one at a time, with pauses in which matches are stepped. An owner has one waiting at most. */
export class SpacedWork {
  readonly #waiting = new Map<object, () => void>();
  #isResting = false;

  /** `task` must not throw. It takes the place of the owner's earlier one. */
  add(owner: object, task: () => void): void {
    this.#waiting.set(owner, task);
    if (!this.#isResting) this.#runNext();
  }

  cancel(owner: object): void {
    this.#waiting.delete(owner);
  }

  #runNext(): void {
    const [next] = this.#waiting;
    this.#isResting = next !== undefined;
    if (!next) return;
    const startMs = performance.now();
    this.#waiting.delete(next[0]);
    next[1]();
    setTimeout(() => this.#runNext(), Math.min(LONGEST_PAUSE_MS, PAUSE_FACTOR * (performance.now() - startMs))).unref();
  }
}
