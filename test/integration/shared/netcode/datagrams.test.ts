import { expect, test } from "vitest";
import { nextUnit, seeded } from "../../../../shared/math/random.ts";
import { clampIntent } from "../../../../shared/protocol/intent.ts";
import { placeGiraffe } from "../../../../shared/sim/edit.ts";
import { headErrorsCm, percentile } from "../../../support/head-track.ts";
import { openRoom, type PeerOptions, type VirtualRoom } from "../../../support/virtual-room.ts";

const AVERAGE = { roundTripMs: 100, jitterMs: 20, datagrams: true };
const NO_ENGINE = { loadPredictor: () => new Promise<never>(() => undefined) };

/** Its aim is never at rest, so the server's would be only if it had let the giraffe relax. */
function joinSwaying(room: VirtualRoom, options: Partial<PeerOptions> = {}) {
  const play = () => clampIntent({ aimX: 60 + 40 * Math.sin(room.nowMs / 300) });
  return room.join({ seat: 0, ...AVERAGE, play, ...options });
}

async function missedOver(room: VirtualRoom, ms: number): Promise<number> {
  const { missed } = room.timing[0]!;
  await room.run(ms);
  return room.timing[0]!.missed - missed;
}

test("a fighter starts by WebSocket at once, and moves over without missing a tick", async () => {
  const room = openRoom();
  const fighter = joinSwaying(room, { ...NO_ENGINE, jitterMs: 0 });
  await room.run(600);
  expect(fighter.stats.transport).toBe("webSocket");
  expect(room.authority.driver.applied[0]!.aimX).toBeGreaterThan(0);
  expect(await missedOver(room, 1500)).toBe(0);
  expect(fighter.stats.transport).toBe("datagrams");
  const { batchesSent } = fighter;
  expect(await missedOver(room, 2000)).toBe(0);
  expect(fighter.batchesSent - batchesSent).toBeLessThan(3);
});

test("with 5% of packets lost, next to no tick is missed, and the loss is measured", async () => {
  const [byDatagram, bySocket] = await Promise.all(
    [true, false].map(async (datagrams) => {
      const room = openRoom();
      const { stats } = joinSwaying(room, { ...NO_ENGINE, loss: 0.05, datagrams });
      await room.run(3000);
      return { missed: await missedOver(room, 12_000), loss: stats.loss };
    }),
  );
  expect(bySocket).toMatchObject({ missed: expect.toSatisfy((missed) => missed > 40), loss: undefined });
  expect(byDatagram!.missed).toBeLessThan(5);
  expect(byDatagram!.loss).toBeCloseTo(0.05, 1.5);
});

test("duplicates, reordering and gaps change nothing in what two fighters compute", async () => {
  const room = openRoom();
  const random = seeded(7);
  const fighters = [0, 1].map((seat) => room.join({ seat, ...AVERAGE, loss: 0.1 }));
  for (const { channels } of fighters) {
    channels.scramble = () => [nextUnit(random) < 0.2 ? 60 : 0, 2000 * nextUnit(random) ** 4];
  }
  await room.run(6000);
  for (const [seat, { stats, drawn }] of fighters.entries()) {
    expect(stats).toMatchObject({ transport: "datagrams", fallback: undefined, desyncs: 0, snapshots: 1 });
    expect(stats.checks).toBeGreaterThan(8);
    expect(percentile(headErrorsCm(drawn, room.truth, seat), 90)).toBeLessThan(3);
  }
});

test("poise, blows and the end of a round show while the WebSocket stalls, and show once", async () => {
  const room = openRoom({ seats: ["human", "bot:hard"], tuning: { blowDamage: 1, roundSeconds: 10 } });
  const fighter = room.join({ seat: 0, ...AVERAGE, play: () => clampIntent({}) });
  const server = room.authority.match.view;
  await room.run(1500);
  fighter.stall(10_000);
  while (server.phase === "fighting") await room.run(100);
  await room.run(300);
  const decisive = ({ kind }: { kind: string }) => kind === "blow" || kind === "roundWon";
  const kinds = room.events.filter(decisive).map(({ kind }) => kind);
  expect(kinds).toContain("blow");
  expect(fighter.client.phase).toBe("fighting");
  expect(fighter.frame!.view).toMatchObject({ phase: "roundOver", giraffes: [{}, { roundsWon: 1 }] });
  expect(fighter.frame!.view.giraffes[0]!.poise).toBe(server.giraffes[0]!.poise);
  expect(fighter.events.filter(decisive).map(({ kind }) => kind)).toEqual(kinds);

  const { tick } = server;
  await room.run(12_000 - room.nowMs);
  expect(fighter.events.filter((event) => decisive(event) && event.tick <= tick)).toHaveLength(kinds.length);
  expect(fighter.stats.checks).toBeGreaterThan(20);
  expect(fighter.stats).toMatchObject({ desyncs: 0, snapshots: 1 });
});

test.for([
  ["both ways", { up: true, down: true }],
  ["on the way up", { up: true }],
  ["on the way down", { down: true }],
] as const)("when datagrams die %s, play goes on by WebSocket, and moves back later", async ([, blocked]) => {
  const room = openRoom();
  const fighter = joinSwaying(room);
  await room.run(2000);
  Object.assign(fighter.channels.blocked, blocked);
  const from = fighter.drawn.length;
  room.onStep = () => expect(room.authority.driver.applied[0]!.aimX).toBeGreaterThan(0);
  // Those sent in the round trip before the silence shows, and in the 80 ms that it takes to be sure.
  expect(await missedOver(room, 5000)).toBeLessThanOrEqual(12);
  expect(fighter.stats.transport).toBe("webSocket");
  expect(fighter.troubles).toEqual(["channelLost"]);

  Object.assign(fighter.channels.blocked, { up: false, down: false });
  expect(await missedOver(room, 3000)).toBe(0);
  expect(fighter.stats).toMatchObject({ transport: "datagrams", fallback: undefined, desyncs: 0, snapshots: 1 });
  const ticks = fighter.drawn.slice(from).map(({ tick }) => tick);
  expect(Math.min(...ticks.slice(1).map((tick, index) => tick - ticks[index]!))).toBeGreaterThan(0.9);
});

test("where UDP is blocked, a fighter plays as before, tells the server, and asks ever more seldom", async () => {
  const room = openRoom();
  const fighter = joinSwaying(room, { ...NO_ENGINE, displayHz: 1 });
  fighter.channels.blocked.up = true;
  await room.run(1000);
  expect(await missedOver(room, 26_000)).toBeLessThan(5);
  expect(fighter.channels.askedAtMs.map((ms) => Math.round(ms / 1000))).toEqual([0, 12, 26]);
  expect(fighter.troubles).toEqual(["channelBlocked", "channelBlocked"]);
});

test("a spectator asks for no channel", async () => {
  const room = openRoom();
  const spectator = room.join(AVERAGE);
  await room.run(500);
  expect(spectator.channels.askedAtMs).toEqual([]);
});

test("a blow that a fighter was shown, from a swing that never reached the server, is withdrawn and reported", async () => {
  const room = openRoom();
  [-2.1, 2.1].forEach((z, seat) => placeGiraffe(room.authority.match, seat, 0, z, seat * Math.PI));
  const play = () => clampIntent({ aimX: room.nowMs < 2000 ? -127 : room.nowMs < 2500 ? 127 : 0 });
  const fighter = room.join({ seat: 0, roundTripMs: 20, play });
  await room.run(1950);
  fighter.stall(650);
  await room.run(650);
  const shown = fighter.events.filter(({ kind }) => kind === "blow");
  expect(shown).toHaveLength(1);
  await room.run(300);
  expect(fighter.revisions).toEqual([{ shown: shown[0], actual: undefined }]);
  expect(fighter.stats.phantomBlows).toBe(1);
  expect(fighter.troubles).toEqual(["phantomBlow"]);
});
