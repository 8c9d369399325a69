import {
  chmodSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { SQLITE_FILE } from "../../../../server/store/database.ts";
import { openStore, type Store } from "../../../../server/store/store.ts";
import { eventually } from "../../../support/player.ts";
import { duel, FIRST_PAGE } from "../../../support/store-suite.ts";

let folder: string;
const at = (...names: string[]) => join(folder, ...names);
const file = (suffix = "", dataDir = "data") => at(dataDir, SQLITE_FILE + suffix);

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "necking-folder-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
});

async function serve(dataDir = "data") {
  const store = await openStore({
    dataDir: at(dataDir),
    isServer: true,
    replayDays: 0,
    replayMegabytes: 0,
    onError() {},
  });
  onTestFinished(() => store.close(0));
  return store;
}

async function served(dataDir = "data") {
  const store = await serve(dataDir);
  await store.saveResult(duel({ matchId: "first" }));
  return store;
}

const matchesIn = async (store: Store) => (await store.listReplays(FIRST_PAGE)).replays.map(({ matchId }) => matchId);
const contentsOf = (dataDir: string) => ["", "-wal"].map((suffix) => readFileSync(file(suffix, dataDir), "hex"));

test("a second server is refused the folder until the first has stopped", async () => {
  const first = await served();
  await expect(serve()).rejects.toThrow(/^Cannot use the database at .*: another server is using this folder/);
  await first.close(0);
  expect(await matchesIn(await serve())).toEqual(["first"]);
});

test("the database's own file has every saved result, without its log", async () => {
  await served();
  cpSync(file(), file("", "copy"));
  expect(await matchesIn(await serve("copy"))).toEqual(["first"]);
});

test("after a crash, an emptied or foreign database is refused, and it and its log stay as they are", async () => {
  await served();
  await (await served("other")).close(0);
  for (const [bytes, refusal] of [
    ["", /empty or missing.*necking restore/],
    [readFileSync(file("", "other")), /replaced, and the log beside it/],
  ] as const) {
    cpSync(at("data"), at("crashed"), { recursive: true });
    writeFileSync(file("", "crashed"), bytes);
    const before = contentsOf("crashed");
    await expect(serve("crashed")).rejects.toThrow(refusal);
    expect(contentsOf("crashed")).toEqual(before);
  }
});

test("after a clean stop, a deleted, cut or scribbled database is refused", async () => {
  await (await served()).close(0);
  const whole = readFileSync(file());
  for (const bytes of [whole.subarray(0, 8192), Buffer.from(whole).fill(7, whole.length - 4096)]) {
    writeFileSync(file(), bytes);
    await expect(serve()).rejects.toThrow(/it is damaged, and needs "necking restore"/);
  }
  rmSync(file());
  await expect(serve()).rejects.toThrow("empty or missing");
  for (const name of readdirSync(at("data"))) rmSync(at("data", name), { recursive: true });
  expect(await matchesIn(await serve())).toEqual([]);
});

test.for([
  ["deleted", () => rmSync(file()), /deleted/],
  ["robbed of its log", () => rmSync(file("-wal")), /-wal has been deleted/],
  ["emptied", () => writeFileSync(file(), ""), /overwritten|damaged/],
  ["overwritten by an older copy", () => writeFileSync(file(), readFileSync(at("older"))), /overwritten/],
] as const)("a database that is %s under its server is noticed, and results wait on disk", async ([, harm, fault]) => {
  const store = await serve();
  cpSync(file(), at("older"));
  await store.saveResult(duel());
  harm();
  const saving = store.saveResult(duel()).catch(String);
  await eventually(() => expect(store.health).toMatchObject({ fault: expect.stringMatching(fault), unsaved: 1 }));
  await store.close(0);
  expect([await saving, readdirSync(at("data/unsaved"))]).toEqual([
    expect.stringContaining("waits"),
    [expect.anything()],
  ]);
});

test("a folder that is deleted under its server is written out again", async () => {
  const store = await served();
  rmSync(at("data"), { recursive: true });
  await eventually(() => expect(store.health.fault).toContain("rescued"));
  await store.close(0);
  await expect(serve()).rejects.toThrow(/empty or missing, though necking\.sqlite\.rescued/);
  renameSync(
    at(
      "data",
      readdirSync(at("data")).find((name) => name.includes("rescued"))!,
    ),
    file(),
  );
  expect(await matchesIn(await serve())).toEqual(["first"]);
});

test("a database that is moved away and back is used again", async () => {
  const store = await served();
  renameSync(file(), at("away"));
  const saving = store.saveResult(duel({ matchId: "second" }));
  await eventually(() => expect(store.health.fault).toContain("moved"));
  renameSync(at("away"), file());
  await saving;
  await eventually(() => expect(store.health).toMatchObject({ fault: undefined, unsaved: 0 }));
  expect(await matchesIn(store)).toEqual(["second", "first"]);
});

test("only its owner can read the data, also in a folder that was open to all; a shared folder keeps its mode", async () => {
  const paths = () => ["", ...readdirSync(at("data"), { recursive: true, encoding: "utf8" })];
  const exposed = () => paths().filter((name) => statSync(at("data", name)).mode & 0o077);
  const store = await served();
  expect([paths(), exposed()]).toEqual([expect.arrayContaining([`${SQLITE_FILE}-wal`]), []]);
  await store.close(0);

  mkdirSync(at("data/unsaved"), { recursive: true });
  writeFileSync(at("data/unsaved/scribble.v1.json"), "{");
  for (const name of paths()) chmodSync(at("data", name), 0o755);
  await (await serve()).close(0);
  expect(exposed()).toEqual([]);

  mkdirSync(at("data/photos"), { mode: 0o700 });
  chmodSync(at("data"), 0o755);
  await serve();
  expect(exposed()).toEqual([""]);
});
