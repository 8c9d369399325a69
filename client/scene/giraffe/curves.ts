import { quat, multiply, setQuat, type Quat } from "../../../shared/math/rotation.ts";
import { ramp } from "../../../shared/math/scalar.ts";
import { cross, dot, length, scale, vec3, type Vec3 } from "../../../shared/math/vector.ts";

export const FORWARD: Readonly<Vec3> = vec3(0, 0, 1);

/** A `ramp` that starts and ends gently. */
export function smoothRamp(value: number, from: number, to: number): number {
  const share = ramp(value, from, to);
  return share * share * (3 - 2 * share);
}

/** Closes on `goal` exponentially, at any frame rate alike. `rate` is per second. */
export function ease(value: number, goal: number, rate: number, seconds: number): number {
  return goal + (value - goal) * Math.exp(-rate * seconds);
}

export function normalise(out: Vec3, a: Vec3): Vec3 {
  return scale(out, a, 1 / (length(a) || 1));
}

const axis = vec3();
const part = quat();

/** The shortest rotation from one direction to another. Neither need be of unit length. */
export function fromArc(out: Quat, from: Vec3, to: Vec3): Quat {
  cross(axis, from, to);
  const w = length(from) * length(to) + dot(from, to);
  const size = Math.sqrt(dot(axis, axis) + w * w);
  if (size < 1e-12) return setQuat(out, 0, 0, 0, 1);
  return setQuat(out, axis.x / size, axis.y / size, axis.z / size, w / size);
}

/** Rolls about +z, then pitches (positive is down), then turns right. */
export function fromAngles(out: Quat, heading: number, pitch: number, roll: number): Quat {
  setQuat(out, 0, Math.sin(heading / 2), 0, Math.cos(heading / 2));
  multiply(out, out, setQuat(part, Math.sin(pitch / 2), 0, 0, Math.cos(pitch / 2)));
  return multiply(out, out, setQuat(part, 0, 0, Math.sin(roll / 2), Math.cos(roll / 2)));
}
