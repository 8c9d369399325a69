import { expect } from "vitest";
import type { EventKind, MatchEvent } from "../../shared/protocol/event.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { ticksIn } from "../../shared/protocol/tick.ts";
import type { Match } from "../../shared/sim/match.ts";
import { checksumMatch, restoreMatch, saveMatch } from "../../shared/sim/save.ts";
import { stagedMatch, step, type Place, type Wishes } from "./simulation.ts";

export type Play = (seconds: number, wishes: Wishes, each?: () => void) => MatchEvent[];

/**
 * A match that, once the giraffes are stood in place, is driven by intents alone. It is a sync test too: on every
 * tick a twin is rolled back to the tick before, from wherever it was, and must arrive at the same state and events.
 */
export function scenario(places: readonly Place[], changes: Partial<MatchSetup> = {}): { match: Match; play: Play } {
  const match = stagedMatch(places, changes);
  const twin = stagedMatch([], changes);
  const play: Play = (seconds, wishes, each) => {
    const events = [];
    for (let tick = 0; tick < ticksIn(seconds); tick++) {
      restoreMatch(twin, saveMatch(match));
      step(match, wishes);
      step(twin, wishes);
      if (checksumMatch(twin) !== checksumMatch(match)) throw new Error(`Rollback diverged on tick ${match.view.tick}`);
      if (match.events.length + twin.events.length > 0) expect(twin.events).toEqual(match.events);
      events.push(...match.events);
      spoilScratch(twin);
      each?.();
    }
    return events;
  };
  return { match, play };
}

/** Ruins all that a save leaves out, so that a rule which reads any of it from the tick before gives itself away. */
function spoilScratch({ giraffes }: Match): void {
  const spoil = (record: object): void => {
    for (const [key, value] of Object.entries(record)) {
      if (typeof value === "number") Object.assign(record, { [key]: NaN });
      else if (typeof value === "object" && value) spoil(value as object);
    }
  };
  for (const giraffe of giraffes) {
    const { seat, bodies, joints, view: _, state: __, ...scratch } = giraffe;
    scratch.intent = { ...scratch.intent };
    spoil(scratch);
    Object.assign(giraffe, scratch, { seat, bodies, joints });
  }
}

/** Body to body, in metres, with seat 0 facing +z. */
export function faceToFace(metres: number): Place[] {
  return [
    [0, -metres / 2, 0],
    [0, metres / 2, Math.PI],
  ];
}

export function kinds(events: readonly MatchEvent[]): EventKind[] {
  return events.map(({ kind }) => kind);
}

/** The one event of a kind; none, or two, fails the test. */
export function only(events: readonly MatchEvent[], kind: EventKind): MatchEvent {
  const found = events.filter((event) => event.kind === kind);
  expect(found, `${kind} among [${kinds(events).join(", ")}]`).toHaveLength(1);
  return found[0]!;
}
