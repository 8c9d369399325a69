import { ticksIn } from "../protocol/tick.ts";
import { emit } from "./rules/events.ts";
import { takeStartingPlaces } from "./starting-places.ts";
import { freshGiraffeSimState } from "./state.ts";
import type { Match } from "./types.ts";
import { buildWorld } from "./world.ts";

export function startRound(match: Match, round: number): void {
  takeStartingPlaces(match, round);
  match.state.isFrozen = false;
  match.state.roundTicksLeft = 0;
  match.state.growTicks = 0;
  for (const giraffe of match.giraffes) Object.assign(giraffe.state, freshGiraffeSimState());
  buildWorld(match);
}

/** Moves on from a countdown or a pause between rounds. The mode decides when a fight ends. */
export function advancePhase(match: Match): void {
  const { view } = match;
  if (view.tick < view.phaseEndTick) return;
  if (view.phase === "roundOver") return startRound(match, view.round + 1);
  if (view.phase !== "countdown") return;
  const seconds = match.rules.roundSeconds(match.tuning);
  view.phase = "fighting";
  view.phaseEndTick = seconds === undefined ? 0 : view.tick + ticksIn(seconds);
  emit(match, "fight");
}
