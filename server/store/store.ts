import { setTimeout as sleep } from "node:timers/promises";
import type { Leaderboard, ListedReplay, Profile, ReplayList } from "../../shared/protocol/records.ts";
import { within } from "../base/timeout.ts";
import { failureAt, openDatabase, type StorePlace } from "./database.ts";
import { deleteOldDodges, dodgeWaitOf, insertDodge } from "./dodges.ts";
import { keepFolderPrivate } from "./folder.ts";
import { identifyGuest, issueGuest, loadGuestKey, pseudonymOf } from "./guests.ts";
import { Probe, type StoreHealth } from "./health.ts";
import { HeldFolder } from "./held-folder.ts";
import { ModerationTables } from "./moderation.ts";
import { Outbox, type Report } from "./outbox.ts";
import { leaderboard, profileOf, ratingOf } from "./ratings.ts";
import { recomputeRatings } from "./recompute.ts";
import type { MatchResult, Page, Recomputation, SavedResult, StampedResult } from "./records.ts";
import { describeReplay, insertResult, listReplays, readReplay, stamp } from "./results.ts";
import { deleteBeyond, deletePlayedBefore } from "./retention.ts";
import { RoomTable } from "./rooms.ts";
import { Spool } from "./spool.ts";
import { setStruck, strikesInForce } from "./strike.ts";
import type { Database } from "./tables.ts";
import { UnsavedRooms } from "./unsaved-rooms.ts";

const DAY_MS = 86_400_000;
const LOOK_EVERY_MS = 2000;
const CLEAN_UP_EVERY_MS = 600_000;
/** A longer first clean-up goes on behind the start. */
const FIRST_CLEAN_UP_MS = 1500;

export interface StoreOptions extends StorePlace {
  /** A server takes its SQLite folder for itself, watches it and the database, and goes on storing what waits there. */
  readonly isServer?: boolean;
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
   * closes first or too many results are waiting; the result then waits on disk, and is stored later. If it takes
   * long, `onDelayed` is called once the result is on disk.
   */
  saveResult(result: MatchResult, onDelayed?: () => void): Promise<SavedResult>;
  /** How many results `saveResult` is still trying to store. */
  readonly unsaved: number;
  /** How many it has given up on with no copy on disk. */
  readonly lost: number;
  /** A few seconds old at most. */
  readonly health: StoreHealth;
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
  /** Strikes a guest's rated matches or undoes that, records the act and computes ratings again, all or nothing. */
  strike(guestId: string, isStruck: boolean): Promise<Recomputation>;
  struckGuests(): Promise<string[]>;
  /** Counts against a paired guest who backed out before the first round. Never rejects: an outage forgives it. */
  noteDodge(guestId: string): Promise<void>;
  /** Whole seconds for which recent dodges keep the guest out of the queue; 0 if they do not. */
  dodgeWaitOf(guestId: string): Promise<number>;
  readonly rooms: RoomTable;
  readonly unsavedRooms: UnsavedRooms;
  readonly moderation: ModerationTables;
  /** Stands for an address in the store. Only this database's key links the two. */
  pseudonymOf(address: string): string;
  /** Gives unsaved results `waitMs` to reach the database. */
  close(waitMs: number): Promise<void>;
}

/** Throws one clear line if the database cannot be used. */
export async function openStore(options: StoreOptions): Promise<Store> {
  const { dataDir, replayDays, replayMegabytes, now = Date.now } = options;
  const kind = options.databaseUrl ? "postgres" : "sqlite";
  const { db, guestKey, folder } = await openPlace(options);
  const report: Report = (what, cause) => options.onError(new Error(`${what}: ${String(cause)}`));
  const spool = new Spool(dataDir);
  async function insert(result: StampedResult, isFinal?: boolean): Promise<SavedResult> {
    const saved = await insertResult(db, result, isFinal);
    await folder?.settle();
    return saved;
  }
  const outbox = new Outbox(insert, spool, report);
  const rooms = new RoomTable(db, now);
  const unsavedRooms = new UnsavedRooms(spool, report);
  const probe = new Probe(db, dataDir, (fault) => isClosed || report("The database takes no writes", fault));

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
  await outbox.recover();
  if (options.isServer) await unsavedRooms.recover(rooms);
  await within(FIRST_CLEAN_UP_MS, cleanUp());
  const cleaning = setInterval(() => {
    void cleanUp();
    // Not at the start, which many of them would delay. Nothing finds an expired party meanwhile.
    rooms.deleteExpired().catch((error) => report("Cannot delete expired parties", error));
  }, CLEAN_UP_EVERY_MS).unref();

  async function watch(): Promise<void> {
    for (; !isClosed; await sleep(LOOK_EVERY_MS, undefined, { ref: false })) {
      await folder?.look();
      await probe.run();
      if (probe.fault === undefined) await outbox.recover();
    }
  }
  if (options.isServer) watch().catch((error) => isClosed || report("Cannot watch the store", error));

  return {
    saveResult: (result, onDelayed) => outbox.send(stamp(result, now()), onDelayed),
    get unsaved() {
      return outbox.size;
    },
    get lost() {
      return outbox.lost;
    },
    get health() {
      const fault = probe.fault ?? rooms.fault ?? outbox.fault;
      return { fault, unsaved: outbox.overdue, lost: outbox.lost, disk: probe.disk };
    },
    listReplays: (page) => listReplays(db, page),
    describeReplay: (id) => describeReplay(db, id),
    readReplay: (id) => readReplay(db, id),
    leaderboard: (page) => leaderboard(db, page),
    issueGuest: () => issueGuest(guestKey),
    identifyGuest: (secret) => identifyGuest(guestKey, secret),
    ratingOf: (guestId) => ratingOf(db, guestId),
    profileOf: (guestId) => profileOf(db, guestId),
    recomputeRatings: () => recomputeRatings(db, kind),
    strike: (guestId, isStruck) =>
      recomputeRatings(db, kind, (transaction) => setStruck(transaction, guestId, isStruck, now())),
    struckGuests: async () => [...(await strikesInForce(db)).keys()],
    noteDodge: (guestId) => insertDodge(db, guestId, now()).catch((error) => report("Cannot note a dodge", error)),
    dodgeWaitOf: (guestId) => dodgeWaitOf(db, guestId, now()),
    rooms,
    unsavedRooms,
    moderation: new ModerationTables(db, now),
    pseudonymOf: (address) => pseudonymOf(guestKey, address),
    async close(waitMs) {
      isClosed = true;
      clearInterval(cleaning);
      await outbox.close(waitMs);
      await (folder ? folder.release() : db.destroy());
    },
  };
}

async function openPlace(options: StoreOptions): Promise<{ db: Database; guestKey: string; folder?: HeldFolder }> {
  const { dataDir, databaseUrl, isServer } = options;
  const refuse = (error: unknown): never => {
    throw failureAt(options, error);
  };
  if (databaseUrl) await keepFolderPrivate(dataDir);
  const folder = isServer && !databaseUrl ? await HeldFolder.take(dataDir).catch(refuse) : undefined;
  let db: Database | undefined;
  try {
    db = await openDatabase(dataDir, databaseUrl);
    const guestKey = await loadGuestKey(db).catch(refuse);
    return { db: (await folder?.watch(db).catch(refuse)) ?? db, guestKey, folder };
  } catch (error) {
    await db?.destroy();
    await folder?.release();
    throw error;
  }
}
