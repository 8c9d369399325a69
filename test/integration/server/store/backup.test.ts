import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import Libsql from "libsql";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { backUp, restore } from "../../../../server/main/commands/backup.ts";
import { SQLITE_FILE } from "../../../../server/store/database.ts";
import { restoreBackup } from "../../../../server/store/restore.ts";
import { openStore } from "../../../../server/store/store.ts";
import { authorization } from "../../../../shared/protocol/api.ts";
import { ADMIN_TOKEN } from "../../../support/admin.ts";
import { accepted, ENDLESS_MATCH, expectToGoOn, rejoin, startDuel } from "../../../support/player.ts";
import { runCommand, startTestServer } from "../../../support/server.ts";
import { duel, FIRST_PAGE, FIXTURES } from "../../../support/store-suite.ts";

const BACKUP = join(FIXTURES, "backup-v1.backup");
let folder: string;
const at = (...names: string[]) => join(folder, ...names);

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "necking-backup-test-"));
  return () => rmSync(folder, { recursive: true });
});

const open = (dataDir: string) => openStore({ dataDir, replayDays: 0, replayMegabytes: 0, onError() {} });

async function matchesIn(dataDir: string) {
  const store = await open(dataDir);
  const { replays } = await store.listReplays(FIRST_PAGE).finally(() => store.close(0));
  return replays.map(({ matchId }) => matchId);
}

test("a backup taken in mid-fight restores to a server on which that fight resumes", async () => {
  const first = await startTestServer({ tuning: ENDLESS_MATCH, env: { NECKING_ADMIN_TOKEN: ADMIN_TOKEN } });
  onTestFinished(() => first.stop());
  const earlier = await startDuel(first);
  earlier.ben.concede();
  const { replayId } = await earlier.ann.notice("saved");
  const { ann, ben } = await startDuel(first);
  await expectToGoOn(ann);
  const { tick } = ann.room.state;
  // A newcomer's token is given out once the room is stored.
  await accepted(first.post("api/matches", {}));

  expect(await runCommand(folder, "backup", "one", "--data-dir", first.dataDir)).toMatchObject({ code: 0 });
  await expectToGoOn(ann);
  await expect(restore(at("one"), first, true)).rejects.toThrow("another server is using this folder");
  expect(await runCommand(folder, "restore", "one", "--data-dir", "new")).toMatchObject({ code: 0 });
  expect([at("one"), at("new"), at("new", SQLITE_FILE)].map((path) => statSync(path).mode & 0o077)).toEqual([0, 0, 0]);

  const second = await startTestServer({ tuning: ENDLESS_MATCH, env: { NECKING_DATA_DIR: at("new") } });
  onTestFinished(() => second.stop());
  const [annAgain, benAgain] = await Promise.all([rejoin(second, ann), rejoin(second, ben)]);
  expect(annAgain.room.state.tick).toBeGreaterThanOrEqual(tick);
  await expectToGoOn(annAgain);
  expect(await second.metric('necking_room_resumes_total{fit="damaged"}')).toBe(0);
  benAgain.concede();
  await annAgain.notice("saved");
  await accepted(second.get(`api/replays/${replayId}`));

  expect((await first.get("api/admin/backup")).status).toBe(401);
  const headers = { authorization: authorization(ADMIN_TOKEN) };
  const download = await fetch(`${first.url}/api/admin/backup`, { headers });
  expect(download.headers.get("content-disposition")).toMatch(/^attachment; filename="necking-[\d-]+\.backup"$/);
  await restoreBackup(Readable.from(Buffer.from(await download.arrayBuffer())), { dataDir: at("downloaded") }, false);
  expect(await matchesIn(at("downloaded"))).toEqual([earlier.id]);
});

test("a backup holds the results that wait on disk, and migrates nothing", async () => {
  mkdirSync(at("old/unsaved"), { recursive: true });
  cpSync(join(FIXTURES, "unsaved-v1.json"), at("old/unsaved", `${"b".repeat(24)}.v1.json`));
  const old = new Libsql(at("old", SQLITE_FILE));
  old.exec(readFileSync(join(FIXTURES, "store-v1.sqlite.sql"), "utf8"));
  old.close();
  const before = readFileSync(at("old", SQLITE_FILE));

  await backUp(at("file"), { dataDir: at("old") });
  await restore(at("file"), { dataDir: at("new") }, false);
  expect(readFileSync(at("old", SQLITE_FILE)).equals(before)).toBe(true);
  expect(readFileSync(at("new", SQLITE_FILE), "latin1")).not.toContain("ledger");
  expect(await matchesIn(at("new"))).toEqual(["unsaved", "stored"]);
});

test("a restore replaces data only when asked and unused, and keeps what it replaces", async () => {
  const store = await open(at("data"));
  await store.saveResult(duel({ matchId: "newer" }));
  await expect(restore(BACKUP, { dataDir: at("data") }, false)).rejects.toThrow("add --replace");
  await expect(restore(BACKUP, { dataDir: at("data") }, true)).rejects.toThrow("another program is using it");
  await store.close(0);

  const replaced = / is in (.*)$/.exec(await restore(BACKUP, { dataDir: at("data") }, true))![1]!;
  expect([await matchesIn(at("data")), await matchesIn(replaced)]).toEqual([["unsaved", "stored"], ["newer"]]);
});

test("a file that is cut short, altered or no backup is refused, and replaces nothing", async () => {
  await restore(BACKUP, { dataDir: at("data") }, false);
  const names = readdirSync(at("data"));
  const whole = readFileSync(BACKUP);
  const files = [whole.subarray(0, -4096), whole.with(5000, whole[5000]! ^ 1), whole.subarray(0, 80), "", "Notes"];
  for (const [index, bytes] of files.entries()) {
    writeFileSync(at("bad"), bytes);
    const refusal = index < 3 ? "cut short or damaged" : 'not one that "necking backup" has made';
    await expect(restore(at("bad"), { dataDir: at("data") }, true)).rejects.toThrow(refusal);
  }
  await expect(restore(at("missing"), { dataDir: at("data") }, true)).rejects.toThrow("There is no file");
  expect(readdirSync(at("data"))).toEqual(names);
});

test("a backup overwrites only a backup, and a mistyped folder is named", async () => {
  const place = { dataDir: at("data") };
  await restore(BACKUP, place, false);
  writeFileSync(at("notes"), "Notes");
  for (const file of [at("notes"), at("data"), at("data", SQLITE_FILE), at("data", `${SQLITE_FILE}-wal`)]) {
    await expect(backUp(file, place)).rejects.toThrow("is not a backup");
  }
  await expect(backUp(at("typo/file"), place)).rejects.toThrow("There is no folder");
  await expect(backUp(at("typo/"), place)).rejects.toThrow("is a folder");
  cpSync(BACKUP, at("file"));
  await expect(backUp(at("file"), { dataDir: at("typo") })).rejects.toThrow("There is no database");
  expect(readFileSync(at("file")).equals(readFileSync(BACKUP))).toBe(true);
  await backUp(at("file"), place);
  expect(readdirSync(folder)).toEqual(["data", "file", "notes"]);
});
