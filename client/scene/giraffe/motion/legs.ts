import { multiply, quat, rotate, setQuat, type Quat } from "../../../../shared/math/rotation.ts";
import { clamp, lerp } from "../../../../shared/math/scalar.ts";
import { toWorld } from "../../../../shared/math/transform.ts";

import { addScaled, copy, cross, distance, length, set, subtract, vec3 } from "../../../../shared/math/vector.ts";
import { BODY } from "../../../../shared/protocol/stage.ts";
import { FETLOCK_HEIGHT } from "../anatomy.ts";
import { fromAngles, fromArc, normalise } from "../curves.ts";
import type { Leg } from "../joints.ts";
import type { Collapse } from "./collapse.ts";
import type { Hoof, Stance } from "./gait.ts";
import type { Posture } from "./posture.ts";

/** How much of the whole leg's swing the shoulder or thigh takes. */
const UPPER_SHARE = 0.75;
/** No joint goes nearer the ground than this, in metres. */
const CLEARANCE = 0.11;

const from = vec3();
const hanging = vec3();
const toward = vec3();
const pole = vec3();
const lying = vec3();
const arc = quat();

/** Reaches one leg from the body to its hoof, or to where it lies in a collapse. */
export function poseLeg(posture: Posture, leg: Leg, hoof: Hoof, stance: Stance, collapse: Collapse): void {
  const { joints } = posture;
  const top = posture.attach(leg.joint, BODY);
  const elbow = posture.attach(leg.joint + 1, BODY);
  const fetlock = posture.attach(leg.joint + 3, BODY);
  normalise(hanging, subtract(hanging, fetlock.position, top.position));
  copy(fetlock.position, hoof.position).y += FETLOCK_HEIGHT;
  if (collapse.down > 0) layFetlock(posture, leg, stance, collapse);
  swingUpperLeg(posture, leg, stance, collapse);
  bendKnee(posture, leg, stance, collapse);
  aim(posture, leg.joint, joints[BODY]!.rotation);
  aim(posture, leg.joint + 1, top.rotation);
  aim(posture, leg.joint + 2, elbow.rotation);
  const curl = hoof.planted ? 0 : Math.min(1, 4 * hoof.lift) * Math.sin(Math.PI * hoof.progress) ** 2;
  fromAngles(fetlock.rotation, hoof.heading, curl, 0);
  if (collapse.down > 0) blendRotation(fetlock.rotation, joints[leg.joint + 2]!.rotation, collapse.down);
}

function layFetlock({ joints, anatomy }: Posture, leg: Leg, { root }: Stance, { down, sprawl }: Collapse): void {
  const { position } = joints[leg.joint + 3]!;
  const ahead = leg.fore ? lerp(-0.25, 1.5, sprawl) : lerp(0.5, -1.4, sprawl);
  const top = anatomy.rest[leg.joint]!.position;
  toWorld(lying, root, set(lying, top.x + leg.side * lerp(0.42, 1.25, sprawl), CLEARANCE, top.z + ahead));
  addScaled(position, position, subtract(lying, lying, position), down);
}

function swingUpperLeg({ joints }: Posture, leg: Leg, { root }: Stance, { down, sprawl }: Collapse): void {
  const top = joints[leg.joint]!.position;
  const elbow = joints[leg.joint + 1]!.position;
  normalise(toward, subtract(toward, joints[leg.joint + 3]!.position, top));
  if (down > 0) {
    // Folded legs lie beside the belly, with elbow and stifle drawn forward.
    rotate(lying, root.rotation, set(lying, leg.side * 0.35, -0.5, leg.fore ? 0.3 : 0.8));
    addScaled(toward, toward, subtract(lying, lying, toward), down * (1 - sprawl));
  }
  addScaled(toward, hanging, subtract(toward, toward, hanging), UPPER_SHARE);
  addScaled(elbow, top, rotate(toward, fromArc(arc, hanging, toward), subtract(pole, elbow, top)), 1);
  elbow.y = Math.max(elbow.y, 1.5 * CLEARANCE);
}

/** Two-bone inverse kinematics, from elbow to fetlock. */
function bendKnee({ joints, anatomy: { rest } }: Posture, leg: Leg, stance: Stance, collapse: Collapse): void {
  const elbow = joints[leg.joint + 1]!.position;
  const knee = joints[leg.joint + 2]!.position;
  const upper = distance(rest[leg.joint + 1]!.position, rest[leg.joint + 2]!.position);
  const lower = distance(rest[leg.joint + 2]!.position, rest[leg.joint + 3]!.position);
  const gap = length(subtract(toward, joints[leg.joint + 3]!.position, elbow));
  normalise(toward, toward);
  // The torso may not dip, so a long stride draws the leg down from the shoulder instead.
  const excess = Math.max(0, gap - 0.999 * (upper + lower));
  addScaled(elbow, elbow, toward, excess);
  const span = Math.max(gap - excess, 0.05);
  const along = clamp((span * span + upper * upper - lower * lower) / (2 * span), -upper, upper);
  pointKnee(leg, stance, collapse);
  addScaled(knee, addScaled(knee, elbow, toward, along), pole, Math.sqrt(upper * upper - along * along));
  knee.y = Math.max(knee.y, CLEARANCE);
}

/** Sets `pole`. Knees point forward and hocks back; on the ground both lie flat, out to the side. */
function pointKnee({ fore, side }: Leg, { root }: Stance, { down, sprawl }: Collapse): void {
  rotate(pole, root.rotation, set(pole, fore ? 1 : -1, 0, 0));
  normalise(pole, cross(pole, toward, pole));
  if (down === 0) return;
  rotate(lying, root.rotation, set(lying, side * 0.3, 0.15 + sprawl * 3, fore ? 1 : -1));
  normalise(pole, addScaled(pole, pole, lying, 4 * down));
}

/** Turns a joint from its parent's rotation until it points at the next joint. */
function aim({ joints, anatomy: { rest } }: Posture, joint: number, parent: Quat): void {
  const resting = rotate(from, parent, subtract(from, rest[joint + 1]!.position, rest[joint]!.position));
  subtract(pole, joints[joint + 1]!.position, joints[joint]!.position);
  multiply(joints[joint]!.rotation, fromArc(arc, resting, pole), parent);
}

function blendRotation(out: Quat, to: Quat, share: number): void {
  const sign = out.x * to.x + out.y * to.y + out.z * to.z + out.w * to.w < 0 ? -1 : 1;
  const x = lerp(out.x, sign * to.x, share);
  const y = lerp(out.y, sign * to.y, share);
  const z = lerp(out.z, sign * to.z, share);
  const w = lerp(out.w, sign * to.w, share);
  const size = Math.sqrt(x * x + y * y + z * z + w * w);
  setQuat(out, x / size, y / size, z / size, w / size);
}
