import { addScaled, dot, scale, set, vec3, type Vec3 } from "../../../../shared/math/vector.ts";
import { normalise } from "../curves.ts";
import type { DistanceField } from "./distance.ts";

export interface Surface {
  readonly points: Vec3[];
  readonly normals: Vec3[];
  /** Clockwise seen from outside. */
  readonly triangles: number[];
}

/** Takes a place in the grid, in cells, to a point. It must keep x = 0 at 0, and may crowd cells where detail is. */
export type Grid = (out: Vec3, x: number, y: number, z: number) => Vec3;

/** Cells and corners are keyed by one integer with ten bits for each axis. */
const STRIDES = [1, 1 << 10, 1 << 20] as const;
const MIDDLE = 512;
const ORIGIN = MIDDLE * (STRIDES[1] + STRIDES[2]);

/**
 * Meshes the x ≥ 0 half of a field's surface by surface nets: a vertex in each cell that the surface crosses, and a
 * quad about each crossed edge. It crawls over the surface and so never visits empty space. The grid's origin must
 * be inside. The first column of cells straddles x = 0, so the mirror image closes the mesh.
 */
export function meshHalf(field: DistanceField, grid: Grid): Surface {
  const surface: Surface = { points: [], normals: [], triangles: [] };
  const samples = new Map<number, number>();
  const vertices = new Map<number, number>();
  const cells: number[] = [];
  const probe = vec3();

  const locate = (out: Vec3, corner: number): Vec3 =>
    grid(out, Math.abs((corner & 1023) - 0.5), ((corner >> 10) & 1023) - MIDDLE, (corner >> 20) - MIDDLE);
  const inside = (corner: number): boolean => {
    let value = samples.get(corner);
    if (value === undefined) samples.set(corner, (value = field(locate(probe, corner))));
    return value < 0;
  };
  const vertexOf = (cell: number): number => {
    let vertex = vertices.get(cell);
    if (vertex === undefined) vertices.set(cell, (vertex = cells.push(cell) - 1));
    return vertex;
  };

  let seed = ORIGIN;
  while (inside(seed + STRIDES[1])) seed += STRIDES[1];
  vertexOf(seed);

  for (const cell of cells) {
    const point = vec3();
    let crossings = 0;
    for (let axis = 0; axis < 3; axis++) {
      const along = STRIDES[axis]!;
      const u = STRIDES[(axis + 1) % 3]!;
      const v = STRIDES[(axis + 2) % 3]!;
      for (let edge = 0; edge < 4; edge++) {
        const from = cell + (edge & 1) * u + (edge >> 1) * v;
        const leaving = inside(from);
        if (leaving === inside(from + along)) continue;
        const share = samples.get(from)! / (samples.get(from)! - samples.get(from + along)!);
        addScaled(point, point, locate(probe, from), 1 - share);
        addScaled(point, point, locate(probe, from + along), share);
        crossings++;
        if ((from & 1023) === 0) continue;
        const a = vertexOf(from);
        const b = vertexOf(from - (leaving ? v : u));
        const c = vertexOf(from - u - v);
        const d = vertexOf(from - (leaving ? u : v));
        if (edge === 0) surface.triangles.push(a, b, c, a, c, d);
      }
    }
    scale(point, point, 1 / crossings);
    surface.normals.push(settle(field, point, (cell & 1023) === 0));
    surface.points.push(point);
  }
  return surface;
}

const STEP = 0.006;
const nudged = vec3();

/** Moves a point onto the surface by one Newton step, and returns the normal there. */
function settle(field: DistanceField, point: Vec3, onMidline: boolean): Vec3 {
  if (onMidline) point.x = 0;
  const { x, y, z } = point;
  const here = field(point);
  const slope = vec3(
    onMidline ? 0 : field(set(nudged, x + STEP, y, z)) - here,
    field(set(nudged, x, y + STEP, z)) - here,
    field(set(nudged, x, y, z + STEP)) - here,
  );
  // A shallow slope is a crease, where a full step would overshoot.
  addScaled(point, point, slope, (-here * STEP) / Math.max(dot(slope, slope), 0.5 * STEP * STEP));
  return normalise(slope, slope);
}
