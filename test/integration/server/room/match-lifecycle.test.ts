import { Client } from "@colyseus/sdk";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CLOSE_CODES, REMATCH } from "../../../../shared/protocol/lobby.ts";
import {
  accepted,
  enter,
  eventually,
  expectToGoOn,
  join,
  openMatch,
  playerIn,
  startDuel,
  watch,
} from "../../../support/player.ts";
import { startTestServer, type Json, type TestServer } from "../../../support/server.ts";

const seatsOf = ({ room }: Json, field: string) => [...room.state.giraffes].map((giraffe) => giraffe[field]);
const listedIds = async (server: TestServer) =>
  (await server.get("api/matches")).body.matches.map(({ id }: Json) => id);

describe("with the usual rules", () => {
  let server: TestServer;
  beforeAll(async () => void (server = await startTestServer({ args: ["--max-spectators", "2"] })));
  afterAll(() => server.stop());

  test("a duel waits for its second fighter, and is listed with its open seat", async () => {
    const id = await openMatch(server, { mode: "duel", seats: ["human", "human"], private: false });
    const ann = await join(server, id, { role: "fighter", name: "Ann" });
    expect(ann.room.state.phase).toBe("waiting");
    expect(await ann.notice("welcome")).toMatchObject({ matchId: id, seat: 0 });
    expect((await server.get("api/matches")).body.matches).toContainEqual(
      expect.objectContaining({ id, mode: "duel", phase: "waiting", openSeats: 1 }),
    );

    await join(server, id);
    await ann.phase("countdown", "fighting");
    expect(seatsOf(ann, "name")).toEqual(["Ann", "Giraffe 2"]);
    expect(await server.post(`api/matches/${id}/join`)).toMatchObject({ status: 409, body: { code: "matchFull" } });
  });

  test("of many who race for the last seat, one gets it", async () => {
    const id = await openMatch(server, { seats: ["bot:easy", "human"] });
    const answers = await Promise.all(Array.from({ length: 8 }, () => server.post(`api/matches/${id}/join`)));
    expect(answers.filter(({ status }) => status === 409)).toHaveLength(7);
    expect(answers.find(({ status }) => status === 200)!.body.seat).toBe(1);
  });

  test.each([
    ["duel", ["bot:hard", "bot:easy"]],
    ["brawl", ["human", "bot:normal", "human"]],
    ["brawl", ["bot:easy", "bot:normal", "bot:hard", "human"]],
    ["browse", ["human", "bot:normal"]],
    ["tutorial", ["human", "bot:easy"]],
  ] as const)("%s is played online by %j", async (mode, seats) => {
    const id = await openMatch(server, { mode, seats });
    const spectator = await watch(server, id);
    for (const seat of seats) if (seat === "human") await join(server, id);
    await spectator.phase("countdown", "fighting");
    await expectToGoOn(spectator);
    expect(spectator.room.state.mode).toBe(mode);
    expect(seatsOf(spectator, "kind")).toEqual(seats);
  });

  test("a private match is found only by its long id", async () => {
    const { id, ann, ben } = await startDuel(server, { private: true });
    expect(id).toMatch(/^[0-9a-f]{30}$/);
    expect(await listedIds(server)).not.toContain(id);
    expect((await server.get(`api/matches/${id}`)).body).toMatchObject({ id, private: true });

    await ben.room.leave();
    const { replayId } = await ann.notice("saved");
    expect((await server.get(`api/replays/${replayId}`)).status).toBe(200);
    await eventually(() => expect(JSON.stringify(server.logs)).toContain(id.slice(0, 6)));
    expect(JSON.stringify([(await server.get("api/replays")).body, server.logs])).not.toContain(id);
  });

  test("spectators take no seat, are counted and limited, and cannot play", async () => {
    const id = await openMatch(server);
    const [first, second] = [await watch(server, id), await watch(server, id)];
    expect((await server.post(`api/matches/${id}/join`, { role: "spectator" })).status).toBe(409);
    expect((await server.get(`api/matches/${id}`)).body).toMatchObject({ spectators: 2, openSeats: 2 });

    const ann = await join(server, id);
    await join(server, id);
    first.room.send("intent", { forfeit: 1 });
    expect((await first.notice("refused")).error).toMatch(/only a fighter/);
    await second.room.leave();
    await eventually(() => expect(ann.room.state.spectators).toBe(1));
    await expectToGoOn(ann);
    expect(seatsOf(ann, "condition")).toEqual(["standing", "standing"]);
  });

  test("a seat given up before the start is free for the next person", async () => {
    const id = await openMatch(server);
    await (await join(server, id, { name: "Ann" })).room.leave();
    const ben = await join(server, id, { name: "Ben" });
    expect(ben.ticket.seat).toBe(0);
    expect(ben.room.state.phase).toBe("waiting");
  });

  test("leaving forfeits, the result is stored before it is announced, and the empty room closes", async () => {
    const { id, ann, ben } = await startDuel(server);
    await ben.room.leave();
    const { replayId, ratings } = await ann.notice("saved");
    expect(ann.room.state).toMatchObject({ phase: "finished", ending: "forfeit" });
    expect(ratings).toEqual([]);
    const { replays } = await accepted(server.get("api/replays"));
    expect(replays.filter(({ matchId }: Json) => matchId === id)).toMatchObject([
      {
        id: replayId,
        ending: "forfeit",
        seats: [
          { name: "Ann", won: true },
          { name: "Ben", won: false },
        ],
      },
    ]);
    const latecomer = await watch(server, id);
    expect(await latecomer.notice("saved")).toMatchObject({ replayId });
    await latecomer.room.leave();

    ann.room.send(REMATCH);
    expect((await ann.notice("refused")).error).toMatch(/has left/);
    await ann.room.leave();
    await eventually(async () => expect((await server.get(`api/matches/${id}`)).body.code).toBe("matchGone"));
  });

  test("a brawl goes on when one of three leaves", async () => {
    const id = await openMatch(server, { mode: "brawl" });
    const [ann, , cat] = [await join(server, id), await join(server, id), await join(server, id)];
    await cat.room.leave();
    await eventually(() => expect(seatsOf(ann, "condition")).toEqual(["standing", "standing", "forfeited"]));
    expect(ann.room.state.phase).not.toBe("finished");
  });

  test("a dropped fighter is shown as away, and regains the seat by its token", async () => {
    const { id, ann, ben } = await startDuel(server);
    await ben.drop();
    await eventually(() => expect(seatsOf(ann, "presence")).toEqual(["present", "away"]));
    expect(seatsOf(ann, "graceSeconds")[1]).toBeGreaterThan(0);
    expect((await server.post(`api/matches/${id}/join`)).status).toBe(409);

    const back = await join(server, id, { seatToken: ben.ticket.seatToken });
    expect(back.ticket.seat).toBe(1);
    await eventually(() => expect(seatsOf(ann, "presence")).toEqual(["present", "present"]));
    expect(seatsOf(back, "name")).toEqual(["Ann", "Ben"]);
  });

  test("a reload regains the seat before the server has noticed the drop", async () => {
    const { id, ann, ben } = await startDuel(server);
    const reloaded = await join(server, id, { seatToken: ben.ticket.seatToken });
    expect(await ben.closed).toBe(CLOSE_CODES.replaced);
    await expectToGoOn(ann);
    expect(seatsOf(ann, "presence")).toEqual(["present", "present"]);
    await reloaded.room.leave();
    await ann.phase("finished");
  });

  test("a reload regains a seat whose reservation was never used", async () => {
    const id = await openMatch(server, { seats: ["human", "bot:easy"] });
    const { seatToken } = await accepted(server.post(`api/matches/${id}/join`));
    await (await join(server, id, { seatToken })).phase("countdown", "fighting");
  });

  test.each(["noticed", "unnoticed"])("the stock SDK's reconnect works after a drop that went %s", async (drop) => {
    const { ann, ben } = await startDuel(server);
    const token = ben.room.reconnectionToken;
    if (drop === "noticed") await ben.drop();
    const back = await playerIn(await new Client(server.url).reconnect(token), ben.ticket);
    expect(await back.notice("welcome")).toMatchObject({ seat: 1 });
    await expectToGoOn(ann);
    await eventually(() => expect(seatsOf(ann, "presence")).toEqual(["present", "present"]));
    await back.room.leave();
    await ann.phase("finished");
  });

  test("a reservation works once, and Colyseus's own matchmaking is closed", async () => {
    const { id, ann } = await startDuel(server);
    await expect(enter(server, ann.ticket)).rejects.toThrow(/expired/);
    await expect(new Client(server.url).create("match")).rejects.toMatchObject({ code: 404 });
    await expect(new Client(server.url).joinById(id)).rejects.toMatchObject({ code: 404 });
    await expectToGoOn(ann);
  });

  test("a rematch starts when both have asked, and each match is stored once", async () => {
    const { id, ann, ben } = await startDuel(server);
    const { seed } = ann.room.state;
    ann.concede();
    await ann.notice("saved");
    ann.room.send(REMATCH);
    await eventually(() => expect(seatsOf(ben, "wantsRematch")).toEqual([true, false]));
    expect(ben.room.state).toMatchObject({ phase: "finished", bout: 1 });

    ben.room.send(REMATCH);
    await ben.phase("countdown", "fighting");
    expect(ben.room.state.seed).not.toBe(seed);
    expect(seatsOf(ben, "wantsRematch")).toEqual([false, false]);
    expect(seatsOf(ben, "condition")).toEqual(["standing", "standing"]);
    ben.concede();
    await eventually(() => expect(ann.notices.filter(({ kind }) => kind === "saved")).toHaveLength(2));
    const { replays } = await accepted(server.get("api/replays"));
    const winners = replays.filter(({ matchId }: Json) => matchId === id).map(({ seats }: Json) => seats[0].won);
    expect(winners).toEqual([true, false]);
  });

  test("a bot always grants a rematch", async () => {
    const ann = await join(server, await openMatch(server, { seats: ["human", "bot:easy"] }));
    ann.concede();
    await ann.phase("finished");
    ann.room.send(REMATCH);
    await eventually(() => expect(ann.room.state.bout).toBe(2));
  });
});

describe("with little patience", () => {
  let server: TestServer;
  const args = ["--reconnect-seconds", "1", "--unattended-seconds", "5"];
  beforeAll(async () => void (server = await startTestServer({ args })));
  afterAll(() => server.stop());

  test("a fighter who stays away forfeits and is told so on return, and unattended matches close", async () => {
    const unattended = [await openMatch(server), await openMatch(server, { seats: ["bot:easy", "bot:easy"] })];
    const { id, ann, ben } = await startDuel(server);
    await ben.drop();
    await ann.phase("finished");
    expect(seatsOf(ann, "won")).toEqual([true, false]);
    const late = await server.post(`api/matches/${id}/join`, { seatToken: ben.ticket.seatToken });
    expect(late).toMatchObject({ status: 410, body: { code: "seatLost" } });

    await eventually(async () => expect(await listedIds(server)).toEqual([id]));
    expect((await server.post(`api/matches/${unattended[0]}/join`)).body.code).toBe("matchGone");
    await ann.drop();
    await eventually(async () => expect(await server.metric("necking_matches")).toBe(0));
    expect(server.logs.filter(({ level }) => level === "error")).toEqual([]);
  });

  test("when both fighters vanish, the result is still stored", async () => {
    const { id, ann, ben } = await startDuel(server);
    await Promise.all([ann.drop(), ben.drop()]);
    await eventually(async () => expect((await server.get("api/replays")).body.replays[0]?.matchId).toBe(id));
  });
});
