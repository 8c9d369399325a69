import { TICK_MS } from "../../shared/protocol/tick.ts";

/** After a longer hold-up the lost ticks are let go, since racing through them would be a fast-forward for everyone. */
const MAX_BACKLOG_MS = 150;

/** One drift-free 60 Hz timer for every room of the process. It runs only while it has work. */
class Ticker {
  /** After each pass: how late its last task began, and how long the whole pass took. */
  onTick: ((lateMs: number, tookMs: number) => void) | undefined;
  readonly #tasks = new Set<() => void>();
  #running = false;
  #dueMs = 0;

  /** Negative when the next pass is overdue. */
  get untilNextMs(): number {
    return this.#dueMs - performance.now();
  }

  /** `task` must not throw. Returns what removes it. */
  add(task: () => void): () => void {
    this.#tasks.add(task);
    if (!this.#running) {
      this.#running = true;
      this.#dueMs = performance.now() + TICK_MS;
      this.#schedule();
    }
    return () => this.#tasks.delete(task);
  }

  #schedule(): void {
    // Even an overdue pass goes through a timer, so that waiting intents are read before it.
    setTimeout(this.#pass, Math.max(1, Math.ceil(this.untilNextMs)));
  }

  readonly #pass = (): void => {
    this.#running = this.#tasks.size > 0;
    if (!this.#running) return;
    const startMs = performance.now();
    let left = this.#tasks.size;
    let lateMs = 0;
    for (const task of this.#tasks) {
      if (--left === 0) lateMs = Math.max(0, -this.untilNextMs);
      task();
    }
    const endMs = performance.now();
    this.#dueMs = (endMs - this.#dueMs > MAX_BACKLOG_MS ? endMs : this.#dueMs) + TICK_MS;
    this.#schedule();
    this.onTick?.(lateMs, endMs - startMs);
  };
}

export const ticker = new Ticker();
