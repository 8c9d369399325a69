import { expect, test, vi } from "vitest";
import { distance } from "../../../../shared/math/vector.ts";
import { SNAPSHOT_INTERVAL_TICKS } from "../../../../shared/netcode/authority.ts";
import { loadPredictor, type CreatePredictor } from "../../../../shared/netcode/predictor.ts";
import { clampIntent } from "../../../../shared/protocol/intent.ts";
import { SNAPSHOT } from "../../../../shared/protocol/messages.ts";
import { TICK_MS } from "../../../../shared/protocol/tick.ts";
import { liveWorlds } from "../../../../shared/sim/physics.ts";
import { headErrorsCm, percentile } from "../../../support/head-track.ts";
import { openRoom, type Peer, type VirtualRoom } from "../../../support/virtual-room.ts";

const AVERAGE = { roundTripMs: 100, jitterMs: 20 };
const AGAINST_BOT = { seats: ["human", "bot:hard"] } as const;

/** Changes the server's world behind its clients' backs. */
function tamper({ authority }: VirtualRoom) {
  authority.match.view.giraffes[0]!.poise -= 0.001;
}

async function expectToSteer(room: VirtualRoom, peer: Peer) {
  const { tick } = peer.frame!.view;
  await room.run(500);
  expect(room.authority.driver.applied[0]!.tongueX).toBe(77);
  expect(peer.frame!.view.tick).toBeGreaterThan(tick + 20);
}
const steer = () => clampIntent({ tongueX: 77 });

test("two fighters on an average link see the true fight, and every blow of it once", async () => {
  const room = openRoom();
  const fighters = [0, 1].map((seat) => room.join({ seat, ...AVERAGE }));
  const spectator = room.join(AVERAGE);
  await room.run(15_000);

  const blows = ({ events }: Peer | VirtualRoom) => events.filter(({ kind, tick }) => kind === "blow" && tick < 850);
  expect(blows(room).length).toBeGreaterThan(0);
  expect(blows(spectator).map(({ id }) => id)).toEqual(blows(room).map(({ id }) => id));
  for (const [seat, { drawn, stats, events }] of fighters.entries()) {
    expect(stats).toMatchObject({ fallback: undefined, desyncs: 0, snapshots: 1 });
    expect(stats.checks).toBeGreaterThan(25);
    expect(stats.rollbacks).toBeGreaterThan(20);
    const predicted = drawn.filter(({ atMs }) => atMs > 1000);
    expect(percentile(headErrorsCm(predicted, room.truth, seat), 95)).toBeLessThan(2);
    expect(percentile(headErrorsCm(predicted, room.truth, 1 - seat), 95)).toBeLessThan(20);
    expect(percentile(headErrorsCm(spectator.drawn, room.truth, seat), 99)).toBeLessThan(3);
    for (const blow of blows(room)) {
      const twins = events.filter(
        (it) => it.kind === "blow" && it.actor === blow.actor && Math.abs(it.tick - blow.tick) <= 12,
      );
      expect(twins).toHaveLength(1);
    }
  }
});

test("a variant's tuning is predicted exactly, in a brawl too", async () => {
  const tuning = { vertebraLength: 0.361_234_567_891, sideBend: 1 / 3, blowDamage: 0.07 };
  const room = openRoom({ mode: "brawl", seats: ["bot:hard", "human", "bot:normal"], tuning });
  const { stats } = room.join({ seat: 1, ...AVERAGE });
  await room.run(4000);
  expect(stats).toMatchObject({ fallback: undefined, desyncs: 0, snapshots: 1 });
  expect(stats.checks).toBeGreaterThan(5);
});

test("a correction does not pop: the rival's head is eased to where it really is", async () => {
  const room = openRoom();
  const watcher = room.join({ seat: 0, roundTripMs: 300, displayHz: 144, play: () => clampIntent({}) });
  room.join({ seat: 1, roundTripMs: 300, play: () => clampIntent({ aimX: room.nowMs > 2000 ? 127 : 0 }) });
  await room.run(3000);
  const correctionCm = Math.max(...watcher.stats.history.map((sample) => sample.correctionCm));
  const pictures = watcher.drawn.filter(({ atMs }) => atMs > 1500);
  const stridesCm = pictures.slice(1).map(({ heads }, index) => distance(heads[1]!, pictures[index]!.heads[1]!) * 100);
  expect(correctionCm).toBeGreaterThan(20);
  expect(Math.max(...stridesCm)).toBeLessThan(correctionCm / 2);
  expect(headErrorsCm(pictures, room.truth, 1).at(-1)).toBeLessThan(1);
});

test("score and the end of a match never show before the server has decided them", async () => {
  const room = openRoom({
    ...AGAINST_BOT,
    tuning: { roundsToWin: 1, roundSeconds: 4, roundOverSeconds: 0.5, blowDamage: 1 },
  });
  const fighter = room.join({ seat: 0, roundTripMs: 200 });
  const server = room.authority.match.view;
  fighter.onFrame = ({ view }) => {
    if (view.phase === "finished") expect(server.phase).toBe("finished");
    view.giraffes.forEach((giraffe, seat) => {
      expect(giraffe.roundsWon).toBeLessThanOrEqual(server.giraffes[seat]!.roundsWon);
      expect(giraffe.tally.blows).toBeLessThanOrEqual(server.giraffes[seat]!.tally.blows);
    });
  };
  while (server.phase !== "finished") await room.run(500);
  await room.run(500);
  expect(fighter.frame!.view).toMatchObject({ phase: "finished", ending: server.ending });
  expect(fighter.stats.desyncs).toBe(0);
});

test("a mismatch is noticed and mended by one snapshot", async () => {
  const room = openRoom(AGAINST_BOT);
  const { stats } = room.join({ seat: 0, ...AVERAGE });
  await room.run(1000);
  tamper(room);
  await room.run(2500);
  expect(stats).toMatchObject({ fallback: undefined, desyncs: 1, snapshots: 2 });
});

test("a build that keeps disagreeing stops asking for snapshots, and plays on", async () => {
  const room = openRoom();
  const fighter = room.join({ seat: 0, ...AVERAGE, play: steer });
  room.onStep = () => tamper(room);
  await room.run(5000);
  expect(fighter.stats).toMatchObject({ fallback: "different", desyncs: 3, snapshots: 3 });
  expect(fighter.troubles).toEqual(["desync", "desync", "desync", "different"]);
  await expectToSteer(room, fighter);
});

test("a snapshot that this build cannot read ends prediction, but not play", async () => {
  const room = openRoom();
  const fighter = room.join({ seat: 0, ...AVERAGE, play: steer });
  room.authority.match.physics.snapshot = () => new Uint8Array(64).fill(0xff);
  await room.run(1000);
  expect(fighter.stats).toMatchObject({ fallback: "different", snapshots: 1 });
  await expectToSteer(room, fighter);
});

test("however often a fighter asks, or rejoins to ask, it gets one snapshot a second", async () => {
  const room = openRoom();
  room.onStep = () => {
    room.authority.unsubscribe(0);
    room.authority.requestSnapshot(0);
  };
  await room.run(3 * SNAPSHOT_INTERVAL_TICKS * TICK_MS);
  expect(room.sent.filter((type) => type === SNAPSHOT)).toHaveLength(3);
});

test("a fighter plays while the engine loads, and predicts once it has", async () => {
  const room = openRoom();
  const engine = Promise.withResolvers<CreatePredictor>();
  const fighter = room.join({ seat: 0, ...AVERAGE, play: steer, loadPredictor: () => engine.promise });
  await room.run(1000);
  expect(fighter.stats.fallback).toBe("loading");
  await expectToSteer(room, fighter);
  engine.resolve(await loadPredictor());
  await room.run(500);
  expect(fighter.stats.fallback).toBeUndefined();
});

test("a fighter whose engine will not load plays on, and tries again when it reconnects", async () => {
  const room = openRoom();
  const download = vi.fn(loadPredictor).mockRejectedValueOnce(new Error());
  const fighter = room.join({ seat: 0, ...AVERAGE, play: steer, loadPredictor: download });
  await room.run(500);
  expect(fighter.stats.fallback).toBe("unavailable");
  await expectToSteer(room, fighter);
  fighter.connect();
  await room.run(1000);
  expect(fighter.stats.fallback).toBeUndefined();
});

test("a spectator never asks for the engine", async () => {
  const room = openRoom();
  const spectator = room.join({ ...AVERAGE, loadPredictor: () => expect.fail("The engine was asked for") });
  await room.run(500);
  expect(spectator.stats.fallback).toBe("spectator");
  expect(spectator.frame!.view.tick).toBeGreaterThan(10);
});

test("a device that cannot keep up interpolates, plays on, and tries again later", async () => {
  const room = openRoom();
  const fighter = room.join({ seat: 0, ...AVERAGE, play: steer });
  fighter.predictionMs = 12;
  await room.run(3000);
  expect(fighter.stats.fallback).toBe("slow");
  await expectToSteer(room, fighter);
  expect(fighter.troubles).toEqual(["slow"]);
  fighter.predictionMs = 0;
  await room.run(4500);
  expect(fighter.stats).toMatchObject({ fallback: undefined, desyncs: 0 });
});

test("a hidden tab does not hold up the rival, and comes back to the present without racing through the past", async () => {
  const room = openRoom();
  const [hider, rival] = [0, 1].map((seat) => room.join({ seat, ...AVERAGE })) as [Peer, Peer];
  await room.run(1000);
  hider.hidden = true;
  await room.run(7000);
  expect(rival.frame!.view.tick).toBeGreaterThan(room.authority.tick - 3);

  const { tick } = room.authority;
  const before = { pictures: hider.drawn.length, events: hider.events.length, checks: hider.stats.checks };
  hider.hidden = false;
  await room.run(400);
  for (const picture of hider.drawn.slice(before.pictures)) expect(picture.tick).toBeGreaterThan(tick - 15);
  for (const event of hider.events.slice(before.events)) expect(event.tick).toBeGreaterThan(tick - 135);
  expect(hider.stats).toMatchObject({ fallback: undefined, desyncs: 0, snapshots: 2 });
  expect(hider.stats.checks - before.checks).toBeLessThanOrEqual(2);
});

test("a page that draws too seldom to keep up does not keep asking for snapshots", async () => {
  const room = openRoom();
  const fighter = room.join({ seat: 0, ...AVERAGE, displayHz: 1 / 3, play: steer });
  await room.run(25_000);
  expect(fighter.stats.fallback).toBe("slow");
  expect(fighter.stats.snapshots).toBeLessThanOrEqual(4);
  expect(room.authority.driver.applied[0]!.tongueX).toBe(77);
});

test("a fighter who rejoins predicts again, and holds no worlds while away", async () => {
  const room = openRoom(AGAINST_BOT);
  const worlds = liveWorlds();
  const fighter = room.join({ seat: 0, ...AVERAGE });
  await room.run(1000);
  const { setup } = fighter.frame!;
  fighter.drop();
  await room.run(2000);
  expect(liveWorlds()).toBe(worlds);
  fighter.connect();
  await room.run(1500);
  expect(fighter.stats).toMatchObject({ fallback: undefined, desyncs: 0, snapshots: 2 });
  expect(fighter.frame!.setup).toBe(setup);
});
