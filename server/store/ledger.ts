import { RATED_MATCHES_A_DAY } from "../../shared/protocol/records.ts";
import type { RatingEffect, ResultSeat, StampedResult } from "./records.ts";
import { NEWCOMER, standingsAfter, type LedgerVerdict, type Standing } from "./standing.ts";
import type { Database, Tables } from "./tables.ts";

const DAY_MS = 86_400_000;
const SAME_GUEST: RatingEffect = { ratings: [], unrated: "sameGuest" };

export const STANDING_COLUMNS = ["mu", "sigma", "rating", "matches", "wins", "affections"] as const;
export const POINT_COLUMNS = ["before_0", "after_0", "before_1", "after_1"] as const;

type LedgerPoints = Pick<Tables["ledger"], (typeof POINT_COLUMNS)[number]>;

interface Contender {
  readonly id: string;
  readonly name: string;
}

/** Call inside a transaction, once for a result. Enters a duel between two guests, and updates their standings. */
export async function enterInLedger(db: Database, result: StampedResult): Promise<RatingEffect> {
  const pair = pairOf(result);
  if (!pair) return { ratings: [] };
  const [first, second] = pair;
  if (first.id === second.id) return SAME_GUEST;

  // Holding both rows makes the pair's count exact, and gives each player's entries their positions in the order applied.
  const before = await lockPlayers(db, pair);
  const verdict = await judge(db, result, [first.id, second.id]);
  const after = standingsAfter(before, verdict);
  for (const [seat, { id }] of pair.entries()) {
    await db.updateTable("players").set(after[seat]!).where("id", "=", id).execute();
  }
  const entry = { ...verdict, ...ledgerPoints(before, after) };
  const guests = { guest_0: first.id, name_0: first.name, guest_1: second.id, name_1: second.name };
  await db
    .insertInto("ledger")
    .values({ result_id: result.id, played_at: result.playedAt, ...guests, ...entry })
    .execute();
  return effectOf(entry);
}

/** What `enterInLedger` did with this result, if it made an entry. */
export async function findInLedger(db: Database, resultId: string): Promise<RatingEffect | undefined> {
  const entry = await db.selectFrom("ledger").selectAll().where("result_id", "=", resultId).executeTakeFirst();
  return entry && effectOf(entry);
}

/** For a stored result with no entry: it needed none, or was stored before there was a ledger. */
export function effectWithoutEntry(result: StampedResult, ratings: RatingEffect["ratings"]): RatingEffect {
  const pair = pairOf(result);
  return pair && pair[0].id === pair[1].id ? SAME_GUEST : { ratings };
}

export function ledgerPoints(before: readonly Standing[], after: readonly Standing[]): LedgerPoints {
  return {
    before_0: before[0]!.rating,
    after_0: after[0]!.rating,
    before_1: before[1]!.rating,
    after_1: after[1]!.rating,
  };
}

function effectOf({ unrated, before_0, after_0, before_1, after_1 }: LedgerVerdict & LedgerPoints): RatingEffect {
  const ratings = [
    { before: before_0, after: after_0 },
    { before: before_1, after: after_1 },
  ];
  return unrated ? { ratings: [], unrated } : { ratings };
}

function pairOf({ rated, seats }: StampedResult): readonly [Contender, Contender] | undefined {
  const [first, second] = seats.map(contenderOf);
  return rated && first && second && seats.length === 2 ? [first, second] : undefined;
}

function contenderOf({ guestId, name }: ResultSeat): Contender | undefined {
  // The one character that PostgreSQL's text cannot hold.
  return guestId === undefined ? undefined : { id: guestId, name: name.replaceAll("\0", "") };
}

/** Adds or renames the players, which holds their rows until the transaction ends. */
async function lockPlayers(db: Database, players: readonly Contender[]): Promise<Standing[]> {
  const standings: Standing[] = [];
  // Rows are locked in one order everywhere, so two processes cannot deadlock.
  for (const player of players.toSorted((a, b) => (a.id < b.id ? -1 : 1))) {
    standings[players.indexOf(player)] = await db
      .insertInto("players")
      .values({ ...player, ...NEWCOMER })
      .onConflict((conflict) => conflict.column("id").doUpdateSet({ name: player.name }))
      .returning(STANDING_COLUMNS)
      .executeTakeFirstOrThrow();
  }
  return standings;
}

async function judge(db: Database, result: StampedResult, pair: readonly string[]): Promise<LedgerVerdict> {
  if (result.ending === "affection") return { winner: null, unrated: "affection" };
  const [firstWon, secondWon] = result.seats.map(({ won }) => won);
  const winner = firstWon === secondWon ? null : firstWon ? 0 : 1;
  return { winner, unrated: (await exceedsPairLimit(db, pair, result.playedAt)) ? "pairLimit" : null };
}

/** Looks a day ahead as well as back, since a result that waited out an outage is stored after later ones. */
async function exceedsPairLimit(db: Database, pair: readonly string[], playedAt: number): Promise<boolean> {
  const rows = await db
    .selectFrom("ledger")
    .select("played_at")
    .where("guest_0", "in", pair)
    .where("guest_1", "in", pair)
    .where("played_at", ">", playedAt - DAY_MS)
    .where("played_at", "<", playedAt + DAY_MS)
    .where("unrated", "is", null)
    .execute();
  const times = [playedAt, ...rows.map((row) => row.played_at)].toSorted((a, b) => a - b);
  return times.slice(RATED_MATCHES_A_DAY).some((time, index) => time - times[index]! < DAY_MS);
}
