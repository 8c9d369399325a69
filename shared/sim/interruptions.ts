/**
 * The two things besides intents that can change a match. The server causes them between two steps, and a replay lists
 * them, so that it still verifies.
 */
import type { InterruptionKind } from "../protocol/replay/header.ts";
import { ticksIn } from "../protocol/tick.ts";
import { emit } from "./rules/events.ts";
import { startRound } from "./rounds.ts";
import type { Match } from "./types.ts";

export function interrupt(match: Match, kind: InterruptionKind): void {
  if (kind === "restartRound") return restartRound(match);
  const { view, state } = match;
  if (view.phase === "fighting") {
    state.isFrozen = true;
    state.roundTicksLeft = view.phaseEndTick > 0 ? view.phaseEndTick - view.tick : 0;
  }
  view.phase = "countdown";
  view.phaseEndTick = view.tick + ticksIn(match.tuning.countdownSeconds);
}

/** The whole step of a frozen round: only the countdown runs, and then the fight goes on exactly where it stood. */
export function stepFrozen(match: Match): void {
  const { view, state } = match;
  if (view.phase === "countdown") {
    if (view.tick < view.phaseEndTick) return;
    view.phase = "fighting";
    view.phaseEndTick = state.roundTicksLeft > 0 ? view.tick + state.roundTicksLeft : 0;
    emit(match, "fight");
  }
  state.isFrozen = false;
  state.roundTicksLeft = 0;
}

/** Keeps only what a replay's sample holds exactly, so that a build with no checkpoint arrives at the same match. */
function restartRound(match: Match): void {
  const { view, state } = match;
  for (const giraffe of view.giraffes) giraffe.wounds = [];
  state.bonding = false;
  state.lessonDone = 0;
  startRound(match, view.phase === "roundOver" ? view.round + 1 : view.round);
}
