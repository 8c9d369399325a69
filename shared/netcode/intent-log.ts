import { RELAXED, type Intent } from "../protocol/intent.ts";

/** How many of the latest ticks a log remembers. A power of two. */
export const LOG_TICKS = 256;

/** One seat's final intents, tick after tick. An entry never changes, which is why it can be sent before its tick. */
export class IntentLog {
  /** The last tick that has an intent. */
  through = 0;
  #restartedAt = 0;
  readonly #intents = Array.from({ length: LOG_TICKS }, () => RELAXED);

  get latest(): Readonly<Intent> {
    return this.at(this.through);
  }

  has(tick: number): boolean {
    return tick <= this.through && tick > Math.max(this.#restartedAt, this.through - LOG_TICKS);
  }

  at(tick: number): Readonly<Intent> {
    return this.#intents[tick & (LOG_TICKS - 1)]!;
  }

  append(intent: Readonly<Intent>): void {
    this.#intents[++this.through & (LOG_TICKS - 1)] = intent;
  }

  /** Appends what is new in a run that starts after `tick`. One that would leave a gap is ignored. */
  merge(tick: number, run: readonly Readonly<Intent>[]): void {
    if (tick > this.through) return;
    for (let index = this.through - tick; index < run.length; index++) this.append(run[index]!);
  }

  /** The intents for the ticks after `tick`. */
  after(tick: number): Readonly<Intent>[] {
    const run: Readonly<Intent>[] = [];
    for (let next = tick + 1; next <= this.through; next++) run.push(this.at(next));
    return run;
  }

  /** Forgets everything, and goes on from the tick after `tick`. */
  restart(tick: number): void {
    this.#intents.fill(RELAXED);
    this.through = tick;
    this.#restartedAt = tick;
  }
}
