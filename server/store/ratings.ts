import { ordinal, rate, rating, type Rating } from "openskill";
import type { Leaderboard } from "../../shared/protocol/records.ts";
import type { MatchResult, Page, RatingStep } from "./records.ts";
import type { Database } from "./tables.ts";

export const START_RATING = 1000;
const POINTS_PER_ORDINAL = 40;

/** The skill that a player almost surely has, so one lucky match does not top the leaderboard. */
function pointsOf(skill: Rating): number {
  return Math.round(START_RATING + POINTS_PER_ORDINAL * ordinal(skill));
}

function isRated({ rated, seats }: MatchResult): boolean {
  const guests = new Set(seats.map((seat) => seat.guestId));
  return rated && !guests.has(undefined) && guests.size === seats.length;
}

/** Call inside a transaction. Affection has two winners. It is rated as a draw, so it favours the lower rated. */
export async function applyRatings(db: Database, result: MatchResult): Promise<RatingStep[]> {
  if (!isRated(result)) return [];
  const players = result.seats.map(({ guestId, name, won }) => ({ id: guestId!, name, won, skill: rating() }));
  // Rows are locked in one order everywhere, so two processes cannot deadlock.
  for (const player of players.toSorted((a, b) => (a.id < b.id ? -1 : 1))) {
    player.skill = await lockPlayer(db, player.id, player.name);
  }
  const teams = rate(
    players.map(({ skill }) => [skill]),
    { rank: players.map(({ won }) => (won ? 1 : 2)) },
  );
  const steps: RatingStep[] = [];
  for (const [seat, { id, won, skill }] of players.entries()) {
    const { mu, sigma } = teams[seat]![0]!;
    const after = pointsOf({ mu, sigma });
    await db
      .updateTable("players")
      .set((row) => ({ mu, sigma, rating: after, matches: row("matches", "+", 1), wins: row("wins", "+", +won) }))
      .where("id", "=", id)
      .execute();
    steps.push({ before: pointsOf(skill), after });
  }
  return steps;
}

/** Adds or renames the player, which holds the row until the transaction ends. */
function lockPlayer(db: Database, id: string, givenName: string): Promise<Rating> {
  // The one character that PostgreSQL's text cannot hold.
  const name = givenName.replaceAll("\0", "");
  const { mu, sigma } = rating();
  return db
    .insertInto("players")
    .values({ id, name, mu, sigma, rating: START_RATING, matches: 0, wins: 0 })
    .onConflict((conflict) => conflict.column("id").doUpdateSet({ name }))
    .returning(["mu", "sigma"])
    .executeTakeFirstOrThrow();
}

export async function ratingOf(db: Database, guestId: string): Promise<number> {
  const row = await db.selectFrom("players").select("rating").where("id", "=", guestId).executeTakeFirst();
  return row?.rating ?? START_RATING;
}

export async function leaderboard(db: Database, { offset, limit }: Page): Promise<Leaderboard> {
  const rows = await db
    .selectFrom("players")
    .select(["name", "rating", "matches", "wins"])
    .orderBy("rating", "desc")
    .orderBy("id")
    .limit(limit + 1)
    .offset(offset)
    .execute();
  const players = rows.slice(0, limit).map((row, index) => ({ rank: offset + index + 1, ...row }));
  return { players, more: rows.length > limit };
}
