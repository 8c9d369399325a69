import { randomBytes } from "node:crypto";
import { sql, type Selectable } from "kysely";
import type { ListedReplay, RecordedSeat, ReplayList } from "../../shared/protocol/records.ts";
import { effectWithoutEntry, enterInLedger, findInLedger } from "./ledger.ts";
import type { MatchResult, Page, RatingStep, SavedResult, StampedResult } from "./records.ts";
import { isTakenOver } from "./rooms.ts";
import type { Database, Tables } from "./tables.ts";

/** Too long to guess, which is all that keeps a private match's replay private. */
const ID = /^[0-9a-f]{24}$/;

const LISTED_COLUMNS = [
  "id",
  "match_id",
  "mode",
  "ending",
  "seconds",
  "seats",
  "ratings",
  "played_at",
  "replay_bytes",
] as const;

export function stamp(result: MatchResult, playedAt: number): StampedResult {
  return { ...result, id: result.id ?? randomBytes(12).toString("hex"), playedAt };
}

/**
 * Stores the result, its replay and its effect on ratings in one transaction. Safe to repeat: a later try finds the
 * row, or the ledger's entry if retention has taken that, and a simultaneous one fails on a key and is rolled back.
 * A match's ending replaces the unfinished result that another process made of an older checkpoint.
 * With `isFinal`, it is stored even while that process plays on, and the room is taken from it to be resumed as finished.
 */
export function insertResult(db: Database, result: StampedResult, isFinal = false): Promise<SavedResult> {
  return db.transaction().execute(async (transaction) => {
    const { id, matchId, epoch } = result;
    const isStale = epoch !== undefined && (await isTakenOver(transaction, matchId, id, epoch));
    const stored = await transaction
      .selectFrom("results")
      .select(["ratings", "ending"])
      .where("id", "=", id)
      .executeTakeFirst();
    const entered = await findInLedger(transaction, id);
    if (entered) return { replayId: id, ...entered };
    const isEnded = result.ending !== "none";
    if (stored?.ending === "none" && isEnded) await transaction.deleteFrom("results").where("id", "=", id).execute();
    else if (stored) return { replayId: id, ...effectWithoutEntry(result, JSON.parse(stored.ratings) as RatingStep[]) };
    else if (isStale && !isFinal) return { replayId: id, ratings: [], ...(isEnded && { isOvertaken: true }) };
    if (isStale) await transaction.updateTable("rooms").set({ owner: null }).where("id", "=", matchId).execute();

    const effect = await enterInLedger(transaction, result);
    const seats = result.seats.map(({ name, kind, won, roundsWon }): RecordedSeat => ({ name, kind, won, roundsWon }));
    await transaction
      .insertInto("results")
      .values({
        id,
        match_id: result.matchId,
        mode: result.mode,
        ending: result.ending,
        seconds: result.seconds,
        listed: +result.listed,
        seats: JSON.stringify(seats),
        ratings: JSON.stringify(effect.ratings),
        played_at: result.playedAt,
        replay_bytes: result.replay.length,
        replay: result.replay,
      })
      .execute();
    return { replayId: id, ...effect };
  });
}

export async function listReplays(db: Database, { offset, limit }: Page): Promise<ReplayList> {
  const rows = await db
    .selectFrom("results")
    .select(LISTED_COLUMNS)
    // Spelled as in the index `listed_results`, which a bound parameter would not match.
    .where(sql<boolean>`listed = 1`)
    .orderBy("played_at", "desc")
    .orderBy("id", "desc")
    .limit(limit + 1)
    .offset(offset)
    .execute();
  return { replays: rows.slice(0, limit).map(listedReplayOf), more: rows.length > limit };
}

/** Public or private. */
export async function describeReplay(db: Database, id: string): Promise<ListedReplay | undefined> {
  if (!ID.test(id)) return undefined;
  const row = await db.selectFrom("results").select(LISTED_COLUMNS).where("id", "=", id).executeTakeFirst();
  return row && listedReplayOf(row);
}

function listedReplayOf(row: Pick<Selectable<Tables["results"]>, (typeof LISTED_COLUMNS)[number]>): ListedReplay {
  return {
    id: row.id,
    matchId: row.match_id,
    mode: row.mode,
    ending: row.ending,
    seconds: row.seconds,
    rated: row.ratings !== "[]",
    seats: JSON.parse(row.seats) as RecordedSeat[],
    playedAt: row.played_at,
    bytes: row.replay_bytes,
  };
}

export async function readReplay(db: Database, id: string): Promise<Uint8Array | undefined> {
  if (!ID.test(id)) return undefined;
  const row = await db.selectFrom("results").select("replay").where("id", "=", id).executeTakeFirst();
  // libsql gives an ArrayBuffer, and pg a Buffer.
  return row && new Uint8Array(row.replay);
}
