import { rotate, unrotate } from "../math/rotation.ts";
import { clamp } from "../math/scalar.ts";
import { addScaled, distance, dot, set, subtract, vec3, type Vec3 } from "../math/vector.ts";
import type { Shape } from "../protocol/stage.ts";

const core = vec3();
const span = vec3();

/** Writes the nearest point on a shape's surface and returns the distance to it, negative inside. In the bone's frame. */
function nearestOnShape(out: Vec3, shape: Shape, point: Vec3): number {
  if (shape.kind === "box") {
    const { halfExtents: half, centre, rotation } = shape;
    unrotate(core, rotation, subtract(core, point, centre));
    set(core, clamp(core.x, -half.x, half.x), clamp(core.y, -half.y, half.y), clamp(core.z, -half.z, half.z));
    addScaled(core, rotate(core, rotation, core), centre, 1);
  } else {
    subtract(span, shape.to, shape.from);
    const squared = dot(span, span);
    const along = squared === 0 ? 0 : clamp(dot(subtract(core, point, shape.from), span) / squared, 0, 1);
    addScaled(core, shape.from, span, along);
  }
  const gap = distance(point, core);
  addScaled(out, core, subtract(span, point, core), gap === 0 ? 0 : shape.radius / gap);
  return gap - shape.radius;
}

const candidate = vec3();

/** As `nearestOnShape`, over all of a bone's shapes. `out` must not be `point`. */
export function nearestOnShapes(out: Vec3, shapes: readonly Shape[], point: Vec3): number {
  let least = Infinity;
  for (const shape of shapes) {
    const gap = nearestOnShape(candidate, shape, point);
    if (gap >= least) continue;
    least = gap;
    set(out, candidate.x, candidate.y, candidate.z);
  }
  return least;
}
