import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import type { MatchResult } from "../../server/store/records.ts";
import { insertResult, stamp } from "../../server/store/results.ts";
import { pointsOf } from "../../server/store/standing.ts";
import type { Database } from "../../server/store/tables.ts";
import { DAY_MS, FIRST_PAGE, FIXTURES, freshDatabase, ratedDuel, type Backend } from "./store-suite.ts";

const HOUR_MS = DAY_MS / 24;
const TWIGA = "duz5lCGMfEOrQt4Y4_ODgA";

function level(first: string, second: string, ending: "affection" | "draw"): MatchResult {
  const result = ratedDuel(first, second);
  return { ...result, ending, seats: result.seats.map((seat) => ({ ...seat, won: ending === "affection" })) };
}

const swapSeats = (result: MatchResult) => ({ ...result, seats: result.seats.toReversed() });
const playersOf = (db: Database) => db.selectFrom("players").selectAll().orderBy("id").execute();
const ledgerOf = (db: Database) => db.selectFrom("ledger").selectAll().orderBy("position").execute();

/** The `index`th match of a league of seven, with every outcome and both seatings. */
function leagueMatch(index: number): MatchResult {
  const [first, second] = [`p${index % 7}`, `p${((index % 7) + 1 + (index % 5)) % 7}`];
  if (index % 11 === 0) return level(first, second, index % 2 ? "draw" : "affection");
  return index % 3 ? ratedDuel(first, second) : swapSeats(ratedDuel(first, second));
}

/** Declares the tests of fair ratings that every kind of database must pass. */
export function ratingSuite(backend: Backend): void {
  test("affection is counted apart, moves no rating and puts nobody on the leaderboard", async () => {
    const store = await (await freshDatabase(backend)).open();
    for (let match = 0; match < 4; match++) {
      expect(await store.saveResult(level("ana", "bo", "affection"))).toMatchObject({
        ratings: [],
        unrated: "affection",
      });
    }
    expect(await store.profileOf("bo")).toMatchObject({ rank: null, rating: 1000, matches: 0, wins: 0, affections: 4 });
    expect((await store.leaderboard(FIRST_PAGE)).players).toEqual([]);

    // Those of two newcomers: no uncertainty has shrunk, and none of the day's three is used up.
    await store.saveResult(ratedDuel("ana", "bo"));
    expect((await store.leaderboard(FIRST_PAGE)).players).toEqual([
      { rank: 1, name: "ana", rating: 1138, matches: 1, wins: 1, affections: 4 },
      { rank: 2, name: "bo", rating: 927, matches: 1, wins: 0, affections: 4 },
    ]);
  });

  test("two guests have three rated matches in any 24 hours, whatever the seats and outcomes", async () => {
    const { clock, withDatabase } = await freshDatabase(backend);
    const win = ratedDuel("ana", "bo");
    const matches = [
      [0, win, "rated"],
      [10, ratedDuel("bo", "ana"), "rated"],
      [20, level("ana", "bo", "draw"), "rated"],
      [21, swapSeats(win), "pairLimit"],
      [22, ratedDuel("ana", "cy"), "rated"],
      [23.999, win, "pairLimit"],
      [24, win, "rated"],
      [33, win, "pairLimit"],
      // These waited out an outage. The first would be a fourth from hour 10 to 24, the second in no one day.
      [5, win, "pairLimit"],
      [-5, win, "rated"],
    ] as const;
    await withDatabase(async (db) => {
      for (const [hour, result, verdict] of matches) {
        const before = await playersOf(db);
        const { unrated, ratings } = await insertResult(db, stamp(result, clock.now + Math.round(hour * HOUR_MS)));
        expect([hour, unrated ?? "rated", ratings.length]).toEqual([hour, verdict, unrated ? 0 : 2]);
        if (unrated) expect(await playersOf(db)).toEqual(before);
      }
    });
  });

  test("processes that save a pair's matches at once rate three of them", async () => {
    const { open } = await freshDatabase(backend);
    const stores = await Promise.all([open(), open(), open()]);
    for (let match = 0; match < 2; match++) await stores[0].saveResult(ratedDuel("a", "b"));
    const saved = await Promise.all(
      stores.flatMap((store) => [store.saveResult(ratedDuel("a", "b")), store.saveResult(ratedDuel("b", "a"))]),
    );
    expect(saved.filter(({ unrated }) => unrated === "pairLimit")).toHaveLength(5);
    expect(await stores[1].profileOf("a")).toMatchObject({ matches: 3 });
  });

  test("a repeated save gets the same answer and changes nothing, even after retention", async () => {
    const { clock, withDatabase } = await freshDatabase(backend);
    const win = ratedDuel("ana", "bo");
    const results = [win, win, win, win, level("ana", "bo", "affection"), level("ana", "ana", "affection")];
    const stamped = results.map((result) => stamp(result, clock.now++));
    await withDatabase(async (db) => {
      async function saveAll() {
        const saved = [];
        for (const result of stamped) saved.push(await insertResult(db, result));
        return { saved, players: await playersOf(db), ledger: await ledgerOf(db) };
      }
      const first = await saveAll();
      expect(first.saved.map(({ unrated }) => unrated).slice(2)).toEqual([
        undefined,
        "pairLimit",
        "affection",
        "sameGuest",
      ]);
      expect(await saveAll()).toEqual(first);
      await db.deleteFrom("results").execute();
      expect(await saveAll()).toEqual(first);
    });
  });

  test("ratings computed again are the same to the last bit, though processes saved at once and replays are gone", async () => {
    const { open, clock, place, withDatabase } = await freshDatabase(backend);
    // One clock is behind, so the order of the times is not the order of saving.
    const stores = [await open(), await open({ now: () => clock.now - 3 * DAY_MS })];
    const saving = Array.from({ length: 210 }, (_, index) => {
      clock.now += HOUR_MS / 4;
      return stores[index % 2]!.saveResult(leagueMatch(index));
    });
    // While the last few of the other process are being saved.
    await saving[191];
    expect(await stores[0]!.recomputeRatings()).toMatchObject({ changed: 0 });
    await Promise.all(saving);
    const tables = () => withDatabase(async (db) => [await playersOf(db), await ledgerOf(db)]);
    const before = await tables();

    await backend.run(place, "delete from results");
    await backend.run(place, "update players set mu = 1, sigma = 1, rating = 1, matches = 0, wins = 9, affections = 9");
    expect(await stores[1]!.recomputeRatings()).toEqual({ entries: 210, struck: 0, players: 7, changed: 7 });
    expect(await tables()).toEqual(before);
  });

  test("an uneven win costs no point, and one that did in an older ledger is computed again as it stood", async () => {
    const { open, place } = await freshDatabase(backend);
    const store = await open();
    const start = (id: string, mu: number, sigma: number) =>
      `insert into starting_ratings values ('${id}', ${mu}, ${sigma}, 9, 5);
       insert into players values ('${id}', '${id}', ${mu}, ${sigma}, ${pointsOf({ mu, sigma })}, 9, 5, 0)`;
    await backend.run(place, [start("ace", 60, 0.5), start("novice", 10, 1)].join(";"));
    expect((await store.saveResult(ratedDuel("ace", "novice"))).ratings[0]).toEqual({ before: 3340, after: 3340 });
    expect(await store.recomputeRatings()).toMatchObject({ changed: 0 });

    // As 0.1.0 entered the same match.
    await backend.run(place, "update ledger set after_0 = 3339");
    await store.recomputeRatings();
    expect(await store.profileOf("ace")).toMatchObject({ rating: 3339, recent: [{ before: 3340, after: 3339 }] });
    expect(await store.recomputeRatings()).toMatchObject({ changed: 0 });
  });

  test("with a cheat's entries struck, ratings are as if the cheat had never played", async () => {
    const [real, honest] = [await freshDatabase(backend), await freshDatabase(backend)];
    const [store, honestStore] = [await real.open(), await honest.open()];
    for (let index = 0; index < 14; index++) {
      await store.saveResult(leagueMatch(index));
      await honestStore.saveResult(leagueMatch(index));
      if (index % 4 === 0) await store.saveResult(ratedDuel("cheat", `p${index % 7}`));
    }
    await backend.run(real.place, "update ledger set struck = 1 where 'cheat' in (guest_0, guest_1)");
    expect(await store.recomputeRatings()).toMatchObject({ entries: 18, struck: 4 });

    expect(await store.leaderboard(FIRST_PAGE)).toEqual(await honestStore.leaderboard(FIRST_PAGE));
    const steps = async (source: typeof store) =>
      (await source.profileOf("p1")).recent.map(({ rival, before, after }) => [rival, before, after]);
    expect(await steps(store)).toEqual(await steps(honestStore));
    expect(await store.profileOf("cheat")).toMatchObject({ rank: null, rating: 1000, recent: [] });
  });

  test("the players of version 1 keep their values as the ledger's start, and its unsaved results are entered", async () => {
    const { open, place, troubles, withDatabase } = await freshDatabase(backend);
    await backend.run(place, readFileSync(join(FIXTURES, `store-v1.${backend.engine}.sql`), "utf8"));
    const migrated = await withDatabase(playersOf);
    expect(migrated).toMatchObject([
      { id: TWIGA, sigma: 8.06590141354368, rating: 1138, matches: 1, wins: 1, affections: 0 },
      { id: "rival", sigma: 8.06590141354368, rating: 927, matches: 1, wins: 0, affections: 0 },
    ]);
    expect(await (await open()).recomputeRatings()).toEqual({ entries: 0, struck: 0, players: 2, changed: 0 });

    // The first was stored before the upgrade, but its file was not removed.
    const unsaved = JSON.parse(readFileSync(join(FIXTURES, "unsaved-v1.json"), "utf8"));
    mkdirSync(join(place.dataDir, "unsaved"));
    for (const id of ["a".repeat(24), "b".repeat(24)]) {
      writeFileSync(join(place.dataDir, "unsaved", `${id}.v1.json`), JSON.stringify({ ...unsaved, id, rated: true }));
    }
    const store = await open();
    const profile = await store.profileOf(TWIGA);
    expect(profile).toMatchObject({ rank: 1, matches: 2, wins: 2, recent: [{ rival: "麒麟", before: 1138 }] });
    await backend.run(place, "update players set mu = 0, rating = 0");
    expect(await store.recomputeRatings()).toEqual({ entries: 1, struck: 0, players: 2, changed: 2 });
    expect(await store.profileOf(TWIGA)).toEqual(profile);
    expect(troubles).toEqual([]);
  });

  test("a profile has the leaderboard's rank, and the last ten matches with the replays that remain", async () => {
    const { open, place, clock } = await freshDatabase(backend);
    const store = await open();
    // Ties in rating, which the rank must break as the leaderboard does.
    for (const loser of ["a", "B", "c"]) await store.saveResult(ratedDuel(`${loser}-winner`, loser));
    for (let match = 0; match < 8; match++) await store.saveResult(ratedDuel("ana", "bo"));
    const loss = await store.saveResult(ratedDuel("cy", "ana"));
    await store.saveResult(level("di", "ana", "affection"));
    const playedAt = clock.now;
    const { replayId, ratings } = await store.saveResult(level("ana", "cy", "draw"));
    await backend.run(place, `delete from results where id = '${loss.replayId}'`);

    const { recent, ...record } = await store.profileOf("ana");
    expect(record).toMatchObject({ rating: ratings[0]!.after, matches: 5, wins: 3, affections: 1 });
    expect(recent).toHaveLength(10);
    const { before, after } = loss.ratings[1]!;
    const kept = { playedAt: expect.any(Number), replayId: expect.any(String) };
    expect(recent.slice(0, 4)).toEqual([
      { playedAt, rival: "cy", outcome: "draw", ...ratings[0], replayId },
      { ...kept, rival: "di", outcome: "affection", before: after, after, unrated: "affection" },
      { playedAt: playedAt - 2, rival: "cy", outcome: "loss", before, after },
      { ...kept, rival: "bo", outcome: "win", before, after: before, unrated: "pairLimit" },
    ]);
    const { players } = await store.leaderboard(FIRST_PAGE);
    expect(players).toHaveLength(9);
    for (const { name, rank } of players) expect([name, (await store.profileOf(name)).rank]).toEqual([name, rank]);
  });

  test("two dodges in ten minutes are free, and further ones cost a growing wait in every process", async () => {
    const { open, clock, withDatabase } = await freshDatabase(backend);
    const [one, two] = [await open({ now: () => clock.now }), await open({ now: () => clock.now })];
    const waits = [];
    for (let dodge = 0; dodge < 6; dodge++) {
      clock.now += 61_000;
      await one.noteDodge("ana");
      waits.push(await two.dodgeWaitOf("ana"));
    }
    expect(waits).toEqual([0, 0, 15, 30, 60, 60]);
    expect(await two.dodgeWaitOf("bo")).toBe(0);
    clock.now += 59_500;
    expect(await two.dodgeWaitOf("ana")).toBe(1);
    clock.now += 500;
    expect(await two.dodgeWaitOf("ana")).toBe(0);

    // Only the last of the six is now within ten minutes, and only the last two of them are kept.
    clock.now += 530_000;
    await one.noteDodge("ana");
    expect(await two.dodgeWaitOf("ana")).toBe(0);
    await open();
    expect(await withDatabase((db) => db.selectFrom("dodges").selectAll().execute())).toHaveLength(3);
  });

  test("a dodge that cannot be stored is reported and forgiven", async () => {
    const { open, place, troubles } = await freshDatabase(backend);
    const store = await open();
    await backend.run(place, "drop table dodges");
    await store.noteDodge("ana");
    expect(troubles).toEqual([expect.stringMatching(/^Cannot note a dodge: .*dodges/)]);
  });
}
