import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { CompiledQuery, sql, type KyselyPlugin } from "kysely";
import Libsql from "libsql";
import { describe, expect, onTestFinished, test } from "vitest";
import { openDatabase, SQLITE_FILE } from "../../../../server/store/database.ts";
import { listReplays } from "../../../../server/store/results.ts";
import { RoomTable } from "../../../../server/store/rooms.ts";
import { openStore } from "../../../../server/store/store.ts";
import { ratingSuite } from "../../../support/rating-suite.ts";
import { roomSuite } from "../../../support/room-suite.ts";
import { duel, freshDatabase, storeSuite, type Backend } from "../../../support/store-suite.ts";

const connect = (dataDir: string) => new Libsql(join(dataDir, SQLITE_FILE));

function run(dataDir: string, script: string) {
  const connection = connect(dataDir);
  connection.exec(script);
  connection.close();
}

const sqlite: Backend = {
  engine: "sqlite",
  create: async () => undefined,
  run: async ({ dataDir }, script) => run(dataDir, script),
  async contents({ dataDir }) {
    run(dataDir, "pragma wal_checkpoint(truncate)");
    return readFileSync(join(dataDir, SQLITE_FILE), "hex");
  },
  async fail({ dataDir }) {
    run(dataDir, "create trigger fail before insert on results begin select raise(rollback, 'no room'); end");
    return async () => run(dataDir, "pragma busy_timeout = 10000; drop trigger fail");
  },
};

describe("SQLite", () => storeSuite(sqlite));
describe("SQLite's ratings", () => ratingSuite(sqlite));
describe("SQLite's rooms", () => roomSuite(sqlite));

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "necking-sqlite-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

const RETENTION = { replayDays: 0, replayMegabytes: 0 };
const open = (dataDir: string, onError: (error: Error) => void = () => {}) =>
  openStore({ dataDir, ...RETENTION, onError });

test("matches go on while SQLite waits for another process's lock", async () => {
  const dataDir = scratch();
  const troubles: Error[] = [];
  const store = await open(dataDir, (error) => troubles.push(error));
  const other = connect(dataDir);
  other.exec("begin immediate");

  const saving = store.saveResult(duel());
  // On this thread, SQLite would have waited its time out and failed before any of these turns came.
  for (let turn = 0; turn < 100; turn++) await setImmediate();
  expect([store.unsaved, troubles]).toEqual([1, []]);
  other.exec("commit");
  other.close();
  expect(await store.readReplay((await saving).replayId)).toBeDefined();
  await store.close(0);
});

test("once another program lets go of the write lock, whatever failed on it, the next try succeeds", async () => {
  const dataDir = scratch();
  const troubles: Error[] = [];
  const store = await open(dataDir, (error) => troubles.push(error));
  const other = connect(dataDir);
  other.exec("begin immediate");
  await store.noteDodge("guest");
  other.exec("commit");
  other.close();
  await store.saveResult(duel());
  expect(troubles.map(({ message }) => message)).toEqual([expect.stringContaining("locked")]);
  await store.close(0);
});

test("the first page of replays is read from an index of the public ones", async () => {
  const dataDir = scratch();
  const db = await openDatabase(dataDir, undefined);
  const plans: unknown[] = [];
  const explaining = db.withPlugin({
    transformQuery: ({ node }) =>
      ({ ...node, explain: { kind: "ExplainNode", options: sql`query plan`.toOperationNode() } }) as never,
    transformResult: async ({ result }) => (plans.push(...result.rows), { rows: [] }),
  });
  await listReplays(explaining, { offset: 0, limit: 20 });
  await db.destroy();
  expect(plans).toMatchObject([{ detail: expect.stringContaining("INDEX listed_results") }]);
});

test("a result that was reported saved survives SIGKILL", async () => {
  const dataDir = scratch();
  const script = join(dataDir, "save-and-die.mjs");
  writeFileSync(
    script,
    `import { writeSync } from "node:fs";
     import { openStore } from ${JSON.stringify(import.meta.resolve("../../../../server/store/store.ts"))};
     const store = await openStore(${JSON.stringify({ dataDir, ...RETENTION })});
     const { replayId } = await store.saveResult({ ...${JSON.stringify(duel())}, replay: Uint8Array.of(7) });
     writeSync(1, replayId);
     process.kill(process.pid, "SIGKILL");`,
  );
  const { signal, stdout } = spawnSync(process.execPath, [script], { encoding: "utf8" });
  expect(signal).toBe("SIGKILL");

  const store = await open(dataDir);
  expect(await store.readReplay(stdout)).toEqual(Uint8Array.of(7));
  await store.close(0);
});

test("a folder that cannot be made, or a file that is no database, is refused in one line", async () => {
  const dataDir = scratch();
  const file = join(dataDir, SQLITE_FILE);
  const notes = "These are somebody's notes.".repeat(100);
  writeFileSync(file, notes);
  await expect(open(dataDir)).rejects.toThrow(/^Cannot use the database at .*necking\.sqlite: .*not a database$/);
  await expect(open(join(file, "below"))).rejects.toThrow(
    /^Cannot use the database at .*below.*: .*not a directory.*$/,
  );
  expect(readFileSync(file, "utf8")).toBe(notes);
});

test("deleting expired parties looks up no other that sleeps", async () => {
  const { withDatabase } = await freshDatabase(sqlite);
  await withDatabase(async (db) => {
    const queries: CompiledQuery[] = [];
    const spy: KyselyPlugin = {
      transformQuery: ({ node, queryId }) => (queries.push(db.getExecutor().compileQuery(node, queryId)), node),
      transformResult: ({ result }) => Promise.resolve(result),
    };
    await new RoomTable(db.withPlugin(spy), Date.now).deleteExpired();
    const { sql: text, parameters } = queries.at(-1)!;
    const plan = await db.executeQuery<{ detail: string }>(
      CompiledQuery.raw(`explain query plan ${text}`, [...parameters]),
    );
    const lookUps = plan.rows.flatMap(
      ({ detail }) => /^(?:SEARCH|SCAN) rooms.*?(\(.*\))?$/.exec(detail)?.slice(1) ?? [],
    );
    expect(lookUps).toEqual(["(id=?)", "(owner=? AND asleep_until<?)"]);
  });
});
