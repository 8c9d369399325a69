import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Libsql from "libsql";
import { expect, onTestFinished, test } from "vitest";
import { SQLITE_FILE } from "../../../../server/store/database.ts";
import { openStore } from "../../../../server/store/store.ts";
import { FIRST_PAGE, FIXTURES, ratedDuel } from "../../../support/store-suite.ts";

/** The guest "rival" has a rating from before the ledger. */
async function league() {
  const dataDir = mkdtempSync(join(tmpdir(), "necking-strike-"));
  onTestFinished(() => rmSync(dataDir, { recursive: true }));
  const other = new Libsql(join(dataDir, SQLITE_FILE));
  onTestFinished(() => void other.close());
  other.exec(readFileSync(join(FIXTURES, "store-v1.sqlite.sql"), "utf8"));
  let time = 0;
  const store = await openStore({ dataDir, replayDays: 0, replayMegabytes: 0, onError() {}, now: () => ++time });
  onTestFinished(() => store.close(0));
  for (const pair of ["rival ana", "ana bo", "bo rival", "bo cy"]) {
    await store.saveResult(ratedDuel(...(pair.split(" ") as [string, string])));
  }
  return { store, other, board: async () => (await store.leaderboard(FIRST_PAGE)).players };
}

test("strikes are undone exactly, in any order, with a rating from before the ledger", async () => {
  const { store, board } = await league();
  const whole = await board();
  await store.strike("ana", true);
  const withoutAna = await board();
  await store.strike("rival", true);
  expect((await board()).map(({ name }) => name)).not.toContain("rival");
  await store.strike("rival", false);
  expect([await board(), await store.struckGuests()]).toEqual([withoutAna, ["ana"]]);
  await store.strike("ana", false);
  expect([await board(), await store.struckGuests()]).toEqual([whole, []]);
});

test("a strike that fails at its last step leaves no trace", async () => {
  const { store, other, board } = await league();
  const whole = await board();
  other.exec("create trigger fail before update on players begin select raise(abort, 'no room'); end");
  await expect(store.strike("rival", true)).rejects.toThrow("no room");
  expect(await store.recomputeRatings()).toMatchObject({ struck: 0, changed: 0 });
  expect([await board(), await store.struckGuests()]).toEqual([whole, []]);
});
