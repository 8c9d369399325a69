import { afterAll, beforeAll, expect, test } from "vitest";
import { authorization } from "../../../../../shared/protocol/api.ts";
import { CLOSE_CODES } from "../../../../../shared/protocol/lobby.ts";
import { readReplay } from "../../../../../shared/protocol/replay/replay.ts";
import { admin, ADMIN_TOKEN } from "../../../../support/admin.ts";
import { accepted, eventually, join, openMatch, quickMatch, watch, type Player } from "../../../../support/player.ts";
import { startTestServer, type Json, type TestServer } from "../../../../support/server.ts";

let server: TestServer;
const membersOf = ({ room }: Player) => [...room.state.members].map(({ name }: Json): string => name);
const ask = (verb: string, body: object) =>
  server.post(`api/admin/${verb}`, body, { authorization: authorization(ADMIN_TOKEN) });

beforeAll(async () => {
  server = await startTestServer({ env: { NECKING_ADMIN_TOKEN: ADMIN_TOKEN, NECKING_TRUST_PROXY: "1" } });
});
afterAll(() => server.stop());

test("a reset name leaves its replay, a party and its stream, and comes back when it is allowed", async () => {
  const [rude, rival] = [await quickMatch(server, { name: "Émile88" }), await quickMatch(server, { name: "Émile" })];
  await rude.phase("fighting");
  rival.concede();
  const { replayId } = await rival.notice("saved");
  const party = await openMatch(server, { party: true });
  for (const name of ["Émile88", "Émile88", "Émile"]) await join(server, party, { name });
  const stream = await watch(server, party);
  const served = async () => readReplay(await (await fetch(`${server.url}/api/replays/${replayId}`)).blob());
  const verdict = async (name: string) => (await accepted(server.post("api/names", { name }))).verdict;
  const original = await served();

  const done = await admin(server, "reset-name", { name: "Émile88" });
  expect(await served()).toEqual({ ...original, names: ["Giraffe", "Émile"] });
  await eventually(() => expect(membersOf(stream).toSorted()).toEqual(["Giraffe 1", "Giraffe 2", "Émile"]));
  expect(await (await fetch(`${server.url}/api/matches/${party}`)).text()).not.toContain("Émile88");
  expect([done, done]).toEqual([expect.stringContaining('"Émile88" (guest:'), expect.not.stringContaining('"Émile"')]);
  expect(await Promise.all(["émile88", "Émile", "sh1t"].map(verdict))).toEqual(["reset", "allowed", "filtered"]);
  expect(await admin(server, "names")).toEqual([{ decision: "reset", name: "Émile88" }]);

  await admin(server, "allow-name", { name: "Émile88" });
  await eventually(() => expect(membersOf(stream).toSorted()).toEqual(["Émile", "Émile88", "Émile88 (2)"]));
  expect(await served()).toEqual(original);
  for (const text of ["émile", "ÉMILE", "emile"]) expect(await admin(server, "players", { text })).toHaveLength(2);
  expect(await admin(server, "players", { text: "%" })).toEqual([]);
});

test("one pest of a party is banned, everywhere, and the club at the same address stays", async () => {
  const party = await openMatch(server, { party: true });
  const [ann, pest] = [await join(server, party, { name: "Ann" }), await join(server, party, { name: "Pest" })];
  const { person, guest: who } = (await admin(server, "people")).find(({ name }: Json) => name === "Pest");
  expect(await admin(server, "ban", { who: person })).toMatch(/^"Pest" \(guest:.* is banned.*removed: 1: "Pest"/);
  expect([await pest.closed, ann.room.connection.isOpen]).toEqual([CLOSE_CODES.expelled, true]);
  expect(await admin(server, "bans")).toMatchObject([{ who, name: "Pest" }]);

  const { guest, seatToken, member } = pest.ticket;
  const routes = [`matches/${party}/join`, "matches", "quick-match", "tv", "exhibition", "reports"];
  for (const route of routes)
    expect((await server.post(`api/${route}`, { guest, name: "A" })).body.code).toBe("banned");
  expect((await server.post(`api/matches/${party}/join`, { seatToken })).body.code).toBe("banned");
  await join(server, party, { name: "Ben" });

  await admin(server, "unban", { who });
  expect((await join(server, party, { guest: guest!, seatToken: seatToken! })).ticket.member).toBe(member);
});

test("a banned address gets no TV", async () => {
  await admin(server, "ban", { who: "192.0.2.9" });
  const headers = { "x-forwarded-for": "192.0.2.9" };
  expect((await fetch(`${server.url}/api/tv`, { headers })).status).toBe(403);
  expect((await server.post("api/exhibition", {}, headers)).status).toBe(403);
});

test("an ambiguous address and a mistyped id are refused, and nothing is recorded", async () => {
  const before = await admin(server, "acts");
  const ambiguous = ["192.168.001.010", "192.168.1", "0xc0.168.1.1", "3232235777", "::ffff:192.168.01.1", "10.0.0.0/8"];
  for (const who of ambiguous) expect([who, (await ask("ban", { who })).status]).toEqual([who, 400]);
  for (const who of [`guest:${"a".repeat(22)}`, `address:${"a".repeat(22)}`, "person:abcdefgh.0.1"]) {
    expect([who, (await ask("ban", { who })).status]).toEqual([who, 404]);
  }
  for (const name of ["", `address:${"a".repeat(22)}`]) expect((await ask("reset-name", { name })).status).toBe(400);
  const party = await openMatch(server, { party: true });
  await join(server, party);
  const { person } = (await admin(server, "people")).find(({ match }: Json) => match === party);
  expect((await ask("reset-name", { name: person })).body.error).toContain("Nobody of that id has a name");
  expect(await admin(server, "acts")).toEqual(before);
});
