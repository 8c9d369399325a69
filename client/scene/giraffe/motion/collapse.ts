import { fromPitch, invert, multiply, quat, rotate, type Quat } from "../../../../shared/math/rotation.ts";
import { approach } from "../../../../shared/math/scalar.ts";
import { toWorld } from "../../../../shared/math/transform.ts";
import { addScaled, copy, length, set, subtract, vec3, type Vec3 } from "../../../../shared/math/vector.ts";
import type { Skeleton } from "../../../../shared/protocol/pose.ts";
import { BODY, FIRST_VERTEBRA, HEAD } from "../../../../shared/protocol/stage.ts";
import type { Condition } from "../../../../shared/protocol/view.ts";
import type { Anatomy } from "../anatomy.ts";
import { ease, fromArc } from "../curves.ts";

/** In depths per second squared: a knocked-out giraffe drops, and one that yields lets itself down. */
const DROP = 3.6;
const KNEEL = 1.3;
const BOUNCE = 0.22;
const RISE_SECONDS = 0.7;

export interface Collapse {
  /** 0 standing, 1 with the belly on the ground. */
  depth: number;
  speed: number;
  /** 0 with the legs folded, 1 with them spread flat. */
  sprawl: number;
  /** How hard the body hit the ground in the last update, in 0..1. */
  landing: number;
}

export function createCollapse(): Collapse {
  return { depth: 0, speed: 0, sprawl: 0, landing: 0 };
}

export function updateCollapse(collapse: Collapse, condition: Condition, seconds: number, cut: boolean): void {
  collapse.landing = 0;
  if (condition === "standing") {
    collapse.depth = cut ? 0 : approach(collapse.depth, 0, seconds / RISE_SECONDS);
    collapse.speed = 0;
    return;
  }
  const out = condition === "knockedOut";
  collapse.sprawl = ease(collapse.sprawl, Number(out), 6, cut || collapse.depth === 0 ? Infinity : seconds);
  if (cut) collapse.depth = 1;
  if (collapse.depth === 1 && collapse.speed === 0) return;
  collapse.speed += (out ? DROP : KNEEL) * seconds;
  collapse.depth = Math.min(1, collapse.depth + collapse.speed * seconds);
  if (collapse.depth < 1 || collapse.speed < 0) return;
  const hard = collapse.speed > 1.4;
  if (hard) collapse.landing = out ? 1 : 0.7;
  collapse.speed = hard ? -BOUNCE * collapse.speed : 0;
}

const turn = quat();
const undo = quat();
const pivot = vec3();
const arm = vec3();
const lifted = vec3();

/** Lowers and levels the posed bones, then lays neck and head on the ground wherever they would pass through it. */
export function sinkSkeleton(bones: Skeleton, anatomy: Anatomy, depth: number): void {
  if (depth === 0) return;
  const { barrel, half, rig, skull } = anatomy;
  const body = bones[BODY]!;
  multiply(turn, body.rotation, fromPitch(turn, -barrel.rotation.x * 1.2 * depth));
  multiply(turn, turn, invert(undo, body.rotation));
  turnFrom(bones, BODY, toWorld(pivot, body, barrel.position), turn);
  const drop = (barrel.position.y - half.y) * depth;
  for (let bone = BODY; bone < bones.length; bone++) bones[bone]!.position.y -= drop;

  for (let bone = FIRST_VERTEBRA; bone <= HEAD; bone++) {
    const { position } = bones[bone]!;
    const end = bone < HEAD ? bones[bone + 1]!.position : toWorld(arm, bones[HEAD]!, anatomy.muzzle);
    const floor = bone < HEAD - 2 ? rig.bones[bone]!.shapes[0]!.radius : skull * (bone < HEAD ? 1.1 : 0.8);
    if (end.y >= floor) continue;
    const reach = length(subtract(arm, end, position));
    const rise = Math.min(floor - position.y, reach);
    const flat = Math.sqrt(arm.x * arm.x + arm.z * arm.z) || 1;
    const spread = Math.sqrt(Math.max(0, reach * reach - rise * rise)) / flat;
    turnFrom(bones, bone, copy(pivot, position), fromArc(turn, arm, set(lifted, arm.x * spread, rise, arm.z * spread)));
  }
}

/** Turns a bone and all that it carries about a point. */
function turnFrom(bones: Skeleton, first: number, about: Vec3, rotation: Quat): void {
  for (let bone = first; bone < bones.length; bone++) {
    const posed = bones[bone]!;
    addScaled(posed.position, about, rotate(arm, rotation, subtract(arm, posed.position, about)), 1);
    multiply(posed.rotation, rotation, posed.rotation);
  }
}
