/** The page's session against the real server, over sockets, through the bad-network proxy. */
import { afterAll, describe, expect, test, type TestContext } from "vitest";
import type { Ticket } from "../../../../../shared/protocol/api.ts";
import { connectSession, expectToPredictExactly, expectToSteer } from "../../../../support/online-session.ts";
import { accepted, ENDLESS_MATCH, eventually, openMatch } from "../../../../support/player.ts";
import { startTestServer, type TestServer } from "../../../../support/server.ts";

/** A variant, with a neck of another length, that never ends by itself. */
const tuning = { ...ENDLESS_MATCH, vertebraLength: 1 / 3 };
const server = await startTestServer({ tuning });
afterAll(() => server.stop());

const connect = (context: TestContext, ticket: Ticket, host = server) => connectSession(context, ticket, host);

function ticketTo(id: string, request: object = {}, host: TestServer = server): Promise<Ticket> {
  return accepted(host.post(`api/matches/${id}/join`, request));
}

async function startDuel(context: TestContext, host: TestServer = server) {
  const id = await openMatch(host);
  const ann = await connect(context, await ticketTo(id, { name: "Ann" }, host), host);
  const ben = await connect(context, await ticketTo(id, { name: "Ben" }, host), host);
  await eventually(() => expect(ann.look().view.phase).toBe("fighting"));
  return { id, ann, ben };
}

describe.concurrent("an online session", () => {
  test("predicts a tuned server exactly, measures its link, and plays a rematch", async (context) => {
    const { id, ann, ben } = await startDuel(context);
    const watcher = await connect(context, await ticketTo(id, { role: "spectator" }));
    expect(watcher.look().setup.tuning).toEqual(tuning);
    expect(watcher.look().seats.map(({ name }) => name)).toEqual(["Ann", "Ben"]);
    expect(watcher.session.localSeats).toEqual([]);
    await expectToSteer(ann, watcher);
    await expectToPredictExactly(ben);
    await eventually(() => {
      const { pingMs, bytesInPerSecond, bytesOutPerSecond } = ann.session.stats;
      expect(pingMs).toBeGreaterThanOrEqual(19);
      expect(Math.min(bytesInPerSecond, bytesOutPerSecond)).toBeGreaterThan(0);
      expect(ann.session.room.spectators).toBe(1);
    });

    const { setup } = watcher.look();
    const saved = () => ann.session.notices.some(({ kind }) => kind === "saved");
    ben.wish.forfeit = 1;
    await eventually(() => expect(saved()).toBe(true));
    await eventually(() => expect(watcher.look().view).toMatchObject({ phase: "finished", ending: "forfeit" }));
    ben.wish.forfeit = 0;
    for (const { session } of [ann, ben]) session.send("ready", true);
    await eventually(() => expect(watcher.look().setup).not.toBe(setup));
    await expectToPredictExactly(ann);
    await expectToSteer(ben, watcher);
    expect(saved()).toBe(false);
  });

  test("is changed by advancing, and never by reading its frame", async (context) => {
    const { ann, ben } = await startDuel(context);
    await expectToPredictExactly(ann);
    const { session } = ann;
    const shown = structuredClone(ann.look());
    const { rollbacks } = session.stats;
    ben.wish.turn = 127;
    await eventually(() => expect(ben.look().view.tick).toBeGreaterThan(shown.view.tick + 60));
    // Presence follows the patches, and a busy machine can make a fighter seem away.
    expect(session.frame()).toEqual({ ...shown, seats: expect.anything() });
    expect(session.stats.rollbacks).toBe(rollbacks);
    await eventually(() => expect(ann.look().view.tick).toBeGreaterThan(shown.view.tick + 50));
  });

  test("follows the server's phase, and plays, while nothing advances it", async (context) => {
    const id = await openMatch(server);
    const ann = await connect(context, await ticketTo(id));
    expect(ann.session.phase).toBe("waiting");
    const ben = await connect(context, await ticketTo(id));
    await eventually(() => expect(ann.session.phase).toBe("fighting"));
    await expectToSteer(ann, ben);
    expect(ann.session.frame()!.view.phase).toBe("waiting");
  });

  test("regains its seat after a dropped link, while the rival sees it away", async (context) => {
    const { ann, ben } = await startDuel(context);
    ann.network.down = true;
    ann.network.cut();
    await eventually(() => expect(ben.look().seats[0]).toMatchObject({ presence: "away" }));
    expect(ben.look().seats[0]!.graceSeconds).toBeGreaterThan(0);
    await eventually(() => expect(ann.session.status.kind).toBe("reconnecting"));
    ann.network.down = false;
    await eventually(() => expect(ann.session.status.kind).toBe("connected"));
    await expectToSteer(ann, ben);
    await expectToPredictExactly(ann);
    expect(ben.look().seats[0]!.presence).toBe("present");
  });

  test("notices a link that died without a word, and gets back in", async (context) => {
    const { ann, ben } = await startDuel(context);
    ann.network.silence();
    await eventually(() => expect(ann.statuses).toContain("reconnecting"));
    await eventually(() => expect(ann.session.status.kind).toBe("connected"));
    await expectToSteer(ann, ben);
  });

  test("takes over from the page before a reload, which the server still thinks is there", async (context) => {
    const { id, ann, ben } = await startDuel(context);
    const reloaded = await connect(context, await ticketTo(id, { seatToken: ann.session.ticket.seatToken }));
    await eventually(() => expect(ann.session.status).toEqual({ kind: "ended", cause: "replaced" }));
    await expectToSteer(reloaded, ben);
    await expectToPredictExactly(reloaded);
  });

  test("is told that its seat was forfeited when it comes back too late", async (context) => {
    const impatient = await startTestServer({ tuning, args: ["--reconnect-seconds", "1"] });
    context.onTestFinished(() => impatient.stop());
    const { ann, ben } = await startDuel(context, impatient);
    const waking = Promise.withResolvers<void>();
    ann.device.awake = waking.promise;
    ann.network.cut();
    await eventually(() => expect(ben.look().view).toMatchObject({ phase: "finished", ending: "forfeit" }));
    await eventually(() => expect(ann.session.status.kind).toBe("reconnecting"));
    expect(ann.session.status).toMatchObject({ secondsLeft: expect.toBeOneOf([0, 1]) });
    waking.resolve();
    await eventually(() => expect(ann.session.status).toMatchObject({ kind: "ended", cause: "seatLost" }));
  });

  test("passes on a departure that was chosen while the link was down", async (context) => {
    const { ann, ben } = await startDuel(context);
    ann.network.down = true;
    ann.network.cut();
    await eventually(() => expect(ann.session.status.kind).toBe("reconnecting"));
    ann.network.down = false;
    ann.session.close();
    // Sooner than the 30 s after which the server would give the seat up by itself.
    await eventually(() => expect(ben.look().seats[0]!.presence).toBe("left"), 25_000);
  });

  test("follows quick match to the room where a rival waits", async (context) => {
    // Ben gets a room of his own, because Ann is away when he calls.
    const ann = await connect(context, await accepted(server.post("api/quick-match", { name: "Ann" })));
    const waking = Promise.withResolvers<void>();
    ann.device.awake = waking.promise;
    ann.network.cut();
    const listing = async () => (await server.get(`api/matches/${ann.session.ticket.matchId}`)).body;
    await eventually(async () => expect((await listing()).seats[0].presence).toBe("away"));
    const ticket = await accepted(server.post("api/quick-match", { name: "Ben" }));
    expect(ticket.matchId).not.toBe(ann.session.ticket.matchId);
    waking.resolve();
    const ben = await connect(context, ticket);
    await eventually(() => expect([ann, ben].map(({ look }) => look().view.phase)).toEqual(["fighting", "fighting"]));
    expect(ann.session.ticket.matchId).toBe(ben.session.ticket.matchId);
    await expectToSteer(ann, ben);
    await expectToSteer(ben, ann);
  });

  test("brings a spectator back too", async (context) => {
    const id = await openMatch(server, { seats: ["bot:easy", "bot:easy"] });
    const watcher = await connect(context, await ticketTo(id, { role: "spectator" }));
    const witness = await connect(context, await ticketTo(id, { role: "spectator" }));
    await eventually(() => expect(witness.session.room.spectators).toBe(2));
    watcher.network.down = true;
    watcher.network.cut();
    await eventually(() =>
      expect([watcher.session.status.kind, witness.session.room.spectators]).toEqual(["reconnecting", 1]),
    );

    // Beyond anything that the watcher can have received before the cut.
    const missedTick = witness.look().view.tick + 60;
    await eventually(() => expect(witness.look().view.tick).toBeGreaterThan(missedTick));
    watcher.network.down = false;
    await eventually(() => expect(watcher.look().view.tick).toBeGreaterThan(missedTick));
    expect(watcher.session).toMatchObject({ status: { kind: "connected" }, localSeats: [], room: { spectators: 2 } });
  });

  test("forfeits at once when it is closed", async (context) => {
    const { ann, ben } = await startDuel(context);
    ann.session.close();
    await eventually(() => expect(ben.look().seats[0]!.presence).toBe("left"));
    await eventually(() => expect(ben.look().view.giraffes[1]!.won).toBe(true));
    expect(ben.look().seats[0]!.graceSeconds).toBe(0);
    expect(ann.session.status).toEqual({ kind: "ended", cause: "left" });
  });
});
