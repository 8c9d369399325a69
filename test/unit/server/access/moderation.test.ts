import { expect, onTestFinished, test, vi } from "vitest";
import { Moderation } from "../../../../server/access/moderation.ts";
import { NameFilter } from "../../../../server/access/name-filter.ts";
import { RoomVisitors } from "../../../../server/room/visitors.ts";
import { ModerationTables } from "../../../../server/store/moderation.ts";
import { openDatabase } from "../../../../server/store/database.ts";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Lobby } from "../../../../server/lobby/lobby.ts";

async function open() {
  const folder = mkdtempSync(join(tmpdir(), "necking-moderation-"));
  const db = await openDatabase(folder, undefined);
  const read = { rows: 0 };
  const counted = db.withPlugin({
    transformQuery: ({ node }) => node,
    transformResult: ({ result }) => ((read.rows += result.rows.length), Promise.resolve(result)),
  });
  const moderation = new Moderation(new ModerationTables(counted, Date.now), undefined);
  onTestFinished(() => db.destroy().then(() => rmSync(folder, { recursive: true })));
  const insert = (acts: { position?: number; verb: string; subject: string }[]) =>
    db
      .insertInto("admin_acts")
      .values(acts.map((act) => ({ ...act, done_at: 0, until: act.verb === "ban" ? 4e12 : null })))
      .execute();
  return { moderation, read, insert };
}

test("a reset reaches a name however it is dressed and nobody else's, and is undone for all that it reached", async () => {
  const { moderation } = await open();
  const hit = ["Ann88", "ANN88", "Ａnn88", "Аnn88", "4nn88", "An\u200bn88", "Ann88 (2)", "José", "JOSÉ", "Лена"];
  const others = ["Ann", "An", "Ann8", "Ann89", "Anna88", "An88", "Jose", "Пена", "Ali"];
  const refused = () => [...hit, ...others].filter((name) => !moderation.allowsName(name));
  for (const subject of ["Ann88", "José", "лена", "All"]) await moderation.enact({ verb: "reset-name", subject });
  expect(refused()).toEqual(hit);
  for (const subject of ["Ann88", "José", "лена"]) await moderation.enact({ verb: "allow-name", subject });
  expect(refused()).toEqual([]);

  await moderation.enact({ verb: "allow-name", subject: "Dick" });
  expect(["Dick", "dick"].map((name) => moderation.allowsName(name))).toEqual([true, false]);
  await moderation.enact({ verb: "forget-name", subject: "Dick" });
  expect([moderation.allowsName("Dick"), moderation.allowsName("Dick", true)]).toEqual([false, true]);
});

test("an act reads one row, however many came before it", async () => {
  const { moderation, read, insert } = await open();
  await insert(Array.from({ length: 2000 }, (_, n) => ({ verb: n % 2 ? "ban" : "reset-name", subject: `guest:${n}` })));
  await moderation.enact({ verb: "announce", subject: "" });
  read.rows = 0;
  await moderation.enact({ verb: "unban", subject: "guest:1" });
  expect(read.rows).toBe(1);
  expect([1, 1999].map((n) => moderation.isBanned({ address: "address:", guest: `guest:${n}` }))).toEqual([
    false,
    true,
  ]);
});

test("an act that commits late is followed, unless a later one has overruled it", async () => {
  const { moderation, insert } = await open();
  await insert([{ position: 3, verb: "unban", subject: "guest:a" }]);
  await moderation.enact({ verb: "announce", subject: "" });
  await insert(["a", "b"].map((id, index) => ({ position: index + 1, verb: "ban", subject: `guest:${id}` })));
  await moderation.enact({ verb: "announce", subject: "" });
  expect(["a", "b"].map((id) => moderation.isBanned({ guest: `guest:${id}` }))).toEqual([false, true]);
});

test("a spectator's rename never reaches the filter", async () => {
  const { moderation } = await open();
  const passes = vi.spyOn(NameFilter.prototype, "passes");
  const lobby = { kind: { name: "public" }, members: [{ id: 1, connection: 1 }] } as Lobby;
  const visitors = new RoomVisitors({ lobby, dispatch() {} }, moderation);
  visitors.renameOn(2, "Spectator");
  visitors.renameOn(1, "Fighter");
  expect(passes.mock.calls).toEqual([["Fighter"]]);
});
