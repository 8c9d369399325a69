import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join as joinPath } from "node:path";
import { Client } from "@colyseus/sdk";
import { afterAll, beforeAll, expect, test } from "vitest";
import { closeCauseOf, SUSPENDED_CODE } from "../../shared/protocol/lobby.ts";
import { admin, ADMIN_TOKEN } from "../support/admin.ts";
import { startNginx, startRedis, type Daemon } from "../support/cluster.ts";
import {
  accepted,
  enter,
  eventually,
  expectToGoOn,
  join,
  openMatch,
  playerIn,
  quickMatch,
  rejoin,
  SHORT_MATCH,
  startDuel,
  watch,
} from "../support/player.ts";
import { startPostgres, type Postgres } from "../support/postgres.ts";
import { apiAt, startTestServer, type Api, type Json, type TestServer } from "../support/server.ts";
import { freePort } from "../support/tools.ts";

const folder = mkdtempSync(joinPath(tmpdir(), "necking-cluster-"));
const ports = { one: 0, two: 0, redis: 0, nginx: 0 };
let postgres: Postgres;
let databaseUrl: string;
let redis: Daemon;
let nginx: Daemon;
let site: Api;
/** Requests go straight to the one process; sockets go through nginx, as every reservation says. */
let one: TestServer;
let two: TestServer;

async function startGame(name: "one" | "two", tuning?: Record<string, number>, port = ports[name]) {
  const env = {
    NECKING_PORT: String(port),
    NECKING_REDIS_URL: `redis://127.0.0.1:${ports.redis}`,
    NECKING_DATABASE_URL: databaseUrl,
    NECKING_PUBLIC_ADDRESS: `${site.url}/${name}`,
    NECKING_TRUST_PROXY: "true",
    NECKING_ADMIN_TOKEN: ADMIN_TOKEN,
  };
  return { ...(await startTestServer({ env, tuning, clientDir: folder })), url: site.url };
}

const listedAt = async (api: Api) => (await accepted(api.get("api/matches"))).matches.map(({ id }: Json) => id);

beforeAll(async () => {
  writeFileSync(joinPath(folder, "index.html"), "<title>Necking</title>");
  postgres = await startPostgres();
  databaseUrl = await postgres.createDatabase();
  ports.redis = await freePort();
  redis = await startRedis(ports.redis, folder);
  [ports.one, ports.two, ports.nginx] = await Promise.all([freePort(), freePort(), freePort()]);
  nginx = await startNginx(ports.nginx, "/giraffes", ports, folder);
  site = apiAt(`https://127.0.0.1:${ports.nginx}/giraffes`);
  one = await startGame("one");
  two = await startGame("two");
});

afterAll(async () => {
  await Promise.all([one?.stop(), two?.stop(), nginx?.stop(), redis?.stop(), postgres?.stop()]);
  rmSync(folder, { recursive: true, force: true });
});

test("players who arrive at different processes meet, and are rated on one leaderboard", async () => {
  const ann = await quickMatch(one, { name: "Ann" });
  const ben = await quickMatch(two, { name: "Ben" });
  expect(ben.ticket.matchId).toBe(ann.ticket.matchId);
  await ben.phase("fighting");
  ben.concede();
  await ann.notice("saved");
  expect((await two.get("api/leaderboard")).body.players).toMatchObject([{ name: "Ann" }, { name: "Ben" }]);

  const again = await quickMatch(two, { guest: ann.ticket.guest });
  expect(again.ticket.guest).toBe(ann.ticket.guest);
  await again.room.leave();
});

test("an act at one process reaches a party at the other, and both show and refuse the same TV", async () => {
  const party = await openMatch(one, { party: true });
  const [rude, pest] = [await join(one, party, { name: "Rude Émile" }), await join(two, party, { name: "Pest" })];
  expect(await admin(two, "reset-name", { name: "rude émile" })).toContain('"Rude Émile" (guest:');
  await eventually(() => expect(rude.room.state.members[0].name).toBe("Giraffe 1"));
  await admin(two, "allow-name", { name: "rude émile" });
  await eventually(() => expect(rude.room.state.members[0].name).toBe("Rude Émile"));

  const shows = await Promise.all([one, two].map((each) => accepted(each.post("api/exhibition"))));
  expect(shows[0].id).toBe(shows[1].id);
  const { guest } = pest.ticket;
  const [viewer, other] = [
    await join(one, shows[0].id, { role: "spectator", guest: guest! }),
    await watch(two, shows[0].id),
  ];
  const { person } = (await admin(two, "people")).find(({ name }: Json) => name === "Pest");
  expect(await admin(two, "ban", { who: person })).toContain("removed: 2");
  expect([await pest.closed, await viewer.closed].map(closeCauseOf)).toEqual(["expelled", "expelled"]);
  expect([rude, other].map(({ room }) => room.connection.isOpen)).toEqual([true, true]);
  const statuses = () => Promise.all([one, two].map(async (each) => (await each.post("api/tv", { guest })).status));
  await eventually(async () => expect(await statuses()).toEqual([403, 403]));
  await admin(one, "unban", { who: (await admin(one, "bans"))[0].who });
  await eventually(async () => expect(await statuses()).toEqual([200, 200]));
  for (const id of [party, shows[0].id]) await admin(two, "close", { id });
});

test("twelve who call both processes at once make six matches", async () => {
  const calls = Array.from({ length: 12 }, (_, caller) => (caller % 2 ? one : two).post("api/quick-match"));
  const tickets = await Promise.all(calls.map(accepted));
  expect(new Set(tickets.map(({ matchId }) => matchId)).size).toBe(6);
  for (const player of await Promise.all(tickets.map((ticket) => enter(site, ticket)))) {
    await player.phase("countdown", "fighting");
  }
});

test("a match is listed, watched and rejoined through another process", async () => {
  const hidden = await openMatch(one, { private: true });
  const { id, ann, ben } = await startDuel(one);
  expect(await listedAt(two)).toContain(id);
  expect(await listedAt(two)).not.toContain(hidden);
  await expectToGoOn(await watch(two, id));
  expect((await two.post(`api/matches/${id}/join`)).body.code).toBe("matchFull");

  await ben.drop();
  expect((await join(two, id, { seatToken: ben.ticket.seatToken })).ticket.seat).toBe(1);
  const token = ann.room.reconnectionToken;
  await ann.drop();
  const back = await playerIn(await new Client(`${site.url}/two`).reconnect(token), ann.ticket);
  await eventually(() =>
    expect(back.room.state.giraffes.map(({ presence }: Json) => presence)).toEqual(["present", "present"]),
  );
});

test("a process may not take another's public address", async () => {
  await expect(startGame("one", undefined, 0)).rejects.toThrow(/necking: Another process already has --public-address/);
});

test("a waiter on a stalled process is not offered as a rival, and is paired once that process wakes", async () => {
  const waiter = await quickMatch(one);
  await eventually(async () => expect(await listedAt(two)).toContain(waiter.ticket.matchId));
  one.signal("SIGSTOP");
  const [ann, ben] = await Promise.all([quickMatch(two), quickMatch(two)]).finally(() => one.signal("SIGCONT"));
  expect(ann.ticket.matchId).toBe(ben.ticket.matchId);
  // Had either been sent to the waiter's room, a seat there would now be held for nobody.
  expect((await quickMatch(one)).ticket.matchId).toBe(waiter.ticket.matchId);
});

test("matches are played, rejoined and saved while Redis is down, and listed again when it is back", async () => {
  const { id, ann, ben } = await startDuel(one);
  await redis.stop();
  await expectToGoOn(ann);
  await ben.drop();
  expect((await two.post(`api/matches/${id}/join`, { seatToken: ben.ticket.seatToken })).status).toBe(503);
  await join(site, id, { seatToken: ben.ticket.seatToken });
  const [cat, dan] = [await quickMatch(two), await quickMatch(two)];
  await dan.phase("countdown", "fighting");
  dan.concede();
  await cat.notice("saved");

  redis = await startRedis(ports.redis, folder);
  await eventually(async () => {
    expect(await listedAt(two)).toContain(id);
    expect(await listedAt(one)).toContain(cat.ticket.matchId);
  });
  await expectToGoOn(await eventually(() => watch(two, id)));
  await expectToGoOn(ann);
  expect([...one.logs, ...two.logs].filter(({ msg }) => /unhandled|uncaught/.test(msg))).toEqual([]);
});

test("while PostgreSQL is down matches go on, and a result is announced only once it is stored", async () => {
  const running = await startDuel(one);
  const { id, ann, ben } = await startDuel(one);
  await postgres.halt();
  ben.concede();
  await ann.notice("saveDelayed");
  await expectToGoOn(running.ann);
  expect(await one.get("api/replays")).toMatchObject({ status: 503, body: { code: "unavailable" } });
  expect(await one.metric("necking_unsaved_results")).toBeGreaterThan(0);
  expect(ann.notices.map(({ kind }) => kind)).not.toContain("saved");

  await postgres.resume();
  const { replayId } = await ann.notice("saved");
  const { replays } = await accepted(two.get("api/replays?limit=100"));
  expect(replays.filter(({ matchId }: Json) => matchId === id)).toMatchObject([{ id: replayId }]);
});

test("a killed process's matches and its queue go on in the other, under the same ids", async () => {
  const survivor = await startDuel(one);
  const { id, ann, ben } = await startDuel(two);
  const waiter = await quickMatch(two);
  await two.stop();

  expect(closeCauseOf(await ann.closed)).toBeUndefined();
  const [back] = await Promise.all([rejoin(site, ann), rejoin(site, ben), rejoin(site, waiter)]);
  expect(back.room.connection.url).toContain("/giraffes/one/");
  await expectToGoOn(back);
  expect(await listedAt(site)).toContain(id);
  expect((await quickMatch(site)).ticket.matchId).toBe(waiter.ticket.matchId);
  await expectToGoOn(survivor.ann);
});

test("while one process drains, a whole match plays on its successor over wss under a path prefix", async () => {
  two = await startGame("two", SHORT_MATCH);
  const lastOne = await startDuel(one);
  one.signal("SIGTERM");
  await lastOne.ann.notice("draining");

  expect((await site.get("?join=abc")).body).toBe("<title>Necking</title>");
  expect((await fetch(`${site.url}?join=abc`)).url).toBe(`${site.url}/?join=abc`);
  expect((await site.get("metrics")).status).toBe(404);
  await Promise.all([openMatch(site), openMatch(site)]);
  const { id, ann } = await startDuel(site);
  const spectator = await watch(site, id);
  expect(ann.room.connection.url).toMatch(/^wss:\/\/127\.0\.0\.1:\d+\/giraffes\/two\//);
  const { replayId } = await ann.notice("saved");
  await spectator.phase("finished");
  expect(spectator.room.state.ending).toBe(ann.room.state.ending);
  expect((await site.get(`api/replays/${replayId}`)).status).toBe(200);

  one.signal("SIGINT");
  expect([await lastOne.ann.closed, await one.exited]).toEqual([SUSPENDED_CODE, 0]);
  const [moved] = await Promise.all([rejoin(site, lastOne.ann), rejoin(site, lastOne.ben)]);
  await expectToGoOn(moved);
});
