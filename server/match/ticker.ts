import { TICK_MS } from "../../shared/protocol/tick.ts";

/** After a longer hold-up the lost ticks are skipped, since racing through them would be a fast-forward for everyone. */
const MAX_BACKLOG_MS = 150;

/** Real in production, and virtual in the netcode's tests. */
export interface TickerClock {
  now(): number;
  setTimeout(task: () => void, delayMs: number): unknown;
}

/** One drift-free 60 Hz timer for every room of the process. It runs only while it has work. */
export class Ticker {
  /** After each pass: how late its last task began, how long the whole pass took, and how many ticks were skipped. */
  onPass: ((lateMs: number, tookMs: number, skipped: number) => void) | undefined;
  readonly #clock: TickerClock;
  readonly #tasks = new Set<() => void>();
  #running = false;
  #dueMs = 0;

  constructor(clock: TickerClock) {
    this.#clock = clock;
  }

  /** Negative when the next pass is overdue. */
  get untilNextMs(): number {
    return this.#dueMs - this.#clock.now();
  }

  /** `task` must not throw. Returns what removes it. */
  add(task: () => void): () => void {
    this.#tasks.add(task);
    if (!this.#running) {
      this.#running = true;
      this.#dueMs = this.#clock.now() + TICK_MS;
      this.#schedule();
    }
    return () => this.#tasks.delete(task);
  }

  #schedule(): void {
    // Even an overdue pass goes through a timer, so that waiting intents are read before it.
    this.#clock.setTimeout(this.#pass, Math.max(1, Math.ceil(this.untilNextMs)));
  }

  readonly #pass = (): void => {
    this.#running = this.#tasks.size > 0;
    if (!this.#running) return;
    const startMs = this.#clock.now();
    let left = this.#tasks.size;
    let lateMs = 0;
    for (const task of this.#tasks) {
      if (--left === 0) lateMs = Math.max(0, -this.untilNextMs);
      task();
    }
    const endMs = this.#clock.now();
    const skippedMs = endMs - this.#dueMs > MAX_BACKLOG_MS ? endMs - this.#dueMs : 0;
    this.#dueMs += skippedMs + TICK_MS;
    this.#schedule();
    this.onPass?.(lateMs, endMs - startMs, skippedMs / TICK_MS);
  };
}
