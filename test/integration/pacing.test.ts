import { expect, test } from "vitest";
import { distance } from "../../shared/math/vector.ts";
import { clampIntent } from "../../shared/protocol/intent.ts";
import { bendIndex } from "../../shared/protocol/pose.ts";
import { FIRST_VERTEBRA } from "../../shared/protocol/stage.ts";
import { TICK_MS } from "../../shared/protocol/tick.ts";
import type { Conditions } from "../proxy/lane.ts";
import { percentile } from "../support/head-track.ts";
import { openRoom, type Peer, type VirtualRoom } from "../support/virtual-room.ts";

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
      const stamp = room.authority.applied[0]!.secondAimX;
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

test("prediction rides through stalls and lost packets with no desync and no new snapshot", async () => {
  const room = openRoom({ seats: ["human", "bot:hard"] });
  const fighter = room.join({ seat: 0, ...AVERAGE, loss: 0.02 });
  await room.run(2000);
  fighter.stall(500);
  await room.run(2000);
  room.stall(500);
  await room.run(3000);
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

test("a fighter who floods the server with early intents walks no further than one who does not", async () => {
  const walked = async (flood: boolean) => {
    const room = openRoom();
    const intents = Array(flood ? 16 : 1).fill(clampIntent({ drive: 127 }));
    const offer = () => {
      for (let lead = 1; lead <= (flood ? 200 : 1); lead += 16) {
        room.authority.offerBatch(0, { bout: 1, firstTick: room.authority.tick + lead, intents }, 0);
      }
    };
    offer();
    room.onStep = offer;
    await room.run(1000);
    return [...room.authority.match.view.giraffes[0]!.pose];
  };
  expect(await walked(true)).toEqual(await walked(false));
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

test("a spectator's delay grows with jitter and shrinks again", async () => {
  const room = openRoom();
  const spectator = room.join({ roundTripMs: 200 });
  const behindMs = async (jitterMs: number) => {
    spectator.conditions = { roundTripMs: 200, jitterMs };
    await room.run(3500);
    return room.nowMs - spectator.frame!.view.tick * TICK_MS;
  };
  const calm = await behindMs(0);
  expect(await behindMs(160)).toBeGreaterThan(calm + 40);
  expect(await behindMs(0)).toBeLessThan(calm + TICK_MS);
});
