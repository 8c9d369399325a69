import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { authorization } from "../../../../../shared/protocol/api.ts";
import { CLOSE_CODES, RENAME } from "../../../../../shared/protocol/lobby.ts";
import { admin, ADMIN_TOKEN, adminCommand } from "../../../../support/admin.ts";
import {
  accepted,
  ENDLESS_MATCH,
  enter,
  eventually,
  expectToGoOn,
  join,
  openMatch,
  quickMatch,
  startDuel,
  watch,
} from "../../../../support/player.ts";
import { startTestServer, type Json, type TestServer } from "../../../../support/server.ts";

let server: TestServer;
const from = (address: string) => ({ "x-forwarded-for": address });
const leaders = async () => (await accepted(server.get("api/leaderboard"))).players.map(({ name }: Json) => name);

beforeAll(async () => {
  const env = { NECKING_ADMIN_TOKEN: ADMIN_TOKEN, NECKING_SERVER_NAME: "The <Savanna>", NECKING_TRUST_PROXY: "1" };
  server = await startTestServer({ env });
});
afterAll(() => server.stop());

test("a host resets a reported name, deletes a replay and strikes a cheat, and a filtered name still plays", async () => {
  const [cheat, rival] = [
    await quickMatch(server, { name: "Rude Okapi" }),
    await quickMatch(server, { name: "sh1thead" }),
  ];
  await rival.phase("fighting");
  expect(rival.room.state.giraffes.map(({ name }: Json) => name)).toEqual(["Rude Okapi", "Giraffe 2"]);
  rival.room.send(RENAME, "f u c k");
  rival.concede();
  const { replayId } = await rival.notice("saved");
  expect(await leaders()).toEqual(["Rude Okapi", "Giraffe 2"]);
  expect(
    (await join(server, await openMatch(server, { private: true }), { name: "sh1thead" })).room.state.giraffes[0].name,
  ).toBe("sh1thead");

  for (const address of ["192.0.2.1", "192.0.2.1", "192.0.2.2"])
    await accepted(server.post("api/reports", { name: "Rude Okapi" }, from(address)));
  expect(await admin(server, "reports")).toMatchObject([{ name: "Rude Okapi", reporters: 2 }]);
  const [{ guest }] = await admin(server, "players", { text: "okapi" });
  await admin(server, "reset-name", { name: guest });
  await eventually(() => expect(rival.room.state.giraffes[0].name).toBe("Giraffe 1"));
  expect([await leaders(), await admin(server, "reports")]).toEqual([["Giraffe", "Giraffe 2"], []]);
  const lists = [server.get("api/replays"), server.post("api/profile", { guest: rival.ticket.guest })];
  expect(JSON.stringify(await Promise.all(lists.map(accepted)))).not.toContain("Okapi");
  expect((await join(server, await openMatch(server), { name: "rude 0kapi" })).room.state.giraffes[0].name).toBe(
    "Giraffe 1",
  );

  await admin(server, "delete-replay", { id: replayId });
  expect((await server.get(`api/replays/${replayId}`)).status).toBe(404);
  expect(await admin(server, "strike", { who: guest })).toMatch(/1 struck.*2 changed/);
  expect([await leaders(), (await accepted(server.post("api/profile", { guest: cheat.ticket.guest }))).rating]).toEqual(
    [[], 1000],
  );
  expect((await admin(server, "acts")).map(({ verb }: Json) => verb)).toEqual([
    "reset-name",
    "delete-replay",
    "strike",
  ]);
  expect(await admin(server, "struck")).toEqual([{ guest, name: "Rude Okapi" }]);
  expect(await admin(server, "unstrike", { who: guest })).toMatch(/^"Rude Okapi" .* no longer struck/);
  expect([await leaders(), await admin(server, "struck")]).toEqual([["Giraffe", "Giraffe 2"], []]);
});

test("a ban puts a guest or an address out at once, outlasts a restart, and ends by its time or by hand", async () => {
  const troll = await quickMatch(server, { name: "Troll" });
  const { id, ann } = await startDuel(server);
  const lurk = () => server.post(`api/matches/${id}/join`, { role: "spectator" }, from("2001:db8::7"));
  const [lurker, unused] = [await enter(server, await accepted(lurk())), await accepted(lurk())];
  const { guest } = (await admin(server, "people")).find(({ name }: Json) => name === "Troll");
  await admin(server, "ban", { who: guest, time: "2h" });
  await admin(server, "ban", { who: "2001:db8::99" });
  expect([await troll.closed, await lurker.closed]).toEqual([CLOSE_CODES.expelled, CLOSE_CODES.expelled]);
  await expect(enter(server, unused)).rejects.toThrow("gone");
  await expectToGoOn(ann);
  expect(JSON.stringify(server.logs)).not.toMatch(/Troll|Okapi|2001:db8|guest:|address:/);

  await server.restart();
  const secret = { guest: troll.ticket.guest };
  const tries = [server.post("api/quick-match", secret), server.post(`api/matches/${id}/join`, secret), lurk()];
  const refusals = await Promise.all([...tries, server.post("api/matches", {}, from("2001:db8::8"))]);
  expect(refusals.map(({ status, body }) => [status, body.code])).toEqual(refusals.map(() => [403, "banned"]));
  expect(refusals[0]!.body.error).toContain("for about another 2 hours");
  await admin(server, "unban", { who: guest });
  await quickMatch(server, secret);
  await admin(server, "ban", { who: "2001:db8::7", time: "1s" });
  await eventually(() => accepted(server.post("api/matches", {}, from("2001:db8::8"))));
  expect(await admin(server, "bans")).toEqual([]);
});

test("from a shell, a host lists matches and people, announces, removes a spectator and closes a party", async () => {
  const party = await openMatch(server, { party: true });
  const [ann, spectator] = [await join(server, party, { name: "Ann" }), await watch(server, party)];
  expect(await adminCommand(server, "matches")).toEqual([
    0,
    expect.stringMatching(new RegExp(`^ID +KIND[^]*${party} +party +duel`)),
  ]);
  expect(await adminCommand(server, "announce", "Back at <b>9</b>")).toEqual([0, "Announced.\n"]);
  expect((await ann.notice("announcement")).text).toBe("Back at <b>9</b>");
  expect(await accepted(server.get("api/server"))).toMatchObject({
    name: "The <Savanna>",
    announcement: "Back at <b>9</b>",
  });

  const { person } = (await admin(server, "people")).find(
    ({ match, role }: Json) => match === party && role === "spectator",
  );
  await admin(server, "remove", { who: person });
  expect([await spectator.closed, ann.room.connection.isOpen]).toEqual([CLOSE_CODES.expelled, true]);
  expect(await adminCommand(server, "close", party)).toEqual([0, expect.stringMatching(/^The match is closed.*"Ann"/)]);
  expect(await ann.closed).toBe(CLOSE_CODES.closed);
  await eventually(async () => expect((await server.get(`api/matches/${party}`)).status).toBe(404));

  expect(await adminCommand(server, "ban", "Ann")).toEqual([
    1,
    expect.stringContaining('"who" must be guest:… or address:… or person:… or an IP'),
  ]);
  expect(await adminCommand(server, "close")).toEqual([2, expect.stringContaining("close ID")]);
});

test("guesses at the token are limited for each address, and with no token there is no admin API", async () => {
  const guess = (token: string, address: string) =>
    server
      .post("api/admin/bans", {}, { authorization: authorization(token), ...from(address) })
      .then(({ status }) => status);
  const statuses = [];
  for (const token of ["a", "b", "c", "d", "e", "f", ADMIN_TOKEN]) statuses.push(await guess(token, "192.0.2.66"));
  expect([...statuses, await guess(ADMIN_TOKEN, "192.0.2.67")]).toEqual([401, 401, 401, 401, 401, 429, 429, 200]);

  const plain = await startTestServer({ tuning: ENDLESS_MATCH });
  onTestFinished(() => plain.stop());
  expect(await adminCommand(plain, "matches")).toEqual([1, expect.stringContaining("no admin API")]);
});
