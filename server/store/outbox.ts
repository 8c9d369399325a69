import { setTimeout as sleep } from "node:timers/promises";
import { causeOf } from "./health.ts";
import type { SavedResult, StampedResult } from "./records.ts";
import type { Spool } from "./spool.ts";

/** A result that the database has not taken by then is written to disk, whatever holds it up. */
const SPOOL_AFTER_MS = 200;
/** Players hear that saving is delayed once it has taken this long. */
const DELAYED_AFTER_MS = 3000;
const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 10_000;

/** How many results wait in memory during an outage. Further ones wait on disk alone. */
export const MAX_WAITING = 200;

/** Says what could not be done, and why. */
export type Report = (what: string, cause: unknown) => void;

type Insert = (result: StampedResult, isFinal?: boolean) => Promise<SavedResult>;

interface Waiting {
  readonly result: StampedResult;
  readonly resolve: (saved: SavedResult) => void;
  readonly reject: (error: Error) => void;
  /** The write of its copy in the spool, once begun; it tells whether it worked. */
  spooled?: Promise<boolean>;
  isOverdue?: boolean;
}

/** Hands results to the database one at a time, and tries again until it takes them. */
export class Outbox {
  /** How many results neither the database nor the disk has taken, and never will. */
  lost = 0;
  /** Why the last try failed, while results wait. */
  fault: string | undefined;
  readonly #insert: Insert;
  readonly #spool: Spool;
  readonly #report: Report;
  readonly #waiting = new Set<Waiting>();
  readonly #closed = new AbortController();
  /** The ids of files in the spool that could not be stored. */
  readonly #reported = new Set<string>();
  #onDiskOnly = 0;
  #sending: Promise<void> | undefined;

  constructor(insert: Insert, spool: Spool, report: Report) {
    this.#insert = insert;
    this.#spool = spool;
    this.#report = report;
  }

  get size(): number {
    return this.#waiting.size;
  }

  /** How many results the database has kept waiting for more than a moment. */
  get overdue(): number {
    return this.#onDiskOnly + [...this.#waiting].filter(({ isOverdue }) => isOverdue).length;
  }

  send(result: StampedResult, onDelayed?: () => void): Promise<SavedResult> {
    return new Promise((resolve, reject) => {
      const entry = { result, resolve, reject };
      if (this.#closed.signal.aborted || this.size >= MAX_WAITING) return void this.#giveUp(entry);
      this.#waiting.add(entry);
      this.#sending ??= this.#sendAll();
      void this.#guard(entry, onDelayed);
    });
  }

  /** Stores what another process, or an overflow, left in the spool. Never rejects. */
  async recover(): Promise<void> {
    let left = 0;
    for (const id of await this.#spool.ids().catch((error) => this.#reportOnce("", error) ?? [])) {
      if (this.#closed.signal.aborted) return;
      if ([...this.#waiting].some(({ result }) => result.id === id)) continue;
      const result = await this.#spool.read(id).catch((error) => this.#reportOnce(id, error));
      try {
        // Its process ended while the match was its own, so this is how the match ended, whoever has resumed it since.
        const isFinal = result?.ending !== "none" && !result?.isOvertaken;
        const saved = result && (await this.#insert(result, isFinal));
        if (saved?.isOvertaken) left++;
        else if (saved) await this.#spool.remove(id);
      } catch (error) {
        left++;
        this.#reportOnce(id, error);
      }
    }
    this.#onDiskOnly = left;
  }

  /** Goes on trying for `waitMs` at most, and leaves the rest in the spool. */
  async close(waitMs: number): Promise<void> {
    await Promise.race([this.#sending, this.#pause(waitMs)]);
    this.#closed.abort();
    const left = [...this.#waiting];
    this.#waiting.clear();
    await Promise.all(left.map((entry) => this.#giveUp(entry)));
  }

  async #sendAll(): Promise<void> {
    let retryMs = FIRST_RETRY_MS;
    // A set's iteration also reaches what is added during it.
    for (const entry of this.#waiting) {
      try {
        const saved = await this.#insert(entry.result);
        if (saved.isOvertaken) {
          await this.#keepOnDisk(entry);
          await this.#spool.write({ ...entry.result, isOvertaken: true });
        }
        this.#waiting.delete(entry);
        entry.resolve(saved);
        retryMs = FIRST_RETRY_MS;
        this.fault = undefined;
        if (!saved.isOvertaken && (await entry.spooled)) await this.#spool.remove(entry.result.id);
      } catch (error) {
        this.fault = causeOf(error);
        this.#report(`Cannot store the result of match ${entry.result.matchId}`, error);
        // To the back, so that one result which the database keeps refusing does not hold up the rest.
        if (this.#waiting.delete(entry)) this.#waiting.add(entry);
        await Promise.all([...this.#waiting].map((waiting) => this.#keepOnDisk(waiting)));
        await this.#pause(retryMs);
        retryMs = Math.min(2 * retryMs, LAST_RETRY_MS);
      }
    }
    this.#sending = this.fault = undefined;
  }

  async #guard(entry: Waiting, onDelayed: (() => void) | undefined): Promise<void> {
    await sleep(SPOOL_AFTER_MS, undefined, { ref: false });
    if (!this.#waiting.has(entry)) return;
    entry.isOverdue = true;
    await Promise.all([this.#keepOnDisk(entry), sleep(DELAYED_AFTER_MS - SPOOL_AFTER_MS, undefined, { ref: false })]);
    if (this.#waiting.has(entry)) onDelayed?.();
  }

  /** A file is tried again and again. */
  #reportOnce(id: string, error: unknown): undefined {
    if (!this.#reported.has(id)) this.#report(`Cannot store the unsaved result ${id || "files"}`, error);
    this.#reported.add(id);
  }

  #keepOnDisk(entry: Waiting): Promise<boolean> {
    return (entry.spooled ??= this.#spool.write(entry.result).then(
      () => true,
      (error: unknown) => {
        this.#report(`Cannot keep the result of match ${entry.result.matchId} on disk either`, error);
        delete entry.spooled;
        return false;
      },
    ));
  }

  async #giveUp(entry: Waiting): Promise<void> {
    const isKept = await this.#keepOnDisk(entry);
    if (isKept) this.#onDiskOnly++;
    else this.lost++;
    const fate = isKept ? "waits on disk for the database" : "is lost";
    entry.reject(new Error(`The result of match ${entry.result.matchId} ${fate}`));
  }

  /** Ends early when the outbox closes. */
  async #pause(ms: number): Promise<void> {
    await sleep(ms, undefined, { signal: this.#closed.signal }).catch(() => {});
  }
}
