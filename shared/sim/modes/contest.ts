import { regrowLeaves } from "../rules/branches.ts";
import { updateBond } from "../rules/bond.ts";
import { emit } from "../rules/events.ts";
import { chargeForKeepingAway } from "../rules/keeping-away.ts";
import { endRound, finish, isTimeUp } from "../rules/phases.ts";
import { isStanding } from "../rules/rivals.ts";
import type { Giraffe, Match, ModeRules } from "../types.ts";

/** How many drawn rounds a match allows. After that, the most rounds won takes it. */
const SPARE_ROUNDS = 2;
/** A smaller lead in poise than this, when time is up, is a draw. */
export const LEAST_LEAD = 0.001;

/** The last one standing takes a round, unless the bond fills first. */
export const duel: ModeRules = {
  name: "Duel",
  description: "Two giraffes. They fight round by round until one wins, or they fall in love.",
  invitation: "challenges you to a neck fight",
  seats: { min: 2, max: 2 },
  isContest: true,
  botScript: "fight",
  stakes: "real",
  roundSeconds: (tuning) => tuning.roundSeconds,
  goal: () => 0,
  judge(match: Match): void {
    updateBond(match);
    regrowLeaves(match);
    let standing = 0;
    for (const giraffe of match.giraffes) {
      if (isStanding(giraffe)) chargeForKeepingAway(match, giraffe);
      if (isStanding(giraffe)) standing++;
    }
    if (standing < 2) return award(match, match.giraffes.find(isStanding));
    if (match.view.bond === 1) return fallInLove(match);
    if (!isTimeUp(match)) return;
    emit(match, "timeUp");
    award(
      match,
      oneAhead(match, ({ view }) => view.poise),
    );
  },
};

export const brawl: ModeRules = {
  ...duel,
  name: "Brawl",
  description: "Three or four giraffes. The last one standing wins.",
  seats: { min: 3, max: 4 },
};

function fallInLove(match: Match): void {
  const lovers = match.giraffes.filter(isStanding);
  emit(match, "affection", lovers[0], { target: lovers[1]!.seat, amount: 1 });
  finish(match, "affection", lovers);
}

/** The one giraffe still in the match that is clearly ahead, if there is one. */
function oneAhead(match: Match, score: (giraffe: Giraffe) => number): Giraffe | undefined {
  const [first, second] = match.giraffes
    .filter(({ view }) => view.condition !== "forfeited")
    .toSorted((a, b) => score(b) - score(a));
  return first && (!second || score(first) - score(second) >= LEAST_LEAD) ? first : undefined;
}

function award(match: Match, winner: Giraffe | undefined): void {
  const { roundsToWin } = match.tuning;
  if (winner) winner.view.roundsWon++;
  emit(match, "roundWon", winner);
  if (winner && winner.view.roundsWon >= roundsToWin) return finish(match, "victory", [winner]);
  const lastRound = (roundsToWin - 1) * match.giraffes.length + 1 + SPARE_ROUNDS;
  if (match.view.round < lastRound) return endRound(match);
  const ahead = oneAhead(match, ({ view }) => view.roundsWon);
  finish(match, ahead ? "victory" : "draw", ahead ? [ahead] : []);
}
