import { multiply, quat, rotate, setQuat, type Quat } from "../../../../shared/math/rotation.ts";
import { clamp, lerp } from "../../../../shared/math/scalar.ts";
import { toWorld } from "../../../../shared/math/transform.ts";
import { wrapAngle } from "../../../../shared/math/trig.ts";
import { addScaled, cross, distance, length, set, subtract, vec3 } from "../../../../shared/math/vector.ts";
import { BODY } from "../../../../shared/protocol/stage.ts";
import { FETLOCK_HEIGHT } from "../anatomy.ts";
import { fromAngles, fromArc, normalise, smoothRamp } from "../curves.ts";
import type { Leg } from "../joints.ts";
import type { Collapse } from "./collapse.ts";
import type { Hoof, Stance } from "./gait.ts";
import type { Posture } from "./posture.ts";

/** How much of the whole leg's swing the shoulder or thigh takes. */
const UPPER_SHARE = 0.75;
/** No joint goes nearer the ground than this, in metres. */
const CLEARANCE = 0.11;

const from = vec3();
const toward = vec3();
const pole = vec3();
const lying = vec3();
const arc = quat();

/** Reaches one leg from the body to its hoof, or to where it lies in a collapse. */
export function poseLeg(posture: Posture, leg: Leg, hoof: Hoof, stance: Stance, collapse: Collapse): void {
  const { joints, anatomy } = posture;
  const { rest } = anatomy;
  const top = posture.attach(leg.joint, BODY);
  const elbow = posture.attach(leg.joint + 1, BODY);
  const knee = joints[leg.joint + 2]!;
  const fetlock = posture.attach(leg.joint + 3, BODY);
  const hanging = normalise(from, subtract(from, fetlock.position, top.position));

  set(fetlock.position, hoof.position.x, hoof.position.y + FETLOCK_HEIGHT, hoof.position.z);
  const down = smoothRamp(collapse.depth, 0, 1);
  if (down > 0) {
    const { x, z } = rest[leg.joint]!.position;
    const out = collapse.sprawl;
    set(lying, x + leg.side * lerp(0.3, 1.25, out), CLEARANCE, z + (leg.fore ? lerp(-0.15, 1.5, out) : lerp(0.35, -1.4, out)));
    addScaled(fetlock.position, fetlock.position, subtract(lying, toWorld(lying, stance.root, lying), fetlock.position), down);
  }

  normalise(toward, subtract(toward, fetlock.position, top.position));
  addScaled(toward, hanging, subtract(toward, toward, hanging), UPPER_SHARE);
  rotate(toward, fromArc(arc, hanging, toward), subtract(pole, elbow.position, top.position));
  addScaled(elbow.position, top.position, toward, 1);
  elbow.position.y = Math.max(elbow.position.y, 1.5 * CLEARANCE);

  const upper = distance(rest[leg.joint + 1]!.position, rest[leg.joint + 2]!.position);
  const lower = distance(rest[leg.joint + 2]!.position, rest[leg.joint + 3]!.position);
  const gap = length(subtract(toward, fetlock.position, elbow.position));
  normalise(toward, toward);
  // The torso may not dip, so a long stride draws the leg down from the shoulder instead.
  const excess = Math.max(0, gap - 0.999 * (upper + lower));
  addScaled(elbow.position, elbow.position, toward, excess);
  const span = Math.max(gap - excess, 0.05);
  const along = clamp((span * span + upper * upper - lower * lower) / (2 * span), -upper, upper);
  // Knees point forward and hocks back; on the ground both lie flat, out to the side.
  rotate(pole, stance.root.rotation, set(pole, leg.fore ? 1 : -1, 0, 0));
  normalise(pole, cross(pole, toward, pole));
  rotate(lying, stance.root.rotation, set(lying, leg.side * 0.25, collapse.sprawl * 3, leg.fore ? 1 : -1));
  normalise(pole, addScaled(pole, pole, lying, 4 * down));
  addScaled(knee.position, elbow.position, toward, along);
  addScaled(knee.position, knee.position, pole, Math.sqrt(upper * upper - along * along));
  knee.position.y = Math.max(knee.position.y, CLEARANCE);

  aim(posture, leg.joint, joints[BODY]!.rotation);
  aim(posture, leg.joint + 1, top.rotation);
  aim(posture, leg.joint + 2, elbow.rotation);
  addScaled(top.position, top.position, toward, excess * 0.3);

  const curl = hoof.planted ? 0 : Math.min(1, 4 * hoof.lift) * Math.sin(Math.PI * hoof.progress) ** 2;
  fromAngles(fetlock.rotation, hoof.heading + wrapAngle(stance.heading - hoof.heading) * down, curl, 0);
  if (down > 0) blendRotation(fetlock.rotation, knee.rotation, down);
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
