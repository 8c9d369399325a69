import type { Intent } from "../protocol/intent.ts";
import { guessIntent } from "./guess.ts";
import { IntentLog } from "./intent-log.ts";
import type { InputSource } from "./rollback.ts";

/** A fighter's best knowledge of every seat's intents: the server's final ones, then its own pending ones, then a guess. */
export class KnownIntents implements InputSource<Readonly<Intent>> {
  readonly final: readonly IntentLog[];
  readonly #ownSeat: number;
  readonly #pending: IntentLog;

  constructor(seats: number, ownSeat: number, pending: IntentLog) {
    this.final = Array.from({ length: seats }, () => new IntentLog());
    this.#ownSeat = ownSeat;
    this.#pending = pending;
  }

  finalThrough(): number {
    return this.final.reduce((least, log) => Math.min(least, log.through), Infinity);
  }

  inputsFor(tick: number): Readonly<Intent>[] {
    return this.final.map((log, seat) => {
      if (tick <= log.through) return log.at(tick);
      return seat === this.#ownSeat && this.#pending.has(tick) ? this.#pending.at(tick) : guessIntent(log, tick);
    });
  }
}
