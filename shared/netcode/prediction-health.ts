import type { Fallback } from "./net-stats.ts";

/** Prediction may take this share of the time, judged over BUDGET_WINDOW_MS; drawing needs the rest. */
const BUDGET_SHARE = 0.5;
const BUDGET_WINDOW_MS = 2000;
/** The first pause in predicting after going over budget. Each further one is twice as long. */
const FIRST_BACKOFF_MS = 5000;
/** This many desyncs, or backlogs, within their window stop prediction. */
const REPEATS = 3;
const DESYNC_WINDOW_MS = 60_000;
const BACKLOG_WINDOW_MS = 30_000;

/** Judges whether this device, and this build, can predict. It is kept across matches and connections. */
export class PredictionHealth {
  readonly #desyncsAtMs: number[] = [];
  readonly #backlogsAtMs: number[] = [];
  #different = false;
  #windowStartMs = -Infinity;
  #spentMs = 0;
  #backoffMs = FIRST_BACKOFF_MS;
  #backoffUntilMs = -Infinity;

  /** Why not to predict now, if there is a reason. */
  fallback(nowMs: number): Fallback | undefined {
    if (this.#different) return "different";
    return nowMs < this.#backoffUntilMs ? "slow" : undefined;
  }

  noteWork(startMs: number, endMs: number): void {
    if (startMs > this.#windowStartMs + BUDGET_WINDOW_MS) {
      this.#windowStartMs = startMs;
      this.#spentMs = 0;
    }
    // One long pause is a garbage collection or a suspended process, and says little about the device.
    this.#spentMs += Math.min(endMs - startMs, BUDGET_WINDOW_MS / 8);
    if (this.#spentMs >= BUDGET_SHARE * BUDGET_WINDOW_MS) this.#backOff(endMs);
  }

  /** A hidden tab falls behind once. A page that does so again and again would keep asking for snapshots. */
  noteBacklog(nowMs: number): void {
    if (keepsHappening(this.#backlogsAtMs, nowMs, BACKLOG_WINDOW_MS)) this.#backOff(nowMs);
  }

  noteDesync(nowMs: number): void {
    this.#different = keepsHappening(this.#desyncsAtMs, nowMs, DESYNC_WINDOW_MS);
  }

  noteIncompatibleBuild(): void {
    this.#different = true;
  }

  #backOff(nowMs: number): void {
    this.#backoffUntilMs = nowMs + this.#backoffMs;
    this.#backoffMs *= 2;
  }
}

/** Adds this time to `timesMs`, and tells whether that makes REPEATS within the window. */
function keepsHappening(timesMs: number[], nowMs: number, windowMs: number): boolean {
  if (timesMs.push(nowMs) > REPEATS) timesMs.shift();
  return timesMs.length === REPEATS && timesMs[0]! > nowMs - windowMs;
}
