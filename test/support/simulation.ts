import { onTestFinished } from "vitest";
import { controllersOf, MatchDriver } from "../../shared/netcode/driver.ts";
import type { MatchEvent } from "../../shared/protocol/event.ts";
import { clampIntent, type Intent } from "../../shared/protocol/intent.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { ticksIn } from "../../shared/protocol/tick.ts";
import { placeGiraffe } from "../../shared/sim/edit.ts";
import { createMatch, freeMatch, stepMatch, type Match } from "../../shared/sim/match.ts";
import { loadPhysics } from "../../shared/sim/physics.ts";

await loadPhysics();

export type Place = readonly [x: number, z: number, heading: number];
export type Wishes = readonly Partial<Intent>[];

export function setupOf(changes: Partial<MatchSetup> = {}): MatchSetup {
  return { mode: "duel", seats: ["human", "human"], seed: 1, ...changes, tuning: { ...changes.tuning } };
}

/** A match that is freed when the test ends. */
export function openMatch(changes: Partial<MatchSetup> = {}): Match {
  const match = createMatch(setupOf(changes));
  onTestFinished(() => freeMatch(match));
  return match;
}

/** A match on the first tick of its fight, with the giraffes stood in given places. */
export function stagedMatch(places: readonly Place[], changes: Partial<MatchSetup> = {}): Match {
  const match = openMatch({ ...changes, tuning: { countdownSeconds: 0, ...changes.tuning } });
  places.forEach((place, seat) => placeGiraffe(match, seat, ...place));
  step(match, []);
  return match;
}

export function step(match: Match, wishes: Wishes): void {
  stepMatch(
    match,
    match.giraffes.map(({ seat }) => clampIntent(wishes[seat] ?? {})),
  );
}

/** Holds the same intents for a time, calls `each` after every tick, and returns what happened. */
export function hold(match: Match, seconds: number, wishes: Wishes, each?: () => void): MatchEvent[] {
  const events = [];
  for (let tick = 0; tick < ticksIn(seconds); tick++) {
    step(match, wishes);
    events.push(...match.events);
    each?.();
  }
  return events;
}

/** Bots take their seats; `people` gives the others' wishes. Stops when the match or the time ends. */
export function playOut(match: Match, seconds: number, people: () => Wishes = () => []): MatchEvent[] {
  let wishes: Wishes = [];
  const driver = new MatchDriver(
    match,
    controllersOf(match, (seat) => () => clampIntent(wishes[seat] ?? {})),
  );
  const events = [];
  while (match.view.phase !== "finished" && match.view.tick < ticksIn(seconds)) {
    wishes = people();
    driver.step();
    events.push(...match.events);
  }
  return events;
}

export const winners = ({ view }: Match) => view.giraffes.flatMap(({ won }, seat) => (won ? [seat] : []));
