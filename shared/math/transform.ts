import { quat, rotate, unrotate, type Quat } from "./rotation.ts";
import { addScaled, subtract, vec3, type Vec3 } from "./vector.ts";

/** Where a rigid thing is in the world. */
export interface Transform {
  readonly position: Vec3;
  readonly rotation: Quat;
}

export function transform(): Transform {
  return { position: vec3(), rotation: quat() };
}

export function toWorld(out: Vec3, frame: Transform, local: Vec3): Vec3 {
  return addScaled(out, rotate(out, frame.rotation, local), frame.position, 1);
}

export function toLocal(out: Vec3, frame: Transform, world: Vec3): Vec3 {
  return unrotate(out, frame.rotation, subtract(out, world, frame.position));
}
