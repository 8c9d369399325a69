import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from "vitest";
import { CLOSE_CODES } from "../../../../shared/protocol/lobby.ts";
import { accepted, enter, eventually, quickMatch, type Player } from "../../../support/player.ts";
import { startTestServer, type Json, type TestServer } from "../../../support/server.ts";

let server: TestServer;
beforeAll(async () => void (server = await startTestServer({ args: ["--ready-seconds", "3"] })));
afterAll(() => server.stop());

let present: Player[] = [];
afterEach(leaveAll);

/** Whoever stayed in the queue would be the next test's rival. */
async function leaveAll() {
  await Promise.all(present.filter(({ room }) => room.connection.isOpen).map(({ room }) => room.leave()));
  present = [];
}

async function queue(name?: string, guest?: string, readyCheck?: boolean) {
  const player = await quickMatch(server, { name, guest, readyCheck });
  present.push(player);
  return player;
}

async function beat(winner: Player, loser: Player) {
  await loser.phase("fighting");
  loser.concede();
  return (await winner.notice("saved")).ratings;
}

test("a lone caller waits in a room that only quick match can fill", async () => {
  const ann = await queue();
  expect(ann.room.state.phase).toBe("waiting");
  expect((await server.post(`api/matches/${ann.ticket.matchId}/join`)).body.code).toBe("matchFull");
  const ben = await queue();
  expect(ben.ticket.matchId).toBe(ann.ticket.matchId);
  await ann.phase("countdown", "fighting");
});

test("eight who call at once, before any has connected, make four matches", async () => {
  const tickets = await Promise.all(Array.from({ length: 8 }, () => accepted(server.post("api/quick-match"))));
  present = await Promise.all(tickets.map((ticket) => enter(server, ticket)));
  expect(new Set(tickets.map(({ matchId }) => matchId)).size).toBe(4);
  for (const player of present) await player.phase("countdown", "fighting");
});

test.each(["leaves", "closes the tab"])("nobody is paired with a waiter who %s", async (how) => {
  const gone = await queue();
  await (how === "leaves" ? gone.room.leave() : gone.drop());
  await eventually(async () => expect(await server.metric('necking_players{role="fighter"}')).toBe(0));
  const [ann, ben] = [await queue(), await queue()];
  expect(ann.ticket.matchId).not.toBe(gone.ticket.matchId);
  expect(ben.ticket.matchId).toBe(ann.ticket.matchId);
});

test("a quick match moves both ratings, and names in any script reach the leaderboard as they are", async () => {
  const names = ["<b>زرافة</b>'; --", "麒麟 👩‍👩‍👧"];
  const [ann, ben] = [await queue(names[0]), await queue(names[1])];
  const [won, lost] = await beat(ann, ben);
  expect([won!.seat, lost!.seat]).toEqual([ann.ticket.seat, ben.ticket.seat]);
  expect(won!.after).toBeGreaterThan(won!.before);
  expect(lost!.after).toBeLessThan(lost!.before);

  const { players } = await accepted(server.get("api/leaderboard?limit=100"));
  expect(players.filter(({ name }: Json) => names.includes(name))).toMatchObject([
    { name: names[0], rating: won!.after },
    { name: names[1], rating: lost!.after },
  ]);
  const second = await accepted(server.get("api/leaderboard?offset=1&limit=1"));
  expect(second.players).toMatchObject([{ rank: 2 }]);
  expect(JSON.stringify([players, server.logs, await server.get("api/matches")])).not.toContain(ann.ticket.guest);
});

test("leaving before the first round is unrated, and the third time costs a wait", async () => {
  let guest: string | undefined;
  for (let dodge = 0; dodge < 3; dodge++) {
    const [dodger, rival] = [await queue("Dodger", guest), await queue()];
    guest = dodger.ticket.guest;
    await dodger.room.leave();
    expect(await rival.notice("saved")).toMatchObject({ ratings: [], unrated: "early" });
    await leaveAll();
  }
  const refusal = await server.post("api/quick-match", { guest });
  expect([refusal.status, refusal.body.error]).toEqual([429, expect.stringContaining("before the fight began")]);
  expect(await accepted(server.post("api/profile", { guest }))).toMatchObject({ rating: 1000, matches: 0 });
});

test("a pairing that is not confirmed starts no match, and whoever confirmed keeps the place", async () => {
  const [ann, asleep] = [await queue("Ann", undefined, true), await queue("Asleep", undefined, true)];
  ann.room.send("ready", true);
  expect(await asleep.closed).toBe(CLOSE_CODES.unconfirmed);
  expect(ann.room.state.phase).toBe("waiting");
  const released = await queue("Sends no ready");
  expect(released.ticket.matchId).toBe(ann.ticket.matchId);
  await ann.phase("countdown", "fighting");
  expect((await accepted(server.get("api/matches"))).online).toBe(2);
});

test("two tabs of one browser play each other, unrated", async () => {
  const first = await queue("Ann");
  const second = await queue("Ann", first.ticket.guest);
  expect(second.ticket).toMatchObject({ matchId: first.ticket.matchId, guest: first.ticket.guest });
  expect(await beat(first, second)).toEqual([]);
  expect((await first.notice("saved")).unrated).toBe("sameGuest");
});

test("a secret that this server did not issue is replaced", async () => {
  const { ticket } = await queue("Ann", "made.up");
  expect(ticket.guest).toMatch(/.{20}/);
});

test("people far apart in rating wait apart, and meet once they have waited", async () => {
  // A newcomer is within reach of either, so two wins and two losses against newcomers set them well apart.
  let secrets: (string | undefined)[] = [];
  for (let match = 0; match < 2; match++) {
    const [winner, loser] = [await queue("Strong", secrets[0]), await queue()];
    const [beaten, victor] = [await queue("Weak", secrets[1]), await queue()];
    secrets = [winner.ticket.guest, beaten.ticket.guest];
    await Promise.all([beat(winner, loser), beat(victor, beaten)]);
    await leaveAll();
  }

  const [strong, weak] = await Promise.all([queue("Strong", secrets[0]), queue("Weak", secrets[1])]);
  expect(strong.ticket.matchId).not.toBe(weak.ticket.matchId);
  const mover = await eventually(() => {
    const told = [strong, weak].filter(({ notices }) => notices.some(({ kind }) => kind === "paired"));
    expect(told).toHaveLength(1);
    return told[0]!;
  });
  const stayer = mover === strong ? weak : strong;
  const { ticket } = await mover.notice("paired");
  expect(ticket.matchId).toBe(stayer.ticket.matchId);
  await mover.room.leave();
  const moved = await enter(server, ticket);
  const ratings = await beat(moved, stayer);
  expect(Math.abs(ratings[0]!.before - ratings[1]!.before)).toBeGreaterThan(200);
});

test("the queue lists who waits, and a caller who names that room is paired whatever the ratings", async () => {
  const [ann, ben] = [await queue("Ann"), await queue("Ben")];
  await beat(ann, ben);
  await leaveAll();
  const waiting = async () => (await accepted(server.get("api/queue"))).matches;
  expect(await waiting()).toEqual([]);

  // 211 points apart.
  const { matchId } = (await queue("Ann", ann.ticket.guest)).ticket;
  await eventually(async () =>
    expect(await waiting()).toMatchObject([{ id: matchId, queueing: true, seats: [{ name: "Ann" }, { name: "" }] }]),
  );
  present.push(await quickMatch(server, { guest: ben.ticket.guest, rival: matchId }));
  expect([present.at(-1)!.ticket.matchId, await waiting()]).toEqual([matchId, []]);

  present.push(await quickMatch(server, { rival: matchId }));
  expect(present.at(-1)!.ticket.matchId).not.toBe(matchId);
});

test("one who leaves a rival who has closed the tab takes the points", async () => {
  const hasty = await startTestServer({ args: ["--reconnect-seconds", "2"] });
  onTestFinished(() => hasty.stop());
  const [ann, ben] = [await quickMatch(hasty), await quickMatch(hasty)];
  await ben.phase("fighting");
  await ben.drop();
  await eventually(() => expect(ann.room.state.giraffes[1]!.presence).not.toBe("present"));
  void ann.room.leave();
  const ratingOf = async ({ ticket: { guest } }: Player) =>
    (await accepted(hasty.post("api/profile", { guest }))).rating;
  await eventually(async () => expect([await ratingOf(ann), await ratingOf(ben)]).toEqual([1138, 927]), 15_000);
});
