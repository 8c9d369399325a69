import { fromPitch, invert, multiply, quat, rotate, type Quat } from "../../../../shared/math/rotation.ts";
import { approach, lerp } from "../../../../shared/math/scalar.ts";
import { toWorld } from "../../../../shared/math/transform.ts";
import { addScaled, copy, length, set, subtract, vec3, type Vec3 } from "../../../../shared/math/vector.ts";
import { bendIndex, placeSkeleton, restPose, type Pose, type Skeleton } from "../../../../shared/protocol/pose.ts";
import { BODY, FIRST_VERTEBRA, HEAD } from "../../../../shared/protocol/stage.ts";
import type { Condition } from "../../../../shared/protocol/giraffe-fields.ts";
import type { Anatomy } from "../anatomy.ts";
import { ease, fromArc, smoothRamp } from "../curves.ts";

/** In depths per second squared: a knocked-out giraffe drops, and one that yields lets itself down. */
const DROP = 3.6;
const KNEEL = 1.3;
const BOUNCE = 0.22;
const RISE_SECONDS = 0.7;

export class Collapse {
  /** 0 standing, 1 with the belly on the ground. */
  depth = 0;
  speed = 0;
  /** `depth`, eased: how far the legs have given way. */
  down = 0;
  /** 0 with the legs folded, 1 with them spread flat. */
  sprawl = 0;
  /** How hard the body hit the ground in the last update, in 0..1. */
  landing = 0;

  update(condition: Condition, seconds: number, cut: boolean): void {
    this.#fall(condition, seconds, cut);
    this.down = smoothRamp(this.depth, 0, 1);
  }

  #fall(condition: Condition, seconds: number, cut: boolean): void {
    this.landing = 0;
    if (condition === "standing") {
      this.depth = cut ? 0 : approach(this.depth, 0, seconds / RISE_SECONDS);
      this.speed = 0;
      return;
    }
    const out = condition === "knockedOut";
    this.sprawl = ease(this.sprawl, Number(out), 6, cut || this.depth === 0 ? Infinity : seconds);
    if (cut) this.depth = 1;
    if (this.depth === 1 && this.speed === 0) return;
    this.speed += (out ? DROP : KNEEL) * seconds;
    this.depth = Math.min(1, this.depth + this.speed * seconds);
    if (this.depth < 1 || this.speed < 0) return;
    const hard = this.speed > 1.4;
    if (hard) this.landing = out ? 1 : 0.7;
    this.speed = hard ? -BOUNCE * this.speed : 0;
  }
}

/** The forward bend of each vertebra of a neck that has flopped; the ground then straightens it. */
const FLOPPED = [0.6, 0.6, 0.45, 0.1, 0, 0, 0];

const fallen = restPose();
const turn = quat();
const undo = quat();
const pivot = vec3();
const arm = vec3();
const lifted = vec3();

/** Places the bones as the pose says and, in a collapse, lowers them and lays the neck along the ground. */
export function placeCollapsed(bones: Skeleton, anatomy: Anatomy, pose: Pose, { depth, sprawl }: Collapse): void {
  placeSkeleton(bones, anatomy.rig, depth === 0 ? pose : flop(pose, depth * depth * sprawl));
  if (depth > 0) sink(bones, anatomy, depth);
}

/** A limp neck hangs straight down from a standing body; from a fallen one it has to stretch out, chin first. */
function flop(pose: Pose, share: number): Pose {
  fallen.set(pose);
  for (let bone = FIRST_VERTEBRA; bone <= HEAD; bone++) {
    const at = bendIndex(bone);
    fallen[at] = lerp(pose[at]!, bone === HEAD ? -0.9 : FLOPPED[bone - FIRST_VERTEBRA]!, share);
    fallen[at + 1] = pose[at + 1]! * (1 - share);
    fallen[at + 2] = pose[at + 2]! * (1 - 0.7 * share);
  }
  return fallen;
}

function sink(bones: Skeleton, anatomy: Anatomy, depth: number): void {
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
    const floor = bone < HEAD - 2 ? rig.bones[bone]!.shapes[0]!.radius : skull * (bone < HEAD ? 1.2 : 1.1);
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
