import { RELAXED, type Intent } from "../protocol/intent.ts";
import type { Batch } from "../protocol/messages.ts";
import { IntentLog, LOG_TICKS } from "./intent-log.ts";

/** While no newer intent arrives, the last one is repeated for this long. Then the giraffe relaxes. */
export const HOLD_TICKS = 20;
/** An intent for a tick further ahead than this is dropped. */
export const MAX_LEAD_TICKS = 30;

const FORFEIT: Readonly<Intent> = { ...RELAXED, forfeit: 1 };

/**
 * Decides one seat's intent for every tick, on the server. There is one slot a tick and the first offer takes it, so
 * there is no queue to grow, and nothing to gain by sending more or sooner.
 */
export class InputBuffer {
  readonly log = new IntentLog();
  #repeated = RELAXED;
  #holdThrough = 0;
  /** The last tick of the newest batch. */
  #batchedThrough = 0;
  /** Whether the repeated intent came with no tick, and so is meant for every tick that repeats it. */
  #isHeld = false;
  /** Like the log, by tick. */
  readonly #onTime = new Uint8Array(LOG_TICKS);

  /** The first intent is for the step after `tick`. */
  constructor(tick = 0) {
    this.log.restart(tick);
  }

  get isForfeiting(): boolean {
    return this.#repeated.forfeit === 1;
  }

  /** A late intent has missed its tick, but is repeated on later ticks until a newer one arrives. */
  offer(tick: number, intent: Readonly<Intent>, serverTick: number): void {
    if (this.isForfeiting || tick > serverTick + MAX_LEAD_TICKS) return;
    this.#fillThrough(tick - 1);
    if (tick > this.log.through) this.#append(intent, true);
    this.#repeated = intent;
    this.#isHeld = false;
    // Counted from the log's end, which may be more than HOLD_TICKS ahead: the intent must still be applied.
    this.#holdThrough = Math.max(this.log.through, serverTick) + HOLD_TICKS;
  }

  /** With two transports, a batch may come after a newer one. It must not become the intent that is repeated. */
  offerBatch({ firstTick, intents }: Omit<Batch, "bout">, serverTick: number): void {
    for (let index = 0; index < intents.length; index++) {
      const tick = firstTick + index;
      if (tick > serverTick + MAX_LEAD_TICKS) return;
      if (tick < this.#batchedThrough && intents[index]!.forfeit === 0) continue;
      this.#batchedThrough = Math.max(this.#batchedThrough, tick);
      this.offer(tick, intents[index]!, serverTick);
    }
  }

  /** For an intent with no tick. */
  hold(intent: Readonly<Intent>, serverTick: number): void {
    this.offer(serverTick, intent, serverTick);
    this.#isHeld = true;
  }

  /** Takes effect on the first tick that has no intent yet. */
  forfeit(): void {
    this.#repeated = FORFEIT;
    this.#holdThrough = Infinity;
  }

  take(tick: number): Readonly<Intent> {
    this.#fillThrough(tick);
    return this.log.at(tick);
  }

  /** Of a tick that has been taken. */
  wasOnTime(tick: number): boolean {
    return this.#onTime[tick % LOG_TICKS] === 1;
  }

  #fillThrough(tick: number): void {
    while (this.log.through < tick) {
      const repeats = this.log.through < this.#holdThrough;
      this.#append(repeats ? this.#repeated : RELAXED, repeats && this.#isHeld);
    }
  }

  #append(intent: Readonly<Intent>, isOnTime: boolean): void {
    this.log.append(intent);
    this.#onTime[this.log.through % LOG_TICKS] = Number(isOnTime);
  }
}
