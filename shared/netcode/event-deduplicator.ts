import type { EventKind, MatchEvent } from "../protocol/event.ts";
import { TICKS_PER_SECOND } from "../protocol/tick.ts";

/** Events that are worth showing early and harmless if wrong. Events that decide a round wait for the server. */
const PREDICTABLE: ReadonlySet<EventKind> = new Set(["fight", "blow", "block", "bump", "hold", "holdBroken", "pluck"]);
/** Two events this close in time, of one kind and between the same giraffes, are one event seen twice. */
const SAME_EVENT_TICKS = 12;
/** An event older than this was missed while the tab was hidden or the link was down, and is not shown late. */
const STALE_TICKS = 2 * TICKS_PER_SECOND;
const MAX_WAITING = 256;

interface Entry {
  readonly event: MatchEvent;
  confirmed: boolean;
}

/** Lets each event be shown once, however many times it is predicted before the server reports it. */
export class EventDeduplicator {
  /** Events already shown or about to be, oldest first. */
  readonly #entries: Entry[] = [];
  readonly #waiting: MatchEvent[] = [];

  predict(event: MatchEvent): void {
    if (!PREDICTABLE.has(event.kind) || this.#entries.some((entry) => isSameEvent(entry.event, event))) return;
    this.#admit({ event, confirmed: false });
  }

  confirm(event: MatchEvent): void {
    const prediction = this.#entries.find((entry) => !entry.confirmed && isSameEvent(entry.event, event));
    if (prediction) prediction.confirmed = true;
    else this.#admit({ event, confirmed: true });
  }

  /** Replaces the contents of `out` with the events that have fallen due by `tick`. */
  deliver(out: MatchEvent[], tick: number): void {
    out.length = 0;
    const waiting = this.#waiting;
    let kept = 0;
    for (const event of waiting) {
      if (event.tick > tick) waiting[kept++] = event;
      else if (event.tick > tick - STALE_TICKS) out.push(event);
    }
    waiting.length = kept;
  }

  #admit(entry: Entry): void {
    this.#entries.push(entry);
    while (this.#entries[0]!.event.tick < entry.event.tick - STALE_TICKS) this.#entries.shift();
    if (this.#waiting.push(entry.event) > MAX_WAITING) this.#waiting.shift();
  }
}

function isSameEvent(a: MatchEvent, b: MatchEvent): boolean {
  return (
    a.kind === b.kind && a.actor === b.actor && a.target === b.target && Math.abs(a.tick - b.tick) <= SAME_EVENT_TICKS
  );
}
