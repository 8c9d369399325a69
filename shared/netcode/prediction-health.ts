import type { Fallback } from "./net-stats.ts";

/** Prediction may take this share of the time, judged over BUDGET_WINDOW_MS; drawing needs the rest. */
const BUDGET_SHARE = 0.5;
const BUDGET_WINDOW_MS = 2000;
/** The first rest after going over budget. Each further one is twice as long. */
const FIRST_REST_MS = 5000;
/** The same mishap this many times within its window is no accident. */
const REPEATS = 3;
const DESYNC_WINDOW_MS = 60_000;
const BACKLOG_WINDOW_MS = 30_000;

/** Judges whether this device, and this build, can predict. It outlives bouts and connections, as its causes do. */
export class PredictionHealth {
  readonly #desyncsAtMs: number[] = [];
  readonly #backlogsAtMs: number[] = [];
  #different = false;
  #windowStartMs = -Infinity;
  #spentMs = 0;
  #restMs = FIRST_REST_MS;
  #restUntilMs = -Infinity;

  /** Undefined when nothing speaks against predicting. */
  objection(nowMs: number): Fallback | undefined {
    if (this.#different) return "different";
    return nowMs < this.#restUntilMs ? "slow" : undefined;
  }

  noteWork(startMs: number, endMs: number): void {
    if (startMs > this.#windowStartMs + BUDGET_WINDOW_MS) {
      this.#windowStartMs = startMs;
      this.#spentMs = 0;
    }
    // One long pause is a collection or a suspended process, and says little about the device.
    this.#spentMs += Math.min(endMs - startMs, BUDGET_WINDOW_MS / 8);
    if (this.#spentMs >= BUDGET_SHARE * BUDGET_WINDOW_MS) this.#rest(endMs);
  }

  /** Once is a hidden tab. A page that keeps falling behind would only keep asking for snapshots. */
  noteBacklog(nowMs: number): void {
    if (keepsHappening(this.#backlogsAtMs, nowMs, BACKLOG_WINDOW_MS)) this.#rest(nowMs);
  }

  noteDesync(nowMs: number): void {
    this.#different = keepsHappening(this.#desyncsAtMs, nowMs, DESYNC_WINDOW_MS);
  }

  noteForeignBuild(): void {
    this.#different = true;
  }

  #rest(nowMs: number): void {
    this.#restUntilMs = nowMs + this.#restMs;
    this.#restMs *= 2;
  }
}

/** Adds this time to `timesMs`. */
function keepsHappening(timesMs: number[], nowMs: number, windowMs: number): boolean {
  if (timesMs.push(nowMs) > REPEATS) timesMs.shift();
  return timesMs.length === REPEATS && timesMs[0]! > nowMs - windowMs;
}
