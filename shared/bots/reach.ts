import { clamp, hypot } from "../math/scalar.ts";
import { toWorld } from "../math/transform.ts";
import { distance, vec3, type Vec3 } from "../math/vector.ts";
import { axis, relaxedIntent } from "../protocol/intent.ts";
import { createSkeleton, mouth, placeSkeleton, restPose } from "../protocol/pose.ts";
import { HEAD, type Rig } from "../protocol/stage.ts";
import { aimPose, type Aim } from "../sim/aim.ts";
import { centreOfMass } from "../sim/rig.ts";
import type { Tuning } from "../sim/tuning.ts";

/** Where the parts of a neck end up for one aim, in the body's frame. */
export interface NeckPoints {
  readonly aim: Aim;
  readonly mouth: Vec3;
  readonly skull: Vec3;
  readonly upperNeck: Vec3;
  readonly midNeck: Vec3;
}

/** A posture for each aim on a grid, row by row: a giraffe's sense of its own reach. */
export type Reach = readonly NeckPoints[];

/** Grid steps in a full aim. */
export const STEPS = 8;

export function measureReach(rig: Rig, tuning: Tuning): Reach {
  const reach = [];
  const skeleton = createSkeleton();
  for (let row = -STEPS; row <= STEPS; row++) {
    for (let column = -STEPS; column <= STEPS; column++) {
      const over = Math.max(STEPS, hypot(column, row));
      const aim = { x: column / over, y: row / over };
      const pose = aimPose(restPose(), { ...relaxedIntent(), aimX: axis(aim.x), aimY: axis(aim.y) }, tuning);
      placeSkeleton(skeleton, rig, pose, HEAD);
      reach.push({
        aim,
        mouth: mouth(vec3(), skeleton, rig),
        skull: toWorld(vec3(), skeleton[HEAD]!, centreOfMass(HEAD, tuning)),
        upperNeck: { ...skeleton[HEAD - 1]!.position },
        midNeck: { ...skeleton[HEAD - 3]!.position },
      });
    }
  }
  return reach;
}

export function postureAt(reach: Reach, x: number, y: number): NeckPoints {
  const step = (value: number): number => Math.round(clamp(value, -1, 1) * STEPS) + STEPS;
  return reach[step(y) * (2 * STEPS + 1) + step(x)]!;
}

/** The aim that brings the mouth nearest to a goal in the body's frame, and how far short that is, in metres. */
export function mouthAimFor(reach: Reach, goal: Vec3): Aim & { readonly miss: number } {
  let best = reach[0]!;
  let miss = Infinity;
  for (const posture of reach) {
    const metres = distance(posture.mouth, goal);
    if (metres >= miss) continue;
    miss = metres;
    best = posture;
  }
  return { x: best.aim.x, y: best.aim.y, miss };
}
