import type { Leaderboard, ListedReplay, Profile, ReplayList } from "../../shared/protocol/records.ts";
import { within } from "../base/timeout.ts";
import { openDatabase } from "./database.ts";
import { deleteOldDodges, dodgeWaitOf, insertDodge } from "./dodges.ts";
import { identifyGuest, issueGuest, loadGuestKey, pseudonymOf } from "./guests.ts";
import { ModerationTables } from "./moderation.ts";
import { Outbox, type Report } from "./outbox.ts";
import { leaderboard, profileOf, ratingOf } from "./ratings.ts";
import { recomputeRatings } from "./recompute.ts";
import type { MatchResult, Page, Recomputation, SavedResult } from "./records.ts";
import { describeReplay, insertResult, listReplays, readReplay, stamp } from "./results.ts";
import { deleteBeyond, deletePlayedBefore } from "./retention.ts";
import { RoomTable } from "./rooms.ts";
import { Spool } from "./spool.ts";

const DAY_MS = 86_400_000;
const CLEAN_UP_EVERY_MS = 600_000;
/** A longer first clean-up goes on behind the start. */
const FIRST_CLEAN_UP_MS = 1500;

export interface StoreOptions {
  /** Holds the SQLite file, and results that wait for either database. */
  readonly dataDir: string;
  /** PostgreSQL, in place of SQLite. */
  readonly databaseUrl?: string | undefined;
  /** Retention: the oldest results and replays go once either is exceeded. 0 is no limit. The ledger and ratings stay. */
  readonly replayDays: number;
  readonly replayMegabytes: number;
  /** Called for every failure that no caller is told of. */
  readonly onError: (error: Error) => void;
  /** Milliseconds since 1970. */
  readonly now?: () => number;
}

/** All that outlives a match. Nothing here blocks the calling thread. A query rejects while the database is down. */
export interface Store {
  /**
   * Resolves once result, replay and ratings are committed, however many tries that takes. Rejects only when the store
   * closes first or too many results are waiting; the result then waits on disk, and is stored later.
   */
  saveResult(result: MatchResult): Promise<SavedResult>;
  /** How many results `saveResult` is still trying to store. */
  readonly unsaved: number;
  /** How many it has given up on with no copy on disk. */
  readonly lost: number;
  listReplays(page: Page): Promise<ReplayList>;
  describeReplay(id: string): Promise<ListedReplay | undefined>;
  readReplay(id: string): Promise<Uint8Array | undefined>;
  leaderboard(page: Page): Promise<Leaderboard>;
  /** A new guest's secret. */
  issueGuest(): string;
  /** The guest's id, if this store issued the secret. */
  identifyGuest(secret: string): string | undefined;
  ratingOf(guestId: string): Promise<number>;
  profileOf(guestId: string): Promise<Profile>;
  /** Computes every rating again from the ledger, leaving out the entries that are marked `struck`. Saving waits. */
  recomputeRatings(): Promise<Recomputation>;
  /** Counts against a paired guest who backed out before the first round. Never rejects: an outage forgives it. */
  noteDodge(guestId: string): Promise<void>;
  /** Whole seconds for which recent dodges keep the guest out of the queue; 0 if they do not. */
  dodgeWaitOf(guestId: string): Promise<number>;
  readonly rooms: RoomTable;
  readonly moderation: ModerationTables;
  /** Stands for an address in the store. Only this database's key links the two. */
  pseudonymOf(address: string): string;
  /** Gives unsaved results `waitMs` to reach the database. */
  close(waitMs: number): Promise<void>;
}

/** Throws one clear line if the database cannot be used. */
export async function openStore(options: StoreOptions): Promise<Store> {
  const { dataDir, replayDays, replayMegabytes, now = Date.now } = options;
  const db = await openDatabase(dataDir, options.databaseUrl);
  const guestKey = await loadGuestKey(db).catch(async (error: Error) => {
    await db.destroy();
    throw new Error(`Cannot write to the database: ${error.message}`, { cause: error });
  });
  const report: Report = (what, cause) => options.onError(new Error(`${what}: ${String(cause)}`));
  const outbox = new Outbox((result) => insertResult(db, result), new Spool(dataDir), report);

  const rooms = new RoomTable(db, now);

  let isClosed = false;
  async function cleanUp(): Promise<void> {
    try {
      if (replayDays > 0) await deletePlayedBefore(db, Math.round(now() - replayDays * DAY_MS));
      if (replayMegabytes > 0) await deleteBeyond(db, Math.round(replayMegabytes * 1e6));
      await deleteOldDodges(db, now());
    } catch (error) {
      if (!isClosed) report("Cannot tidy the store", error);
    }
  }
  const recover = (): Promise<void> =>
    outbox.recover().catch((error) => report("Cannot read the unsaved results", error));
  await recover();
  await within(FIRST_CLEAN_UP_MS, cleanUp());
  const cleaning = setInterval(() => {
    void recover().then(cleanUp);
    // Not at the start, which many of them would delay. Nothing finds an expired party meanwhile.
    rooms.deleteExpired().catch((error) => report("Cannot delete expired parties", error));
  }, CLEAN_UP_EVERY_MS).unref();

  return {
    saveResult: (result) => outbox.send(stamp(result, now())),
    get unsaved() {
      return outbox.size;
    },
    get lost() {
      return outbox.lost;
    },
    listReplays: (page) => listReplays(db, page),
    describeReplay: (id) => describeReplay(db, id),
    readReplay: (id) => readReplay(db, id),
    leaderboard: (page) => leaderboard(db, page),
    issueGuest: () => issueGuest(guestKey),
    identifyGuest: (secret) => identifyGuest(guestKey, secret),
    ratingOf: (guestId) => ratingOf(db, guestId),
    profileOf: (guestId) => profileOf(db, guestId),
    recomputeRatings: () => recomputeRatings(db, options.databaseUrl ? "postgres" : "sqlite"),
    noteDodge: (guestId) => insertDodge(db, guestId, now()).catch((error) => report("Cannot note a dodge", error)),
    dodgeWaitOf: (guestId) => dodgeWaitOf(db, guestId, now()),
    rooms,
    moderation: new ModerationTables(db, now),
    pseudonymOf: (address) => pseudonymOf(guestKey, address),
    async close(waitMs) {
      isClosed = true;
      clearInterval(cleaning);
      await outbox.close(waitMs);
      await db.destroy();
    },
  };
}
