import { expect, test } from "vitest";
import { distance } from "../../../../shared/math/vector.ts";
import { MAX_LEAD_TICKS } from "../../../../shared/netcode/input-buffer.ts";
import { clampIntent } from "../../../../shared/protocol/intent.ts";
import { bendIndex, POSE_X, POSE_Z } from "../../../../shared/protocol/pose.ts";
import { FIRST_VERTEBRA } from "../../../../shared/protocol/stage.ts";
import { TICK_MS } from "../../../../shared/protocol/tick.ts";
import type { Conditions } from "../../../proxy/lane.ts";
import { headErrorsCm, percentile } from "../../../support/head-track.ts";
import { openRoom, type Peer, type VirtualRoom } from "../../../support/virtual-room.ts";

const AVERAGE = { roundTripMs: 100, jitterMs: 20 };

/** A fighter who stamps each intent with the time at which it was read, in an aim that moves nothing. */
function joinStamping(room: VirtualRoom, conditions: Conditions) {
  const readAtMs: number[] = [];
  const peer = room.join({
    seat: 0,
    ...conditions,
    loadPredictor: () => new Promise(() => undefined),
    play: () => clampIntent({ secondAimX: readAtMs.push(room.nowMs) % 128 }),
  });
  /** Over the next `ms`: the median time from reading an intent to applying it, and the share of ticks that lacked one. */
  async function measure(ms: number) {
    const lagsMs: number[] = [];
    let [missed, last] = [0, -1];
    room.onStep = () => {
      const stamp = room.authority.driver.applied[0]!.secondAimX;
      lagsMs.push(room.nowMs - readAtMs.findLast((_, index) => (index + 1) % 128 === stamp)!);
      if (stamp === last) missed++;
      last = stamp;
    };
    await room.run(ms);
    return { lagMs: percentile(lagsMs, 50), missedShare: missed / lagsMs.length };
  }
  return { peer, measure };
}

test.for([0, 100, 300])("at %i ms, intents come in time and wait less than two ticks", async (roundTripMs) => {
  const room = openRoom();
  const jitterMs = roundTripMs / 5;
  const { measure } = joinStamping(room, { roundTripMs, jitterMs });
  await room.run(3000);
  const { lagMs, missedShare } = await measure(5000);
  expect(missedShare).toBeLessThan(0.02);
  expect(lagMs).toBeLessThan((roundTripMs + jitterMs) / 2 + 2 * TICK_MS);
});

test.for([
  ["the link stalls for 500 ms", (_: VirtualRoom, peer: Peer) => peer.stall(500)],
  ["the server stalls for 500 ms", (room: VirtualRoom) => room.stall(500)],
] as const)("within 2 s after %s, the lag is what it was", async ([, stall]) => {
  const room = openRoom();
  const { peer, measure } = joinStamping(room, AVERAGE);
  await room.run(2000);
  const before = await measure(1000);
  const delayMs = peer.stats.delayMs;
  stall(room, peer);
  await room.run(500 + 2000);
  const after = await measure(500);
  expect(Math.abs(after.lagMs - before.lagMs)).toBeLessThan(TICK_MS / 2);
  expect(after.missedShare).toBeLessThan(0.1);
  expect(peer.stats.delayMs).toBeLessThan(delayMs + 3 * TICK_MS);
});

test("a fighter who gives up while its clock jumps back after a server stall is heard", async () => {
  for (let afterMs = 1000; afterMs <= 1250; afterMs += 50) {
    const room = openRoom();
    const wish = { forfeit: 0 };
    const loadPredictor = () => new Promise<never>(() => undefined);
    room.join({ seat: 0, roundTripMs: 30, jitterMs: 10, loadPredictor, play: () => clampIntent(wish) });
    await room.run(800);
    room.stall(450);
    await room.run(450 + afterMs);
    wish.forfeit = 1;
    await room.run(700);
    expect(room.authority.match.view.ending, `${afterMs} ms after the stall`).toBe("forfeit");
  }
});

test("a fighter follows its link as it gets worse, and then better", async () => {
  const room = openRoom();
  const { peer, measure } = joinStamping(room, { roundTripMs: 40 });
  await room.run(1500);
  peer.conditions = { roundTripMs: 200 };
  await room.run(2000);
  expect(await measure(500)).toMatchObject({ missedShare: 0 });
  peer.conditions = { roundTripMs: 40 };
  await room.run(3000);
  expect((await measure(500)).lagMs).toBeLessThan(20 + 2 * TICK_MS);
});

test("prediction rides through stalls with no desync and no new snapshot", async () => {
  const room = openRoom({ seats: ["human", "bot:hard"] });
  const fighter = room.join({ seat: 0, ...AVERAGE });
  await room.run(2000);
  fighter.stall(500);
  await room.run(2000);
  room.stall(500);
  await room.run(3000);
  expect(fighter.stats).toMatchObject({ fallback: undefined, desyncs: 0, snapshots: 1 });
});

test("with 2% of packets lost, a swaying fighter's picture keeps moving and stays near the truth", async () => {
  const room = openRoom();
  const play = () => clampIntent({ aimX: 40 + 20 * Math.sin(room.nowMs / 400) });
  const fighter = room.join({ seat: 0, ...AVERAGE, loss: 0.02, play });
  await room.run(2000);
  let relaxedTicks = 0;
  room.onStep = () => (relaxedTicks += Number(room.authority.driver.applied[0]!.aimX === 0));
  await room.run(15_000);

  const pictures = fighter.drawn.filter(({ atMs }) => atMs > 2000);
  const frozen = pictures.filter(({ tick }, index) => tick === pictures[index - 1]?.tick);
  const errorsCm = headErrorsCm(pictures, room.truth, 0);
  expect(room.timing[0]!.missed).toBeGreaterThan(20);
  expect(percentile(errorsCm, 75)).toBeLessThan(1);
  expect(percentile(errorsCm, 95)).toBeLessThan(5);
  expect(frozen.length / pictures.length).toBeLessThan(0.01);
  expect(relaxedTicks).toBeLessThan(30);
  expect(fighter.stats).toMatchObject({ fallback: undefined, desyncs: 0, snapshots: 1 });
});

test.for([0, 300])("at %i ms, the own neck answers two ticks later than it would offline", async (roundTripMs) => {
  const room = openRoom();
  let readAtMs: number | undefined;
  let movedAtMs: number | undefined;
  const play = () => {
    if (room.nowMs > 2000) readAtMs ??= room.nowMs;
    return clampIntent({ aimX: readAtMs ? 127 : 0 });
  };
  room.join({ seat: 0, roundTripMs, displayHz: 500, play }).onFrame = ({ view }) => {
    if (readAtMs && Math.abs(view.giraffes[0]!.pose[bendIndex(FIRST_VERTEBRA) + 2]!) > 1e-4) movedAtMs ??= room.nowMs;
  };
  await room.run(2200);
  // Offline, the step that it drives would begin to show at once.
  expect((movedAtMs! - readAtMs!) / TICK_MS).toBeCloseTo(2, 0);
});

test("a fighter who floods the server with early and repeated intents gains no tick, and builds no queue", async () => {
  const walk = async (flood: boolean) => {
    const room = openRoom();
    const { authority } = room;
    const intents = Array(flood ? 16 : 1).fill(clampIntent({ drive: 127 }));
    room.onStep = () => {
      for (let lead = 1; lead <= (flood ? 200 : 1); lead += 8) {
        room.input(0, { kind: "batch", batch: { bout: 1, firstTick: authority.tick + lead, intents } });
      }
    };
    const { pose } = authority.match.view.giraffes[0]!;
    const [x, z] = [pose[POSE_X]!, pose[POSE_Z]!];
    await room.run(1000);
    const metres = Math.hypot(pose[POSE_X]! - x, pose[POSE_Z]! - z);

    const turnedBackAt = authority.tick;
    room.onStep = () => room.input(0, { kind: "intent", intent: clampIntent({ drive: -127 }) });
    while (authority.driver.applied[0]!.drive > 0) await room.run(TICK_MS);
    return { metres, ticksToTurnBack: authority.tick - turnedBackAt };
  };
  const [honest, flooder] = [await walk(false), await walk(true)];
  expect(honest.metres).toBeGreaterThan(0.3);
  expect(flooder.metres).toBe(honest.metres);
  expect(flooder.ticksToTurnBack).toBeLessThanOrEqual(MAX_LEAD_TICKS + honest.ticksToTurnBack);
});

test.for([30, 60, 144])("a spectator's picture moves evenly at %i Hz on a jittery link", async (displayHz) => {
  const room = openRoom();
  room.onStep = () => room.authority.offerIntent(0, clampIntent({ turn: 127, aimY: -90 }));
  const spectator = room.join({ roundTripMs: 100, jitterMs: 60, displayHz });
  await room.run(5000);
  const pictures = spectator.drawn.filter(({ atMs }) => atMs > 2500);
  const strides = pictures.slice(1).map(({ tick, heads }, index) => ({
    pace: ((tick - pictures[index]!.tick) * displayHz) / 60,
    metres: distance(heads[0]!, pictures[index]!.heads[0]!),
  }));
  const usual = percentile(
    strides.map(({ metres }) => metres),
    50,
  );
  for (const { pace, metres } of strides) {
    expect(Math.abs(pace - 1)).toBeLessThan(0.09);
    expect(Math.abs(metres / usual - 1)).toBeLessThan(0.35);
  }
});

test("a spectator's picture learns to outlast a link's stalls, and catches up once they have stopped", async () => {
  const room = openRoom();
  const spectator = room.join(AVERAGE);
  const behindMs = () => room.nowMs - spectator.frame!.view.tick * TICK_MS;
  await room.run(2000);
  const calm = behindMs();
  spectator.stall(300);
  await room.run(500);
  const from = spectator.drawn.length;
  for (const stallMs of [0, 300, 400, 250]) {
    spectator.stall(stallMs);
    await room.run(2500);
  }
  await room.run(55_000);
  const ticks = spectator.drawn.slice(from).map(({ tick }) => tick);
  const paces = ticks.slice(1).map((tick, index) => tick - ticks[index]!);
  expect(Math.min(...paces)).toBeGreaterThan(0.9);
  expect(Math.max(...paces)).toBeLessThan(1.1);
  expect(behindMs()).toBeLessThan(calm + TICK_MS);
});

test.for([
  ["the server stalls", (room: VirtualRoom) => room.stall(500)],
  [
    "its own page is busy",
    (room: VirtualRoom, peer: Peer) => {
      peer.stall(500);
      peer.hidden = true;
      room.at(room.nowMs + 510, () => (peer.hidden = false));
    },
  ],
] as const)("a spectator's delay does not grow when %s", async ([, holdUp]) => {
  const room = openRoom();
  const spectator = room.join({ roundTripMs: 0 });
  await room.run(1000);
  holdUp(room, spectator);
  await room.run(4000);
  expect(spectator.stats.delayMs).toBeLessThan(6 * TICK_MS);
});

test("a spectator's delay grows with jitter and shrinks again", async () => {
  const room = openRoom();
  const spectator = room.join({ roundTripMs: 200 });
  const behindMs = async (jitterMs: number) => {
    spectator.conditions = { roundTripMs: 200, jitterMs };
    await room.run(3500);
    return room.nowMs - spectator.frame!.view.tick * TICK_MS;
  };
  const calm = await behindMs(0);
  expect(await behindMs(100)).toBeGreaterThan(calm + 25);
  expect(await behindMs(0)).toBeLessThan(calm + TICK_MS);
});
