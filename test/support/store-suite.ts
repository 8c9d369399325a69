import { randomBytes } from "node:crypto";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sql } from "kysely";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { openDatabase } from "../../server/store/database.ts";
import { MAX_WAITING } from "../../server/store/outbox.ts";
import { START_RATING } from "../../server/store/standing.ts";
import type { MatchResult } from "../../server/store/records.ts";
import { insertResult, stamp } from "../../server/store/results.ts";
import { deleteBeyond } from "../../server/store/retention.ts";
import { openStore, type Store, type StoreOptions } from "../../server/store/store.ts";
import type { Database, DatabaseKind } from "../../server/store/tables.ts";

export const FIXTURES = join(import.meta.dirname, "../fixtures");
export const FIRST_PAGE = { offset: 0, limit: 20 };
export const DAY_MS = 86_400_000;

export interface StorePlace {
  readonly dataDir: string;
  readonly databaseUrl: string | undefined;
}

/** What the suite needs to know of a kind of database. */
export interface Backend {
  readonly engine: DatabaseKind;
  /** The URL of a new, empty database; undefined for SQLite. */
  create(): Promise<string | undefined>;
  /** Runs SQL as an administrator would, past the store. */
  run(place: StorePlace, script: string): Promise<unknown>;
  /** All that the database holds. */
  contents(place: StorePlace): Promise<unknown>;
  /** Makes every write fail, until the returned function is called. */
  fail(place: StorePlace): Promise<() => Promise<void>>;
}

export function duel(changes: Partial<MatchResult> = {}): MatchResult {
  return {
    matchId: "match",
    mode: "duel",
    listed: true,
    rated: false,
    ending: "victory",
    seconds: 61.5,
    seats: [
      { name: "Twiga", kind: "human", won: true, roundsWon: 2 },
      { name: "Hard bot", kind: "bot:hard", won: false, roundsWon: 1 },
    ],
    replay: new Uint8Array(randomBytes(1000)),
    ...changes,
  };
}

/** Each guest's id is also its name. */
export function ratedDuel(winner: string, loser: string): MatchResult {
  const seat = (name: string, won: boolean) => ({ name, guestId: name, kind: "human", won, roundsWon: 0 }) as const;
  return duel({ rated: true, seats: [seat(winner, true), seat(loser, false)] });
}

/** An empty database for one test. Each `open` is a process's store, closed when the test ends. */
export async function freshDatabase(backend: Backend) {
  const place = { dataDir: mkdtempSync(join(tmpdir(), "necking-store-")), databaseUrl: await backend.create() };
  const troubles: string[] = [];
  const stores: Store[] = [];
  const clock = { now: Date.UTC(2027, 0, 1) };
  onTestFinished(async () => {
    await Promise.all(stores.map((store) => store.close(0)));
    rmSync(place.dataDir, { recursive: true });
  });

  async function open(options: Partial<StoreOptions> = {}): Promise<Store> {
    const onError = (error: Error) => void troubles.push(error.message);
    const store = await openStore({
      ...place,
      replayDays: 0,
      replayMegabytes: 0,
      onError,
      now: () => clock.now++,
      ...options,
    });
    stores.push(store);
    return store;
  }

  async function withDatabase<Result>(use: (db: Database) => Promise<Result>): Promise<Result> {
    const db = await openDatabase(place.dataDir, place.databaseUrl);
    return use(db).finally(() => db.destroy());
  }

  return { place, troubles, clock, open, withDatabase };
}

type Fresh = Awaited<ReturnType<typeof freshDatabase>>;

/** Declares the tests that every kind of database must pass. */
export function storeSuite(backend: Backend): void {
  let place: StorePlace;
  let troubles: string[];
  let clock: Fresh["clock"];
  let open: Fresh["open"];
  let withDatabase: Fresh["withDatabase"];

  beforeEach(async () => void ({ place, troubles, clock, open, withDatabase } = await freshDatabase(backend)));

  const listedMatches = async (store: Store, page = FIRST_PAGE) =>
    (await store.listReplays(page)).replays.map(({ matchId }) => matchId);
  const spooled = () => readdirSync(join(place.dataDir, "unsaved"));
  const troubleIsReported = () => expect.poll(() => troubles[0], { timeout: 30_000 }).toMatch(/Cannot store .*: \w+/);

  test("a saved result and its replay are there after a restart", async () => {
    const result = duel({ replay: new Uint8Array(randomBytes(2_000_000)) });
    const before = await open();
    const playedAt = clock.now;
    const { replayId } = await before.saveResult(result);
    await before.close(0);

    const after = await open();
    const { matchId, mode, ending, seconds, seats } = result;
    expect(await after.listReplays(FIRST_PAGE)).toEqual({
      replays: [{ id: replayId, matchId, mode, ending, seconds, seats, rated: false, playedAt, bytes: 2_000_000 }],
      more: false,
    });
    expect(Buffer.compare((await after.readReplay(replayId))!, result.replay)).toBe(0);
    expect(troubles).toEqual([]);
  });

  test("replays come newest first in pages, and a private one only by its id", async () => {
    const store = await open();
    for (const matchId of ["a", "b", "c"]) await store.saveResult(duel({ matchId }));
    const { replayId } = await store.saveResult(duel({ matchId: "private", listed: false }));

    expect(await listedMatches(store, { offset: 0, limit: 2 })).toEqual(["c", "b"]);
    expect(await listedMatches(store, { offset: 2, limit: 2 })).toEqual(["a"]);
    expect((await store.listReplays({ offset: 0, limit: 2 })).more).toBe(true);
    expect((await store.listReplays({ offset: 1, limit: 2 })).more).toBe(false);
    expect(await store.readReplay(replayId)).toHaveLength(1000);
    for (const id of ["0".repeat(24), "", "\0", "' or 1=1 --"]) expect(await store.readReplay(id)).toBeUndefined();
  });

  test("ratings follow wins, and the leaderboard ranks by them", async () => {
    const store = await open();
    const first = await store.saveResult(ratedDuel("ana", "bo"));
    expect(first.ratings.map(({ before }) => before)).toEqual([START_RATING, START_RATING]);
    expect(first.ratings.map(({ after }) => after)).toEqual([1138, 927]);
    const second = await store.saveResult(ratedDuel("ana", "cy"));
    expect(second.ratings[0]!.before).toBe(first.ratings[0]!.after);

    expect(await store.ratingOf("ana")).toBe(second.ratings[0]!.after);
    expect(await store.ratingOf("stranger")).toBe(START_RATING);
    expect(await store.leaderboard({ offset: 0, limit: 1 })).toEqual({
      players: [{ rank: 1, name: "ana", rating: second.ratings[0]!.after, matches: 2, wins: 2, affections: 0 }],
      more: true,
    });
    expect(await store.leaderboard({ offset: 1, limit: 2 })).toMatchObject({
      players: [
        { rank: 2, name: "cy", wins: 0 },
        { rank: 3, name: "bo", wins: 0 },
      ],
      more: false,
    });
  });

  test("two tabs of one guest, a bot's match and an unrated match change no rating", async () => {
    const store = await open();
    const againstBot = duel({ rated: true, seats: [ratedDuel("ana", "bo").seats[0]!, duel().seats[1]!] });
    for (const result of [ratedDuel("ana", "ana"), againstBot, { ...ratedDuel("a", "b"), rated: false }]) {
      expect((await store.saveResult(result)).ratings).toEqual([]);
    }
    expect((await store.leaderboard(FIRST_PAGE)).players).toEqual([]);
  });

  test("names in any script stay text, and a guest's id is never listed", async () => {
    const store = await open();
    const names = ["'); drop table players; --", "麒麟 زرافة 🦒\0"];
    const result = ratedDuel("secret-id-1", "secret-id-2");
    await store.saveResult({ ...result, seats: result.seats.map((seat, index) => ({ ...seat, name: names[index]! })) });

    const [list, board] = [await store.listReplays(FIRST_PAGE), await store.leaderboard(FIRST_PAGE)];
    expect(list.replays[0]!.seats.map(({ name }) => name)).toEqual(names);
    expect(board.players.map(({ name }) => name)).toEqual([names[0], "麒麟 زرافة 🦒"]);
    expect(JSON.stringify([list, board])).not.toContain("secret-id");
  });

  test("a result whose commit went unheard is not stored or rated again", async () => {
    const result = stamp(ratedDuel("ana", "bo"), clock.now);
    const [first, again] = await withDatabase(async (db) => [
      await insertResult(db, result),
      await insertResult(db, result),
    ]);
    const store = await open();
    expect(again).toEqual(first);
    expect(await listedMatches(store)).toHaveLength(1);
    expect((await store.leaderboard(FIRST_PAGE)).players.map(({ matches }) => matches)).toEqual([1, 1]);
  });

  test("processes that start together share guests, and lose none of each other's ratings", async () => {
    const [one, two] = await Promise.all([open(), open()]);
    const secret = one.issueGuest();
    expect(one.identifyGuest(secret)).toBeTypeOf("string");
    expect(two.identifyGuest(secret)).toBe(one.identifyGuest(secret));

    const rounds = Array.from({ length: 10 }, () => {
      clock.now += DAY_MS;
      return [one.saveResult(ratedDuel("a", "b")), two.saveResult(ratedDuel("b", "a"))];
    });
    await Promise.all(rounds.flat());
    const { players } = await one.leaderboard(FIRST_PAGE);
    expect(players).toMatchObject([
      { matches: 20, wins: 10 },
      { matches: 20, wins: 10 },
    ]);
  });

  test("a secret that this server did not issue identifies nobody", async () => {
    const store = await open();
    const [version, id] = store.issueGuest().split(".");
    const signature = store.issueGuest().split(".")[2];
    for (const forged of ["", id!, `${version}.${id}.${signature}`, `${version}.${id}.${"é".repeat(43)}`]) {
      expect(store.identifyGuest(forged)).toBeUndefined();
    }
  });

  test("an outage is reported, and results are stored once it ends", async () => {
    const store = await open();
    const mend = await backend.fail(place);
    const saving = [store.saveResult(ratedDuel("ana", "bo")), store.saveResult(duel())];
    await troubleIsReported();
    expect(store.unsaved).toBe(2);
    expect(store.identifyGuest(store.issueGuest())).toBeTypeOf("string");

    await mend();
    await Promise.all(saving);
    expect(store.unsaved).toBe(0);
    expect(await listedMatches(store)).toHaveLength(2);
    await expect.poll(spooled, { timeout: 30_000 }).toEqual([]);
  });

  test("results that a shutdown or a long outage leaves unsaved are stored at the next start", async () => {
    const before = await open();
    const mend = await backend.fail(place);
    const saving = Array.from({ length: MAX_WAITING + 1 }, () => before.saveResult(duel()).catch(String));
    expect(await saving.at(-1)).toMatch(/waits on disk/);
    await before.close(0);
    for (const outcome of await Promise.all(saving)) expect(outcome).toMatch(/waits on disk/);

    await mend();
    expect(await listedMatches(await open(), { offset: 0, limit: 500 })).toHaveLength(MAX_WAITING + 1);
    expect(spooled()).toEqual([]);
  });

  test("retention removes the oldest replays by age and by size, and keeps the ratings", async () => {
    const store = await open();
    for (const matchId of ["a", "b", "c", "d"]) {
      await store.saveResult({ ...ratedDuel("ana", "bo"), matchId });
      clock.now += 10 * DAY_MS;
    }
    expect(await listedMatches(await open())).toEqual(["d", "c", "b", "a"]);
    expect(await listedMatches(await open({ replayDays: 35 }))).toEqual(["d", "c", "b"]);
    expect(await listedMatches(await open({ replayMegabytes: 0.0025 }))).toEqual(["d", "c"]);
    expect((await store.leaderboard(FIRST_PAGE)).players[0]).toMatchObject({ name: "ana", wins: 4 });
  });

  test("a database from a newer version is refused untouched", async () => {
    await withDatabase((db) => sql`insert into necking_migrations values ('9999-future', '2099-01-01')`.execute(db));
    const before = await backend.contents(place);
    await expect(open()).rejects.toThrow(/^Cannot use the database at .*: a newer version of Necking .*9999-future.*$/);
    expect(await backend.contents(place)).toEqual(before);
  });

  test("a migration that fails halfway leaves nothing behind", async () => {
    await backend.run(place, "create table results (mine text)");
    await expect(open()).rejects.toThrow(/results.* already exists/);
    await backend.run(place, "drop table results");
    expect(await listedMatches(await open())).toEqual([]);
  });

  test("a database and an unsaved result of version 1 still open", async () => {
    await backend.run(place, readFileSync(join(FIXTURES, `store-v1.${backend.engine}.sql`), "utf8"));
    mkdirSync(join(place.dataDir, "unsaved"));
    cpSync(join(FIXTURES, "unsaved-v1.json"), join(place.dataDir, "unsaved", `${"b".repeat(24)}.v1.json`));
    writeFileSync(join(place.dataDir, "unsaved", "scribble.v1.json"), "{");

    const store = await open();
    expect(await listedMatches(store)).toEqual(["unsaved", "stored"]);
    expect(await store.readReplay("a".repeat(24))).toEqual(Uint8Array.of(1, 2, 3));
    expect(await store.readReplay("b".repeat(24))).toEqual(Uint8Array.of(4, 5, 6));
    const guestId = store.identifyGuest("g1.duz5lCGMfEOrQt4Y4_ODgA.7a6mpTeE0_s7Gs2nj8FvHi1JVJuls9yavhYt9BMOnbs");
    expect(await store.ratingOf(guestId!)).toBe(1138);
    expect(troubles).toEqual([expect.stringContaining("scribble")]);
    expect(spooled()).toEqual(["scribble.v1.json"]);
  });

  test("retention of a large store goes in small steps, and keeps exactly the newest that fit", async () => {
    await (await open()).close(0);
    const numbers = "with recursive n(i) as (select 1 union all select i + 1 from n where i < 5000)";
    // Three results share each moment.
    const row = "cast(10000 + i as text), 'm', 'duel', 'draw', 1, 1, '[]', '[]', i / 3, 10, '00'";
    await backend.run(place, `insert into results ${numbers} select ${row} from n`);
    await withDatabase(async (db) => {
      let steps = 0;
      await deleteBeyond(
        db.withPlugin({ transformQuery: ({ node }) => node, transformResult: async ({ result }) => (steps++, result) }),
        45_005,
      );
      const left = await db.selectFrom("results").select("id").orderBy("id").execute();
      expect([left.length, left[0]!.id, steps > 10]).toEqual([4500, "10501", true]);
    });
  });

  test("a host's acts and players' reports are kept, and players are found by name or id", async () => {
    const store = await open();
    const { moderation } = store;
    await moderation.record({ verb: "ban", subject: "guest:x", until: 2e12 });
    for (const reporter of ["a", "a", "b"]) await moderation.report("100% 麒麟", reporter);
    await store.saveResult(ratedDuel("100% Ann", "1000 Bens"));
    expect(await moderation.actsAfter(0, [], 9)).toMatchObject([{ verb: "ban", until: 2e12 }]);
    expect([await moderation.actsAfter(1, [], 9), await moderation.actsAfter(5, [1, 2], 9)]).toMatchObject([
      [],
      [{ position: 1 }],
    ]);
    expect(await moderation.reports()).toMatchObject([{ name: "100% 麒麟", reporters: 2 }]);
    const found = await moderation.players((name) => name.includes("%"));
    expect([found, await moderation.playersWith([found[0]!.id])]).toMatchObject([[{ name: "100% Ann" }], found]);
  });

  test("a database of version 4 still opens, with its acts and reports", async () => {
    await backend.run(place, readFileSync(join(FIXTURES, `store-v4.${backend.engine}.sql`), "utf8"));
    const store = await open();
    expect(await listedMatches(store)).toEqual(["revenge", "stored"]);
    expect(await store.moderation.latestActs()).toMatchObject([{ verb: "ban", subject: "guest:rival", until: 4e12 }]);
    expect(await store.moderation.reports()).toMatchObject([{ name: "Twiga", reporters: 1 }]);
  });

  test("a database of version 3 still opens, with its ledger, dodges and rooms", async () => {
    await backend.run(place, readFileSync(join(FIXTURES, `store-v3.${backend.engine}.sql`), "utf8"));
    const store = await open();
    expect(await listedMatches(store)).toEqual(["revenge", "stored"]);
    const recent = [{ rival: "Twiga", outcome: "win", before: 927, after: 1078, replayId: "c".repeat(24) }];
    expect(await store.profileOf("rival")).toMatchObject({ rank: 1, rating: 1078, matches: 2, recent });
    expect(await store.recomputeRatings()).toEqual({ entries: 1, struck: 0, players: 2, changed: 0 });
    expect(await store.dodgeWaitOf("rival")).toBe(30);
    await store.rooms.dismiss({ id: "process" });
    const claimed = await store.rooms.claim("room", { id: "next process", host: "host", pid: 2 });
    expect(claimed).toMatchObject({ epoch: 2, data: "{}", parts: new Map([[0, Uint8Array.of(1, 2)]]) });
  });
}
