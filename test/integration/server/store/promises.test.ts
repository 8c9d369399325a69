/** What players have been told stays true through a slow store, a crash and a takeover. */
import { mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join as joinPath } from "node:path";
import Libsql from "libsql";
import { expect, onTestFinished, test } from "vitest";
import { SQLITE_FILE } from "../../../../server/store/database.ts";
import { stamp } from "../../../../server/store/results.ts";
import { Spool } from "../../../../server/store/spool.ts";
import { openStore } from "../../../../server/store/store.ts";
import { accepted, ENDLESS_MATCH, eventually, join, openMatch, rejoin, startDuel } from "../../../support/player.ts";
import { healthAt, startTestServer } from "../../../support/server.ts";
import { FIRST_PAGE, ratedDuel } from "../../../support/store-suite.ts";

const RESULT = { id: "a".repeat(24), matchId: "room" };
const TRUE_ENDING = { ...ratedDuel("ana", "bo"), ...RESULT, epoch: 1 };
const UNFINISHED = { ...TRUE_ENDING, ending: "none", rated: false, epoch: 2 } as const;

function scratch() {
  const dataDir = mkdtempSync(joinPath(tmpdir(), "necking-promises-"));
  onTestFinished(() => rmSync(dataDir, { recursive: true }));
  async function open() {
    const store = await openStore({ dataDir, replayDays: 0, replayMegabytes: 0, onError() {} });
    onTestFinished(() => store.close(0));
    return store;
  }
  return { dataDir, open, spool: new Spool(dataDir) };
}

/** Another process has resumed the match from a checkpoint. */
async function takenOver() {
  const place = scratch();
  const store = await place.open();
  const [one, two] = ["one", "two"].map((id) => ({ id, host: "host", pid: 1 }));
  const row = { id: "room", epoch: 1, format: 1, data: "", creator: "", resultId: RESULT.id };
  await store.rooms.write(one!, [{ ...row, isNew: true, parts: new Map(), replacesParts: false }], []);
  await store.rooms.dismiss(one!);
  await store.rooms.claim("room", two!);
  async function expectTheTrueEnding() {
    const { replays } = await (await place.open()).listReplays(FIRST_PAGE);
    expect([replays, await place.spool.ids()]).toMatchObject([[{ ending: "victory", rated: true }], []]);
    expect((await store.leaderboard(FIRST_PAGE)).players).toMatchObject([{ name: "ana", matches: 1 }, { matches: 1 }]);
  }
  return { ...place, store, expectTheTrueEnding };
}

test.for(["before", "after"])(
  "a dead process's result counts, if it is found %s the match is given up",
  async (when) => {
    const { store, spool, open, expectTheTrueEnding } = await takenOver();
    await spool.write(stamp(TRUE_ENDING, 0));
    if (when === "before") await open();
    await store.saveResult(UNFINISHED);
    await expectTheTrueEnding();
  },
);

test("the result of a process that was only cut off waits, and counts if nobody plays on elsewhere", async () => {
  const { store, open, expectTheTrueEnding } = await takenOver();
  await store.saveResult(TRUE_ENDING);
  expect((await (await open()).listReplays(FIRST_PAGE)).replays).toEqual([]);
  await store.saveResult(UNFINISHED);
  await expectTheTrueEnding();
});

test("a result that waits behind other work, with no failure, goes to disk", async () => {
  const { dataDir, open, spool } = scratch();
  const store = await open();
  const other = new Libsql(joinPath(dataDir, SQLITE_FILE));
  other.exec("begin immediate");
  // Each holds the store's one connection until it gives up on the lock.
  const ahead = Promise.allSettled(Array.from({ length: 20 }, () => store.recomputeRatings()));
  const saving = store.saveResult(TRUE_ENDING);
  await eventually(async () => expect(await spool.ids()).toEqual([RESULT.id]), 30_000);
  expect(statSync(joinPath(dataDir, "unsaved", `${RESULT.id}.v1.json`)).mode & 0o077).toBe(0);
  other.exec("commit");
  other.close();
  await Promise.all([ahead, saving]);
});

test("links, seat tokens and results that are given out while the store is locked outlive a crash", async () => {
  const server = await startTestServer({ tuning: ENDLESS_MATCH });
  onTestFinished(() => server.stop());
  const ending = await startDuel(server);
  const party = await openMatch(server, { party: true });
  const other = new Libsql(joinPath(server.dataDir, SQLITE_FILE));
  other.exec("pragma busy_timeout = 20000; begin immediate");

  ending.ben.concede();
  const member = await join(server, party, { name: "Cat" });
  const host = await join(server, await openMatch(server, { private: true }), { name: "Dot" });
  await ending.ann.notice("saveDelayed");
  expect(readdirSync(joinPath(server.dataDir, "unsaved"))).toContainEqual(expect.stringMatching(/\.v1\.json$/));
  await eventually(async () => expect(await healthAt(server)).toEqual({ ok: true, store: "failing", unsaved: 1 }));
  server.signal("SIGKILL");
  await server.exited;
  other.exec("commit");
  other.close();

  await server.restart();
  for (const player of [member, host]) {
    expect((await rejoin(server, player)).ticket.seatToken).toBe(player.ticket.seatToken);
  }
  expect((await accepted(server.get("api/replays"))).replays).toMatchObject([{ ending: "forfeit" }]);
  await eventually(async () => expect(await healthAt(server)).toEqual({ ok: true }));
});
