import fc from "fast-check";
import { expect, test } from "vitest";
import { nextUnit, seeded } from "../../../../shared/math/random.ts";
import { atan2, cos, sin } from "../../../../shared/math/trig.ts";
import { distance } from "../../../../shared/math/vector.ts";
import { clampIntent, FULL, relaxedIntent } from "../../../../shared/protocol/intent.ts";
import { createSkeleton, placeSkeleton } from "../../../../shared/protocol/pose.ts";
import { hold, stagedMatch } from "../../../support/simulation.ts";

const within = (limit: number) => fc.double({ min: -limit, max: limit, noNaN: true }).map((x) => +x.toFixed(12) + 0);

test("our trigonometry agrees with the engine's to nine places", () => {
  const property = fc.property(within(50), within(50), (a, b) => {
    expect(Math.abs(sin(a) - Math.sin(a))).toBeLessThan(1e-9);
    expect(Math.abs(cos(a) - Math.cos(a))).toBeLessThan(1e-9);
    expect(Math.abs(atan2(a, b) - Math.atan2(a, b))).toBeLessThan(1e-9);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("the seeded generator fills every tenth of its range evenly", () => {
  const random = seeded(0);
  const tenths = Array<number>(10).fill(0);
  for (let draw = 0; draw < 10_000; draw++) tenths[Math.floor(nextUnit(random) * 10)]!++;
  expect(Math.min(...tenths)).toBeGreaterThan(900);
  expect(Math.max(...tenths)).toBeLessThan(1100);
});

test("an intent out of range is clamped, and one that is not a number relaxes", () => {
  expect(clampIntent({ drive: 1e9, turn: -Infinity, aimX: NaN, aimY: 0.6, tongueReach: -5, grip: 7 })).toEqual({
    ...relaxedIntent(),
    drive: FULL,
    turn: -FULL,
    aimY: 1,
    grip: 1,
  });
});

test("a pose alone puts every bone where the physics has it", () => {
  const match = stagedMatch([[1, -3, 2]]);
  hold(match, 1.5, [{ aimX: 90, aimY: -60, turn: 40, tongueReach: FULL, tongueX: -FULL, tongueY: 50 }]);
  const { skeleton, view } = match.giraffes[0]!;
  placeSkeleton(createSkeleton(), match.stage.rig, view.pose).forEach(({ position }, bone) => {
    expect(distance(position, skeleton[bone]!.position)).toBeLessThan(0.01);
  });
});
