import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { toWorld } from "../../../../shared/math/transform.ts";
import { distance, vec3 } from "../../../../shared/math/vector.ts";
import { FULL, INTENT_RANGES } from "../../../../shared/protocol/intent.ts";
import { bendIndex } from "../../../../shared/protocol/pose.ts";
import { BODY, FIRST_VERTEBRA, HEAD } from "../../../../shared/protocol/stage.ts";
import { EDGE_MARGIN } from "../../../../shared/sim/body.ts";
import type { Match } from "../../../../shared/sim/match.ts";
import { checksumMatch, decodeSaved, encodeSaved, restoreMatch, saveMatch } from "../../../../shared/sim/save.ts";
import { hold, stagedMatch, type Place, type Wishes } from "../../../support/simulation.ts";

const SEED = 20261220;
/** Nobody yields, so that every tick is one of fighting. */
const ENDLESS = { blowDamage: 0.01, awayDamage: 0, knockOutSpeed: 30, staminaRecovery: 1 };

const { forfeit: _, ...PLAYED } = INTENT_RANGES;
const anyIntent = fc.record(
  Object.fromEntries(
    Object.entries(PLAYED).map(([field, [min, max]]) => [
      field,
      fc.oneof(fc.constantFrom(min, max, 0), fc.integer({ min, max })),
    ]),
  ),
);
/** Every third stretch puts the tongue away and throws the whole neck, so that full swings come up often. */
const anyWish = fc.oneof(
  { weight: 2, arbitrary: anyIntent },
  anyIntent.map((intent) => ({ ...intent, tongueReach: 0, secondAimMask: 0, drive: FULL })),
);
const anyScript = fc.array(
  fc.record({
    seconds: fc.constantFrom(0.02, 0.1, 0.4, 1.3),
    wishes: fc.array(anyWish, { minLength: 4, maxLength: 4 }),
  }),
  { minLength: 14, maxLength: 14 },
);
const CROWDS: Place[][] = [
  [
    [0, 0, 0],
    [1, 0, 0],
  ],
  [
    [0, 0, 0],
    [1.3, 0.4, Math.PI],
  ],
  [
    [0.2, -1.9, 0],
    [-0.2, 1.9, Math.PI],
  ],
  [
    [0.6, 5.6, 0],
    [-0.6, 5.6, 0],
  ],
  [
    [-1.6, 0, 0],
    [-0.55, 0, Math.PI],
    [0.55, 0, 0],
    [1.6, 0, Math.PI],
  ],
];

function crowded(places: Place[]): Match {
  const mode = places.length > 2 ? "brawl" : "duel";
  return stagedMatch(places, { mode, seats: places.map(() => "human"), tuning: ENDLESS });
}

function play(match: Match, script: { seconds: number; wishes: Wishes }[], each?: () => void): void {
  for (const { seconds, wishes } of script) hold(match, seconds, wishes, each);
}

/** The worst that any giraffe has come to, in metres and radians. */
function watch(match: Match) {
  const worst = { notFinite: 0, jointGap: 0, pastLimit: 0, offGround: 0, tilt: 0, overlap: 0, outside: 0 };
  const note = (name: keyof typeof worst, value: number) => (worst[name] = Math.max(worst[name], value));
  const { swingLimit, twistLimit } = match.tuning;
  const each = () => {
    for (const { skeleton, view, seat } of match.giraffes) {
      note("notFinite", [...view.pose, view.poise, view.stamina].filter((value) => !Number.isFinite(value)).length);
      for (let bone = FIRST_VERTEBRA; bone <= HEAD; bone++) {
        const socket = toWorld(vec3(), skeleton[bone - 1]!, match.stage.rig.bones[bone]!.anchor);
        note("jointGap", distance(socket, skeleton[bone]!.position));
        [swingLimit, bone === HEAD ? swingLimit : twistLimit, swingLimit].forEach((limit, axis) => {
          note("pastLimit", Math.abs(view.pose[bendIndex(bone) + axis]!) - limit);
        });
      }
      const { position, rotation } = skeleton[BODY]!;
      note("offGround", Math.abs(position.y));
      note("tilt", Math.hypot(rotation.x, rotation.z));
      note("outside", Math.hypot(position.x, position.z) - (match.stage.arena.radius - EDGE_MARGIN));
      for (let other = 0; other < seat; other++) note("overlap", torsoOverlap(match, seat, other));
    }
  };
  return { worst, each };
}

/** Of the real torsos, not of the footprints that keep them apart. */
function torsoOverlap(match: Match, a: number, b: number): number {
  const torso = (seat: number) => match.physics.world.getRigidBody(match.giraffes[seat]!.bodies[BODY]!).collider(0);
  return -(torso(a).contactCollider(torso(b), 0)?.distance ?? 0);
}

function expectSound({ worst }: ReturnType<typeof watch>): void {
  expect(worst.notFinite).toBe(0);
  expect(worst.jointGap).toBeLessThanOrEqual(0.03);
  expect(worst.pastLimit).toBeLessThanOrEqual(0.1);
  expect(worst.offGround).toBeLessThanOrEqual(0.001);
  expect(worst.tilt).toBeLessThanOrEqual(0.001);
  expect(worst.overlap).toBeLessThanOrEqual(0.05);
  expect(worst.outside).toBeLessThanOrEqual(0.1);
}

describe("whatever is pressed", () => {
  test("giraffes stay whole, upright, apart and in the arena", () => {
    const property = fc.property(fc.constantFrom(...CROWDS), anyScript, (places, script) => {
      const match = crowded(places);
      const watcher = watch(match);
      play(match, script, watcher.each);
      expectSound(watcher);
    });
    fc.assert(property, { seed: SEED, numRuns: 40, endOnFailure: true });
  });

  test("the same intents give the same checksum, also from a save sent as bytes", () => {
    const property = fc.property(fc.constantFrom(...CROWDS), anyScript, (places, script) => {
      const [straight, twin, late] = [crowded(places), crowded(places), crowded(places)];
      play(straight, script.slice(0, 7));
      restoreMatch(late, decodeSaved(encodeSaved(saveMatch(straight))));
      play(straight, script.slice(7));
      play(late, script.slice(7));
      play(twin, script);
      expect(checksumMatch(twin)).toBe(checksumMatch(straight));
      expect(checksumMatch(late)).toBe(checksumMatch(straight));
      expect(JSON.stringify(late.state)).toBe(JSON.stringify(straight.state));
    });
    fc.assert(property, { seed: SEED, numRuns: 10, endOnFailure: true });
  });
});

test("the least difference in one intent changes the checksum", () => {
  const [a, b] = [crowded(CROWDS[0]!), crowded(CROWDS[0]!)];
  hold(a, 1 / 60, [{ aimX: 1 }]);
  hold(b, 1 / 60, []);
  expect(checksumMatch(a)).not.toBe(checksumMatch(b));
});

test.for([
  [FULL, FULL],
  [FULL, -FULL],
  [-FULL, FULL],
  [FULL, 0],
])("a turning giraffe cannot enter its rival (turns %i and %i)", ([first, second]) => {
  for (const places of CROWDS.slice(0, 2)) {
    const match = crowded(places);
    const watcher = watch(match);
    hold(match, 6, [{ turn: first }, { turn: second }], watcher.each);
    expectSound(watcher);
  }
});

test("joint limits hold while two necks push against each other for a long time", () => {
  const match = crowded(CROWDS[0]!);
  const watcher = watch(match);
  const twisted = { secondAimMask: 0b111_1000, secondAimY: -FULL, tongueX: FULL, tongueY: FULL };
  hold(
    match,
    8,
    [
      { aimX: FULL, turn: FULL },
      { aimX: -FULL, turn: -FULL, ...twisted },
    ],
    watcher.each,
  );
  expectSound(watcher);
});

test("a giraffe cannot be shoved out of the arena", () => {
  const match = crowded([
    [3, 0, Math.PI / 2],
    [6, 0, Math.PI / 2],
  ]);
  const watcher = watch(match);
  hold(match, 6, [{ drive: FULL }, { drive: FULL }], watcher.each);
  expectSound(watcher);
});

test("a head at full speed never passes through a neck", () => {
  let fastest = 0;
  const spot = fc.record({
    x: fc.integer({ min: -30, max: 30 }),
    z: fc.integer({ min: 290, max: 340 }),
    dip: fc.integer({ min: -70, max: -20 }),
    both: fc.boolean(),
  });
  const property = fc.property(spot, ({ x, z, dip, both }) => {
    const match = crowded([
      [0, 0, 0],
      [x / 100, z / 100 + 1.5, Math.PI],
    ]);
    const wound = { aimX: FULL, aimY: dip };
    const thrown = { aimX: -FULL, aimY: dip };
    hold(match, 0.8, [wound, both ? wound : {}]);
    hold(match, 0.8, [{ ...wound, drive: FULL }, both ? wound : {}]);
    const [attacker, victim] = match.giraffes;
    const skull = () => toWorld(vec3(), attacker!.skeleton[HEAD]!, vec3(0, 0.05, 0.1));
    const spine = () => victim!.skeleton.slice(FIRST_VERTEBRA, HEAD + 1).map(({ position }) => ({ ...position }));
    let before = { skull: skull(), spine: spine() };
    let nearest = Infinity;
    hold(match, 0.8, [thrown, both ? thrown : {}], () => {
      const now = { skull: skull(), spine: spine() };
      // Sweep between the ticks too: a head that skipped through would be clear on both.
      for (let share = 0; share <= 1; share += 0.125) {
        const centre = between(before.skull, now.skull, share);
        const joints = now.spine.map((joint, index) => between(before.spine[index]!, joint, share));
        for (let along = 0; along < joints.length - 1; along += 0.25) {
          const index = Math.floor(along);
          nearest = Math.min(nearest, distance(centre, between(joints[index]!, joints[index + 1]!, along - index)));
        }
      }
      fastest = Math.max(fastest, attacker!.state.headSpeed);
      before = now;
    });
    // Touching is 0.3 m or more, centre to spine. The skull's centre must never get as far as the neck's skin.
    expect(nearest).toBeGreaterThan(match.tuning.neckTopRadius);
  });
  fc.assert(property, { seed: SEED, numRuns: 60, endOnFailure: true });
  expect(fastest).toBeGreaterThan(13);
});

function between(a: ReturnType<typeof vec3>, b: ReturnType<typeof vec3>, share: number) {
  return vec3(a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share, a.z + (b.z - a.z) * share);
}
