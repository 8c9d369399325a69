import { ordinal, rate, rating } from "openskill";
import type { Tables } from "./tables.ts";

export const START_RATING = 1000;
const POINTS_PER_ORDINAL = 40;

/** All that matches change about a player. */
export type Standing = Readonly<Omit<Tables["players"], "id" | "name">>;

/** All of a match that changes standings. */
export type LedgerVerdict = Pick<Tables["ledger"], "winner" | "unrated">;

export const NEWCOMER: Standing = { ...rating(), rating: START_RATING, matches: 0, wins: 0, affections: 0 };

/** The skill that a player almost surely has, so one lucky match does not top the leaderboard. */
export function pointsOf({ mu, sigma }: Pick<Standing, "mu" | "sigma">): number {
  return Math.round(START_RATING + POINTS_PER_ORDINAL * ordinal({ mu, sigma }));
}

/** A winner's rating has fallen, or a loser's has risen. */
export function isBackwards(winner: number | null, seat: number, change: number): boolean {
  return winner !== null && (seat === winner ? change < 0 : change > 0);
}

/**
 * By seat. Saving a match and computing ratings again both use this, so they agree to the last bit. In a very uneven
 * match the change in uncertainty can outweigh the result, and that player's skill then stays as it was.
 */
export function standingsAfter(
  before: readonly Standing[],
  { winner, unrated }: LedgerVerdict,
  mayGoBackwards = false,
): readonly Standing[] {
  // Even as a draw, affection would shrink both uncertainties and so raise both ratings.
  if (unrated === "affection") return before.map((player) => ({ ...player, affections: player.affections + 1 }));
  if (unrated) return before;
  const teams = rate(
    before.map(({ mu, sigma }) => [{ mu, sigma }]),
    { rank: before.map((_, seat) => (seat === winner ? 1 : 2)) },
  );
  return before.map(({ matches, wins, affections, ...old }, seat) => {
    const skill = teams[seat]![0]!;
    const stays = !mayGoBackwards && isBackwards(winner, seat, pointsOf(skill) - pointsOf(old));
    const { mu, sigma } = stays ? old : skill;
    const won = seat === winner;
    return { mu, sigma, rating: pointsOf({ mu, sigma }), matches: matches + 1, wins: wins + +won, affections };
  });
}
