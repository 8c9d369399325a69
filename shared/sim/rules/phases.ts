import { ticksIn } from "../../protocol/tick.ts";
import type { Ending } from "../../protocol/view.ts";
import type { Giraffe, Match } from "../types.ts";
import { emit } from "./events.ts";
import { defeat, cancelActions } from "./poise.ts";

export function endRound(match: Match): void {
  match.view.phase = "roundOver";
  match.view.phaseEndTick = match.view.tick + ticksIn(match.tuning.roundOverSeconds);
  match.giraffes.forEach(cancelActions);
}

export function finish(match: Match, ending: Exclude<Ending, "none">, winners: readonly Giraffe[]): void {
  match.view.phase = "finished";
  match.view.phaseEndTick = 0;
  match.view.ending = ending;
  match.giraffes.forEach(cancelActions);
  for (const winner of winners) winner.view.won = true;
}

export function isTimeUp({ view }: Match): boolean {
  return view.phaseEndTick > 0 && view.tick >= view.phaseEndTick;
}

/** Takes out those who give up. With fewer than two left the match is over, and a contest goes to the one who stayed. */
export function takeForfeits(match: Match, quitters: readonly Giraffe[]): void {
  for (const quitter of quitters) {
    defeat(match, quitter, "forfeited");
    emit(match, "forfeit", quitter);
  }
  const left = match.giraffes.filter(({ view }) => view.condition !== "forfeited");
  if (left.length < 2) finish(match, "forfeit", match.rules.stakes === "real" ? left : []);
}
