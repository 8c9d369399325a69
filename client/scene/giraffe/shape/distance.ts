import { clamp } from "../../../../shared/math/scalar.ts";
import { toLocal, type Transform } from "../../../../shared/math/transform.ts";
import { addScaled, length, set, subtract, vec3, type Vec3 } from "../../../../shared/math/vector.ts";
import type { Shape } from "../../../../shared/protocol/stage.ts";

/** Metres to a surface: negative inside. */
export type DistanceField = (point: Vec3) => number;

/** A union with a fillet about `width` across. It swells the surface by a quarter of that at most. */
export function blend(a: number, b: number, width: number): number {
  const overlap = Math.max(width - Math.abs(a - b), 0);
  return Math.min(a, b) - (overlap * overlap) / (4 * width);
}

export function union(width: number, fields: readonly DistanceField[]): DistanceField {
  return (point) => {
    let distance = fields[0]!(point);
    for (let index = 1; index < fields.length; index++) distance = blend(distance, fields[index]!(point), width);
    return distance;
  };
}

/** A capsule whose radius changes along it, and whose width along x is `breadth` times that. */
export function limb(from: Vec3, to: Vec3, fromRadius: number, toRadius: number, breadth = 1): DistanceField {
  const { x: alongX, y: alongY, z: alongZ } = subtract(vec3(), to, from);
  const squared = alongX * alongX + alongY * alongY + alongZ * alongZ || 1;
  return (point) => {
    const x = point.x - from.x;
    const y = point.y - from.y;
    const z = point.z - from.z;
    const share = clamp((x * alongX + y * alongY + z * alongZ) / squared, 0, 1);
    const offX = (x - alongX * share) / breadth;
    const offY = y - alongY * share;
    const offZ = z - alongZ * share;
    return Math.sqrt(offX * offX + offY * offY + offZ * offZ) - fromRadius - (toRadius - fromRadius) * share;
  };
}

export function ball(centre: Vec3, radius: number, breadth = 1): DistanceField {
  return limb(centre, centre, radius, radius, breadth);
}

/** Places a field that was made in `frame`'s own coordinates. */
export function within(frame: Transform, field: DistanceField): DistanceField {
  const local = vec3();
  return (point) => field(toLocal(local, frame, point));
}

export function colliderField(shape: Shape): DistanceField {
  if (shape.kind === "capsule") return limb(shape.from, shape.to, shape.radius, shape.radius);
  const { halfExtents: half, radius } = shape;
  const beyond = vec3();
  return within({ position: shape.centre, rotation: shape.rotation }, (point) => {
    const x = Math.abs(point.x) - half.x;
    const y = Math.abs(point.y) - half.y;
    const z = Math.abs(point.z) - half.z;
    set(beyond, Math.max(x, 0), Math.max(y, 0), Math.max(z, 0));
    return length(beyond) + Math.min(Math.max(x, y, z), 0) - radius;
  });
}

/** Where a ray from a point inside first leaves the surface. `direction` is of unit length. */
export function exitPoint(field: DistanceField, inside: Vec3, direction: Vec3): Vec3 {
  const point = { ...inside };
  for (let step = 0; step < 24; step++) addScaled(point, point, direction, -0.8 * field(point));
  return point;
}
