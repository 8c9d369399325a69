import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FORWARD } from "../../../../../../client/scene/giraffe/curves.ts";
import * as joint from "../../../../../../client/scene/giraffe/joints.ts";
import { rotate, unrotate } from "../../../../../../shared/math/rotation.ts";

import { distance, vec3, type Vec3 } from "../../../../../../shared/math/vector.ts";
import {
  createSkeleton,
  placeSkeleton,
  POSE_HEADING,
  POSE_TONGUE_LENGTH,
  POSE_X,
  POSE_Z,
  tongueTip,
} from "../../../../../../shared/protocol/pose.ts";
import { BODY, HEAD } from "../../../../../../shared/protocol/stage.ts";
import { CONDITIONS } from "../../../../../../shared/protocol/giraffe-fields.ts";
import { drawnGiraffe, type DrawnGiraffe } from "../../../../../support/drawn-giraffe.ts";

const { LEGS } = joint;

function drive({ giraffe: { pose } }: DrawnGiraffe, forward: number, turn: number, sideways = 0) {
  return (seconds: number) => {
    const heading = pose[POSE_HEADING]! + turn * seconds;
    pose[POSE_HEADING] = Math.atan2(Math.sin(heading), Math.cos(heading));
    pose[POSE_X]! += (Math.sin(heading) * forward + Math.cos(heading) * sideways) * seconds;
    pose[POSE_Z]! += (Math.cos(heading) * forward - Math.sin(heading) * sideways) * seconds;
  };
}

/** Which way a joint points, in the head's frame. */
function facing({ joints }: DrawnGiraffe, index: number) {
  return unrotate(vec3(), joints[HEAD]!.rotation, rotate(vec3(), joints[index]!.rotation, FORWARD));
}

describe.each([20, 60, 144])("at %i pictures a second", (hertz) => {
  test.each([
    ["walks", 2, 0, 0],
    ["backs away", -1.2, 0, 0],
    ["turns on the spot", 0, 1.5, 0],
    ["walks in a circle", 1.5, -1, 0],
    ["is shoved sideways", 0, 0, 1],
  ])("a giraffe that %s steps, and no hoof on the ground slides", (_, forward, turn, sideways) => {
    const drawn = drawnGiraffe();
    const soles = LEGS.map((leg) =>
      drawn
        .verticesOf((index) => index === leg.joint + 3)
        .filter((vertex) => drawn.shape.mesh.positions[vertex * 3 + 1]! < 1e-4)
        .slice(-3),
    );
    const move = drive(drawn, forward, turn, sideways);
    let falls = 0;
    drawn.animator.onHoofFall = () => falls++;
    let last: (Vec3[] | undefined)[] = [];
    let slide = 0;
    let fewestDown = 4;
    let furthest = 0;
    for (let picture = 0; picture < 4 * hertz; picture++) {
      drawn.play(0, move, hertz);
      const now = soles
        .map((sole) => sole.map(drawn.skinned))
        .map((sole) => (sole.every(({ y }) => Math.abs(y) < 1e-4) ? sole : undefined));
      now.forEach((sole, leg) =>
        sole?.forEach((point, index) => (slide = Math.max(slide, distance(point, last[leg]?.[index] ?? point)))),
      );
      fewestDown = Math.min(fewestDown, now.filter(Boolean).length);
      for (const hoof of drawn.animator.gait.hooves) furthest = Math.max(furthest, distance(hoof.position, hoof.home));
      last = now;
    }
    expect(slide).toBeLessThan(0.001);
    expect(falls).toBeGreaterThan(10);
    expect(fewestDown).toBeGreaterThanOrEqual(2);
    expect(furthest).toBeLessThan(1);
  });
});

test("a giraffe that stops gathers its hooves under it and stands still", () => {
  const drawn = drawnGiraffe();
  drawn.play(1.3, drive(drawn, 2, 0.5));
  drawn.play(3);
  let falls = 0;
  drawn.animator.onHoofFall = () => falls++;
  drawn.play(3);
  expect(falls).toBe(0);
  for (const hoof of drawn.animator.gait.hooves) expect(distance(hoof.position, hoof.home)).toBeLessThan(0.1);
});

test("the forelegs splay for a swing, and close again after it", () => {
  const drawn = drawnGiraffe();
  const [right, left] = LEGS.filter(({ fore }) => fore).map((leg) => drawn.joints[leg.joint + 3]!.position);
  drawn.play(0);
  const standing = distance(right!, left!);
  drawn.giraffe.windUp = 1;
  drawn.play(1);
  expect(distance(right!, left!)).toBeGreaterThan(standing + 0.6);
  drawn.giraffe.windUp = 0;
  drawn.play(4);
  expect(distance(right!, left!)).toBeCloseTo(standing, 1);
});

test("a giraffe put somewhere else, for a new round or by a seek, arrives standing on its hooves", () => {
  const drawn = drawnGiraffe();
  drawn.giraffe.condition = "knockedOut";
  drawn.play(1);
  drawn.giraffe.condition = "standing";
  drawn.giraffe.pose[POSE_X] = 6;
  drawn.animator.update(drawn.frame, 0);
  expect(drawn.animator.skeleton[BODY]!.position).toEqual(vec3(6, 0, 0));
  for (const hoof of drawn.animator.gait.hooves) expect(distance(hoof.position, hoof.home)).toBeLessThan(0.01);
});

test("seeking a paused replay back before a knock-out shows the giraffe up and clear-headed", () => {
  const drawn = drawnGiraffe();
  drawn.frame.view.tick = 900;
  drawn.giraffe.condition = "knockedOut";
  drawn.play(1);
  drawn.frame.view.tick = 700;
  drawn.giraffe.condition = "standing";
  drawn.animator.update(drawn.frame, 0);
  expect(drawn.animator.skeleton[BODY]!.position.y).toBe(0);
  expect(drawn.animator.mood.dizzy).toBe(0);
});

test.each(["yielded", "knockedOut"] as const)(
  "a giraffe that is %s thuds down once, and lies on the ground",
  (condition) => {
    const drawn = drawnGiraffe();
    drawn.play(0);
    const thuds: number[] = [];
    drawn.animator.onHoofFall = (_, strength) => thuds.push(strength);
    drawn.giraffe.condition = condition;
    drawn.aim({ aimY: -127, aimX: 50 });
    drawn.play(3);
    expect(thuds.filter((strength) => strength > 0.6)).toHaveLength(1);
    const lowest = (wanted: (index: number) => boolean) =>
      Math.min(...drawn.verticesOf(wanted).map((vertex) => drawn.skinned(vertex).y));
    expect(Math.abs(lowest((index) => index === BODY))).toBeLessThan(0.15);
    expect(lowest((index) => index > BODY && index <= HEAD)).toBeGreaterThan(-0.06);
  },
);

test("ears and ossicones flop when the head is thrown, and then settle", () => {
  const drawn = drawnGiraffe();
  drawn.play(0);
  const parts = [joint.EAR_TIP, joint.OSSICONE];
  const still = parts.map((part) => facing(drawn, part));
  const most = [0, 0];
  let aimX = 0;
  for (let picture = 0; picture < 30; picture++) {
    drawn.play(0, () => drawn.aim({ aimX: Math.min(127, (aimX += 8)) }));
    parts.forEach(
      (part, index) => (most[index] = Math.max(most[index]!, distance(facing(drawn, part), still[index]!))),
    );
  }
  expect(most[0]).toBeGreaterThan(0.5);
  expect(most[1]).toBeGreaterThan(0.1);
  drawn.play(2.5);
  parts.forEach((part, index) => expect(distance(facing(drawn, part), still[index]!)).toBeLessThan(0.03));
});

test("the eyes follow the rival, blink now and then, and stay shut while licked", () => {
  const drawn = drawnGiraffe();
  const gazeAt = (x: number) => {
    drawn.frame.view.giraffes[1]!.pose[POSE_X] = x;
    drawn.frame.view.giraffes[1]!.pose[POSE_Z] = 2;
    drawn.play(0.5);
    return facing(drawn, joint.EYE).x;
  };
  expect(gazeAt(4)).toBeGreaterThan(gazeAt(-4) + 0.3);
  const shareShut = () => {
    let shut = 0;
    drawn.play(10, () => {
      const upper = rotate(vec3(), drawn.joints[joint.UPPER_LID]!.rotation, FORWARD);
      shut += Number(unrotate(upper, drawn.joints[joint.LOWER_LID]!.rotation, upper).y < 0.01);
    });
    return shut / 600;
  };
  const blinking = shareShut();
  expect(blinking).toBeGreaterThan(0);
  expect(blinking).toBeLessThan(0.1);
  drawn.giraffe.blindness = 1;
  expect(shareShut()).toBeGreaterThan(0.95);
});

test("the tongue hides in the mouth, and ends where the pose says however far it is stretched", () => {
  const drawn = drawnGiraffe();
  const tip = drawn.joints[joint.FIRST_TONGUE_RING + joint.TONGUE_RINGS - 1]!.position;
  drawn.play(0);
  const [girth] = drawn.animator.sizes;
  expect(girth).toBe(0);
  for (const metres of [0.2, 0.45, 1.2]) {
    const pose = drawn.aim({ aimX: 50, tongueX: 90, tongueY: -60 });
    pose[POSE_TONGUE_LENGTH] = metres;
    drawn.play(0);
    expect(distance(tip, tongueTip(vec3(), placeSkeleton(createSkeleton(), drawn.rig, pose), pose))).toBeLessThan(0.01);
  }
});

test("stars show dizziness, sweat tiredness and a crown victory; a shared ending shows love instead", () => {
  const signs = (change: (drawn: DrawnGiraffe) => void) => {
    const drawn = drawnGiraffe();
    change(drawn);
    drawn.play(0.4);
    const [, stars, crown, sweat] = drawn.animator.sizes;
    return Object.entries({ stars, crown, sweat, love: drawn.animator.mood.love }).flatMap(([name, size]) =>
      size! > 0.3 ? [name] : [],
    );
  };
  const win = (ending: "victory" | "affection") => (drawn: DrawnGiraffe) => {
    Object.assign(drawn.frame.view, { phase: "finished", ending });
    drawn.giraffe.won = true;
  };
  expect(signs(() => {})).toEqual([]);
  expect(signs(({ giraffe }) => (giraffe.dizziness = 1))).toEqual(["stars"]);
  expect(signs(({ giraffe }) => (giraffe.stamina = 0))).toEqual(["sweat"]);
  expect(signs(win("victory"))).toEqual(["crown"]);
  expect(signs(win("affection"))).toEqual(["love"]);
});

test("a pose that is not a number is passed over, and the next one is drawn whole", () => {
  const drawn = drawnGiraffe();
  drawn.giraffe.pose.fill(NaN);
  drawn.play(0.1);
  drawn.giraffe.pose.fill(0);
  drawn.play(0.5, drive(drawn, 1, 1));
  expect(drawn.animator.posture.dualQuaternions.every(Number.isFinite)).toBe(true);
  expect(drawn.joints[BODY]!.position.z).toBe(drawn.giraffe.pose[POSE_Z]);
});

test("the winner of a round prances, and after a drawn round nobody does", () => {
  const steps = (rivalPoise: number) => {
    const drawn = drawnGiraffe();
    drawn.frame.view.phase = "roundOver";
    drawn.frame.view.giraffes[1]!.poise = rivalPoise;
    let falls = 0;
    drawn.animator.onHoofFall = () => falls++;
    drawn.play(2);
    return falls;
  };
  expect(steps(0.5)).toBeGreaterThan(4);
  expect(steps(1)).toBe(0);
});

test("no run of poses, pauses and stalls breaks the animation, or moves a standing giraffe off its pose", () => {
  const axis = fc.integer({ min: -127, max: 127 });
  const moment = fc.record({
    wish: fc.record({ aimX: axis, aimY: axis, tongueX: axis, tongueY: axis, tongueReach: axis }),
    state: fc.record({
      condition: fc.constantFrom(...CONDITIONS),
      heldSeat: fc.constantFrom(-1, 1),
      stamina: fc.constantFrom(0, 1),
      windUp: fc.constantFrom(0, 1),
      won: fc.boolean(),
    }),
    step: fc.constantFrom(0, 0.02, 1, 9),
    seconds: fc.constantFrom(0, -1, 1e-9, 1 / 60, 0.2, 60, NaN),
  });
  fc.assert(
    fc.property(fc.array(moment, { minLength: 20, maxLength: 40 }), (moments) => {
      const drawn = drawnGiraffe();
      for (const { wish, state, step, seconds } of moments) {
        Object.assign(drawn.giraffe, state);
        drawn.aim(wish);
        drive(drawn, 1, 1)(step);
        drawn.animator.update(drawn.frame, seconds);
        expect(drawn.animator.posture.dualQuaternions.every((value) => Math.abs(value) < 500)).toBe(true);
      }
      drawn.giraffe.condition = "standing";
      drawn.play(0.8);
      expect(drawn.joints.slice(0, HEAD + 1)).toEqual(
        placeSkeleton(createSkeleton(), drawn.rig, drawn.giraffe.pose).slice(0, HEAD + 1),
      );
    }),
    { seed: 5, numRuns: 40 },
  );
});
