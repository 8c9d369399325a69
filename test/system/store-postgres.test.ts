import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Client } from "pg";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { enterInLedger } from "../../server/store/ledger.ts";
import { stamp } from "../../server/store/results.ts";
import { openStore } from "../../server/store/store.ts";
import { startPostgres, type Postgres } from "../support/postgres.ts";
import { ratingSuite } from "../support/rating-suite.ts";
import { roomSuite } from "../support/room-suite.ts";
import { freshDatabase, ratedDuel, storeSuite, type Backend, type StorePlace } from "../support/store-suite.ts";
import { freePort } from "../support/tools.ts";

let postgres: Postgres;

beforeAll(async () => {
  postgres = await startPostgres();
  return () => postgres.stop();
});

async function query({ databaseUrl }: StorePlace, script: string) {
  const client = new Client(databaseUrl);
  await client.connect();
  return (await client.query(script).finally(() => client.end())).rows;
}

const backend: Backend = {
  engine: "postgres",
  create: () => postgres.createDatabase(),
  run: query,
  contents: (place) => query(place, "select schema_to_xml_and_xmlschema('public', true, false, '')"),
  async fail() {
    await postgres.halt();
    return () => postgres.resume();
  },
};

describe("PostgreSQL", () => storeSuite(backend));
describe("PostgreSQL's ratings", () => ratingSuite(backend));
describe("PostgreSQL's rooms", () => roomSuite(backend));

test("computing ratings again waits for a result that is being saved, and includes it", async () => {
  const { open, place, withDatabase } = await freshDatabase(backend);
  const store = await open();
  const { recomputing } = await withDatabase((db) =>
    db.transaction().execute(async (transaction) => {
      await enterInLedger(transaction, stamp(ratedDuel("ana", "bo"), 0));
      const started = { recomputing: store.recomputeRatings() };
      const waiters = () => query(place, "select pid from pg_locks where not granted");
      await expect.poll(waiters, { timeout: 8000 }).toHaveLength(1);
      return started;
    }),
  );
  expect(await recomputing).toEqual({ entries: 1, struck: 0, players: 2, changed: 0 });
});

test("an unreachable PostgreSQL is refused in one line that keeps the password to itself", async () => {
  const place = `127.0.0.1:${await freePort()}`;
  const databaseUrl = `postgres://necking:hunter2@${place}/game`;
  await expect(
    openStore({ dataDir: tmpdir(), databaseUrl, replayDays: 0, replayMegabytes: 0, onError() {} }),
  ).rejects.toThrow(new RegExp(`^Cannot use the database at ${place}/game: connect ECONNREFUSED ${place}$`));
});

test.for(["results", "players"])("a try that times out at %s is not rated twice with the retry", async (table) => {
  const dataDir = mkdtempSync(join(tmpdir(), "necking-store-"));
  onTestFinished(() => rmSync(dataDir, { recursive: true }));
  const databaseUrl = await postgres.createDatabase();
  const { promise: trouble, resolve: onError } = Promise.withResolvers<Error>();
  const settings = { dataDir, replayDays: 0, replayMegabytes: 0, onError };
  await (await openStore({ ...settings, databaseUrl })).close(0);
  const store = await openStore({ ...settings, databaseUrl: `${databaseUrl}?query_timeout=2000` });

  // Reading passes this lock, and writing waits for it.
  const other = new Client(databaseUrl);
  await other.connect();
  await other.query(`begin; lock table ${table} in exclusive mode`);
  const saving = store.saveResult(ratedDuel("ana", "bo"));
  expect((await trouble).message).toMatch(/timeout/);
  await other.end();

  const { replayId } = await saving;
  const stored = await query({ dataDir, databaseUrl }, "select results.id, matches from results, players");
  expect(stored).toEqual([
    { id: replayId, matches: 1 },
    { id: replayId, matches: 1 },
  ]);
  await store.close(0);
});
