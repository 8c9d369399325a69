import { hypot } from "../math/scalar.ts";
import { toWorld } from "../math/transform.ts";
import { distance, vec3, type Vec3 } from "../math/vector.ts";
import { axis, relaxedIntent } from "../protocol/intent.ts";
import { createSkeleton, placeSkeleton, restPose } from "../protocol/pose.ts";
import { HEAD, type Rig } from "../protocol/stage.ts";
import { aimPose, type Aim } from "../sim/aim.ts";
import type { Tuning } from "../sim/tuning.ts";

/** Where a point on the head ends up for each aim, in the body's frame: a giraffe's sense of its own reach. */
export type Reach = readonly { readonly aim: Aim; readonly point: Vec3 }[];

export interface Approach extends Aim {
  /** How far the point on the head still is from the goal, in metres. */
  readonly miss: number;
}

const STEPS = 8;

export function measureReach(rig: Rig, tuning: Tuning, onHead: Vec3): Reach {
  const reach = [];
  const skeleton = createSkeleton();
  for (let row = -STEPS; row <= STEPS; row++) {
    for (let column = -STEPS; column <= STEPS; column++) {
      const aim = { x: column / STEPS, y: row / STEPS };
      if (hypot(aim.x, aim.y) > 1.05) continue;
      const pose = aimPose(restPose(), { ...relaxedIntent(), aimX: axis(aim.x), aimY: axis(aim.y) }, tuning);
      placeSkeleton(skeleton, rig, pose, HEAD);
      reach.push({ aim, point: toWorld(vec3(), skeleton[HEAD]!, onHead) });
    }
  }
  return reach;
}

/** The aim that comes nearest to a goal in the body's frame. */
export function approachOf(reach: Reach, goal: Vec3): Approach {
  let best = reach[0]!;
  let miss = Infinity;
  for (const entry of reach) {
    const metres = distance(entry.point, goal);
    if (metres >= miss) continue;
    miss = metres;
    best = entry;
  }
  return { x: best.aim.x, y: best.aim.y, miss };
}
