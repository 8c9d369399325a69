import { sql } from "kysely";
import type { Leaderboard, Profile, RecentMatch } from "../../shared/protocol/records.ts";
import type { Page } from "./records.ts";
import { START_RATING } from "./standing.ts";
import type { Database } from "./tables.ts";

const RECENT_MATCHES = 10;
const SHOWN_COLUMNS = ["rating", "matches", "wins", "affections"] as const;

/** Spelled as in the index `ranked_players`, which a bound parameter would not match. */
const IS_RANKED = sql<boolean>`matches > 0`;

export const NEWCOMER_PROFILE: Profile = {
  rank: null,
  rating: START_RATING,
  matches: 0,
  wins: 0,
  affections: 0,
  recent: [],
};

export async function ratingOf(db: Database, guestId: string): Promise<number> {
  const row = await db.selectFrom("players").select("rating").where("id", "=", guestId).executeTakeFirst();
  return row?.rating ?? START_RATING;
}

export async function leaderboard(db: Database, { offset, limit }: Page): Promise<Leaderboard> {
  const rows = await db
    .selectFrom("players")
    .select(["name", ...SHOWN_COLUMNS])
    .where(IS_RANKED)
    .orderBy("rating", "desc")
    .orderBy("id")
    .limit(limit + 1)
    .offset(offset)
    .execute();
  const players = rows.slice(0, limit).map((row, index) => ({ rank: offset + index + 1, ...row }));
  return { players, more: rows.length > limit };
}

export async function profileOf(db: Database, guestId: string): Promise<Profile> {
  const player = await db.selectFrom("players").select(SHOWN_COLUMNS).where("id", "=", guestId).executeTakeFirst();
  if (!player) return NEWCOMER_PROFILE;
  const rank = player.matches > 0 ? await rankOf(db, guestId, player.rating) : null;
  return { rank, ...player, recent: await recentMatches(db, guestId) };
}

/** The place on the leaderboard. Two counts, because each is one range of the index and their `or` is not. */
async function rankOf(db: Database, guestId: string, rating: number): Promise<number> {
  const ranked = db.selectFrom("players").select(db.fn.countAll<number>().as("count")).where(IS_RANKED);
  const counts = await ranked
    .where("rating", ">", rating)
    .unionAll(ranked.where("rating", "=", rating).where("id", "<", guestId))
    .execute();
  return counts.reduce((rank, { count }) => rank + count, 1);
}

async function recentMatches(db: Database, guestId: string): Promise<RecentMatch[]> {
  const found = [...(await latestInSeat(db, guestId, 0)), ...(await latestInSeat(db, guestId, 1))];
  return found.toSorted((a, b) => b.playedAt - a.playedAt).slice(0, RECENT_MATCHES);
}

async function latestInSeat(db: Database, guestId: string, seat: 0 | 1): Promise<RecentMatch[]> {
  const rows = await db
    .selectFrom("ledger")
    .leftJoin("results", "results.id", "ledger.result_id")
    .selectAll("ledger")
    .select("results.id as replayId")
    .where(`guest_${seat}`, "=", guestId)
    .where("struck", "=", 0)
    .orderBy("ledger.played_at", "desc")
    .limit(RECENT_MATCHES)
    .execute();
  return rows.map(({ winner, unrated, replayId, ...row }) => ({
    playedAt: row.played_at,
    rival: seat === 0 ? row.name_1 : row.name_0,
    outcome: unrated === "affection" ? unrated : winner === null ? "draw" : winner === seat ? "win" : "loss",
    before: row[`before_${seat}`],
    after: row[`after_${seat}`],
    ...(unrated && { unrated }),
    ...(replayId && { replayId }),
  }));
}
