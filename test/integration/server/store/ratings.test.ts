import { existsSync } from "node:fs";
import { join } from "node:path";
import Libsql from "libsql";
import { beforeAll, expect, test } from "vitest";
import { SQLITE_FILE } from "../../../../server/store/database.ts";
import { openStore, type Store } from "../../../../server/store/store.ts";
import { accepted } from "../../../support/player.ts";
import { runCommand, startTestServer, type TestServer } from "../../../support/server.ts";
import { ratedDuel } from "../../../support/store-suite.ts";

let server: TestServer;
/** A second process on the server's database. */
let store: Store;

beforeAll(async () => {
  server = await startTestServer({ args: ["--rate-limit", "10", "--trust-proxy"] });
  store = await openStore({ dataDir: server.dataDir, replayDays: 0, replayMegabytes: 0, onError() {} });
  return () => store.close(0).then(() => server.stop());
});

function newGuest() {
  const guest = store.issueGuest();
  return { guest, id: store.identifyGuest(guest)! };
}

function administer(script: string) {
  const connection = new Libsql(join(server.dataDir, SQLITE_FILE));
  connection.exec(`pragma busy_timeout = 10000; ${script}`);
  connection.close();
}

test("a guest's secret opens their profile, and their id or a forgery does not", async () => {
  const { guest, id } = newGuest();
  const { seats, ...rest } = ratedDuel(id, "rival-id");
  const { replayId } = await store.saveResult({ ...rest, seats: seats.map((seat) => ({ ...seat, name: "Twiga" })) });
  const profile = await accepted(server.post("api/profile", { guest }));
  expect(profile).toMatchObject({ rank: 1, rating: 1138, recent: [{ rival: "Twiga", outcome: "win", replayId }] });
  expect(JSON.stringify(profile)).not.toContain("rival-id");

  const newcomer = { rank: null, rating: 1000, matches: 0, wins: 0, affections: 0, recent: [] };
  for (const other of [id, `g1.${id}.${"A".repeat(43)}`, newGuest().guest]) {
    expect(await accepted(server.post("api/profile", { guest: other }))).toEqual(newcomer);
  }
  expect((await server.post("api/profile")).body).toEqual({ code: "badRequest", error: '"guest" must be text.' });
  expect((await server.get("api/profile")).status).toBe(405);
});

test("profile requests are limited for each address, and use up no joins", async () => {
  const from = { "X-Forwarded-For": "192.0.2.1" };
  const answers = await Promise.all(Array.from({ length: 20 }, () => server.post("api/profile", { guest: "" }, from)));
  const refused = answers.filter(({ status }) => status !== 200);
  expect(refused[0]!.body.error).toMatch(/^Too many profile requests \(10 a minute\)/);
  expect(refused.length).toBeLessThanOrEqual(10);
  await accepted(server.post("api/matches", {}, from));
});

test("repeated dodging keeps a guest out of the queue, unless the store cannot tell", async () => {
  const { guest, id } = newGuest();
  for (let dodge = 0; dodge < 2; dodge++) await store.noteDodge(id);
  await accepted(server.post("api/quick-match", { guest }));

  for (let dodge = 0; dodge < 3; dodge++) await store.noteDodge(id);
  const { status, headers, body } = await server.post("api/quick-match", { guest });
  const seconds = Number(headers.get("Retry-After"));
  expect([status, seconds > 0 && seconds <= 60]).toEqual([429, true]);
  expect(body).toEqual({
    code: "rateLimited",
    error: `You left or missed several pairings before the fight began. Quick match opens again in ${seconds} s.`,
  });

  administer("alter table dodges rename to hidden");
  await accepted(server.post("api/quick-match", { guest }));
  administer("alter table hidden rename to dodges");
});

test("a host repairs ratings from the command line while the server runs", async () => {
  const { guest, id } = newGuest();
  await store.saveResult(ratedDuel("cheat", id));
  administer("update ledger set struck = 1 where 'cheat' in (guest_0, guest_1)");
  const [repair, mistyped, verbless] = await Promise.all([
    runCommand(server.dataDir, "ratings", "recompute", "--data-dir", "."),
    runCommand(server.dataDir, "ratings", "recompute", "--data-dir", "typo"),
    runCommand(server.dataDir, "ratings"),
  ]);
  expect(repair).toMatchObject({ code: 0, stdout: expect.stringMatching(/\(1 struck\)\. .*\(2 changed\)\.\n$/) });
  expect(await accepted(server.post("api/profile", { guest }))).toMatchObject({ rating: 1000, matches: 0 });

  expect(mistyped).toMatchObject({ code: 1, stderr: expect.stringMatching(/There is no database at .*typo/) });
  expect(existsSync(join(server.dataDir, "typo"))).toBe(false);
  expect(verbless).toMatchObject({ code: 2, stderr: expect.stringContaining("ratings takes: recompute") });
});
