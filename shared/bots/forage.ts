import { clamp } from "../math/scalar.ts";
import { toLocal } from "../math/transform.ts";
import { distance, vec3, type Vec3 } from "../math/vector.ts";
import { NOBODY } from "../protocol/event.ts";
import { mouth } from "../protocol/pose.ts";
import { BODY, HEAD } from "../protocol/stage.ts";
import { relative, until, type Mind, type Script } from "./mind.ts";
import { aim, bringMouthTo, keepDistance, walkUpTo } from "./moves.ts";
import { mouthAimFor } from "./reach.ts";
import { distanceIn } from "./reading.ts";

/** Body to leaves along the ground, in metres, that puts the mouth just short of them. */
const FEEDING_DISTANCE = 2.75;
/** Near enough to put the tongue out, mouth to goal, in metres. */
const TONGUE_RANGE = 1.2;

/** It steps this many metres for a snack. */
const STEP = 0.7;

export function leavesAt(mind: Mind, branch: number): Vec3 {
  const { x, y, z } = mind.stage.arena.branches[branch]!.leaves;
  return vec3(x, y - mind.view.branches[branch]!.drop, z);
}

export function metresTo(mind: Mind, point: Vec3, from = mind.me): number {
  const { position } = from.skeleton[BODY]!;
  return distance(position, vec3(point.x, position.y, point.z));
}

/** The nearest low branch that still has leaves, or NOBODY. */
export function nearestLowBranch(mind: Mind): number {
  let nearest = NOBODY;
  let least = Infinity;
  mind.stage.arena.branches.forEach(({ twig, leaves }, index) => {
    const metres = metresTo(mind, leaves);
    if (twig || mind.view.branches[index]!.leaves === 0 || metres >= least) return;
    least = metres;
    nearest = index;
  });
  return nearest;
}

/** Walks up to something on a tree and puts the tongue out for it. */
export function reachFor(mind: Mind, point: Vec3, tongue: "lick" | "grip"): void {
  const toGo = walkUpTo(mind, point, FEEDING_DISTANCE);
  if (toGo < 1.2) bringMouthTo(mind, point, 0.3);
  else aim(mind, 0, 0, 0.3);
  const near = distance(mouth(vec3(), mind.me.skeleton, mind.stage.rig), point) < TONGUE_RANGE;
  mind.wish.tongue = near ? tongue : "in";
  giveWay(mind, point);
}

/** Steers round the other giraffe when it stands in the path. */
function giveWay(mind: Mind, goal: Vec3): void {
  const other = relative(mind, mind.other.skeleton[BODY]!.position);
  const inPath = other.z > 0 && other.z < 3.2 && Math.abs(other.x) < 1.4;
  if (!inPath || mind.wish.drive <= 0.5 || other.z > relative(mind, goal).z - 1) return;
  mind.wish.turn = other.x > 0 ? -1 : 1;
  mind.wish.drive = other.z < 2.3 ? 0.3 : 1;
}

/** Eats from a branch until it is bare, `enough` says so, or it has taken too long. */
export function* eat(mind: Mind, branch: number, enough: () => boolean, seconds = 9): Script {
  yield* until(seconds, () => {
    reachFor(mind, leavesAt(mind, branch), "lick");
    return mind.view.branches[branch]!.leaves === 0 || enough();
  });
  mind.wish.tongue = "in";
}

/** A branch whose leaves it can reach by its neck, or with a step, without turning from its rival; or NOBODY. */
export function branchAtHand(mind: Mind): number {
  const { tongueLength, tongueStretch } = mind.tuning;
  return mind.view.branches.findIndex(({ leaves }, branch) => {
    if (leaves === 0 || metresTo(mind, leavesAt(mind, branch)) > 2 * FEEDING_DISTANCE) return false;
    return mouthAimFor(mind.reach, relative(mind, leavesAt(mind, branch))).miss < tongueLength + tongueStretch + STEP;
  });
}

/** Snatches leaves in the middle of a fight, until `enough` says so. */
export function* snack(mind: Mind, branch: number, enough: () => boolean): Script {
  const { me, wish } = mind;
  let eaten = me.view.tally.leaves;
  const reach = (): boolean => {
    const leaves = leavesAt(mind, branch);
    const short = bringMouthTo(mind, leaves);
    keepDistance(mind, distanceIn(mind, 0.1));
    const local = relative(mind, leaves);
    if (short > 0.6) wish.drive = local.z > 1.5 ? 1 : -1;
    const way = toLocal(vec3(), me.skeleton[HEAD]!, leaves);
    wish.headX = clamp(way.x, -1, 1);
    wish.headY = clamp(way.y, -1, 1);
    wish.tongue = me.view.windUp > 0 || distance(mouth(way, me.skeleton, mind.stage.rig), leaves) < 1.5 ? "lick" : "in";
    return me.view.tally.leaves > eaten || enough();
  };
  while ((yield* until(1.3, reach)) && !enough() && mind.view.branches[branch]!.leaves > 0)
    eaten = me.view.tally.leaves;
  wish.tongue = "in";
}
