import { cos, sin } from "./trig.ts";
import { set, type Vec3 } from "./vector.ts";

/** A unit quaternion. Functions write into `out`, which may be one of the inputs, and return it. */
export interface Quat {
  x: number;
  y: number;
  z: number;
  w: number;
}

export function quat(x = 0, y = 0, z = 0, w = 1): Quat {
  return { x, y, z, w };
}

export function setQuat(out: Quat, x: number, y: number, z: number, w: number): Quat {
  out.x = x;
  out.y = y;
  out.z = z;
  out.w = w;
  return out;
}

/** A positive pitch tips +y toward +z: a bow. */
export function fromPitch(out: Quat, radians: number): Quat {
  return setQuat(out, sin(radians / 2), 0, 0, cos(radians / 2));
}

/** A positive heading turns +z toward +x: a right turn. */
export function fromHeading(out: Quat, radians: number): Quat {
  return setQuat(out, 0, sin(radians / 2), 0, cos(radians / 2));
}

/** A bend is twice a quaternion's vector part: close to radians about each axis, and free of trigonometry. */
export function fromBend(out: Quat, x: number, y: number, z: number): Quat {
  const squared = (x * x + y * y + z * z) / 4;
  const half = squared > 1 ? 0.5 / Math.sqrt(squared) : 0.5;
  return setQuat(out, x * half, y * half, z * half, Math.sqrt(Math.max(0, 1 - squared)));
}

export function multiply(out: Quat, a: Quat, b: Quat): Quat {
  return setQuat(
    out,
    a.w * b.x + a.x * b.w + a.y * b.z - a.z * b.y,
    a.w * b.y - a.x * b.z + a.y * b.w + a.z * b.x,
    a.w * b.z + a.x * b.y - a.y * b.x + a.z * b.w,
    a.w * b.w - a.x * b.x - a.y * b.y - a.z * b.z,
  );
}

export function invert(out: Quat, a: Quat): Quat {
  return setQuat(out, -a.x, -a.y, -a.z, a.w);
}

export function rotate(out: Vec3, q: Quat, v: Vec3): Vec3 {
  return turn(out, q.x, q.y, q.z, q.w, v);
}

export function unrotate(out: Vec3, q: Quat, v: Vec3): Vec3 {
  return turn(out, -q.x, -q.y, -q.z, q.w, v);
}

function turn(out: Vec3, x: number, y: number, z: number, w: number, v: Vec3): Vec3 {
  const tx = 2 * (y * v.z - z * v.y);
  const ty = 2 * (z * v.x - x * v.z);
  const tz = 2 * (x * v.y - y * v.x);
  return set(out, v.x + w * tx + y * tz - z * ty, v.y + w * ty + z * tx - x * tz, v.z + w * tz + x * ty - y * tx);
}
