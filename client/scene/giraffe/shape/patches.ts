import { nextUnit, seeded } from "../../../../shared/math/random.ts";
import { lerp } from "../../../../shared/math/scalar.ts";
import { distance, vec3, type Vec3 } from "../../../../shared/math/vector.ts";
import { HEAD } from "../../../../shared/protocol/stage.ts";
import type { Anatomy } from "../anatomy.ts";
import { smoothRamp } from "../curves.ts";
import { giraffeShape, type GiraffeShape } from "./giraffe-shape.ts";
import { vertexPoint } from "./mesh-builder.ts";

/**
 * Patches are the Voronoi cells of seeds scattered on the skin. The seeds are sorted into classes so that neighbours
 * differ, and each vertex gets its squared distance to the nearest seed of each class. The gap between the two least
 * is zero on a border and linear across a triangle, so the shader draws straight, crisp lines on a coarse mesh with
 * no texture and no search.
 */
const PATCH_CLASSES = 8;

/** Metres between seeds on the flank, by seat. */
const SPACINGS = [0.27, 0.32, 0.23, 0.29];
/** A class with no seed nearer than this, in spacings squared, cannot be one of the nearest two. */
const FAR = 9;

interface Seed extends Vec3 {
  readonly group: number;
}

/** Two attributes, of four classes each. */
export type Patches = Readonly<Record<"patchesA" | "patchesB", Float32Array>>;

/** A seat's pattern is the same at every level of detail. */
export function patchDistances({ anatomy, mesh }: GiraffeShape, seat: number): Patches {
  const flankSpacing = SPACINGS[seat % SPACINGS.length]!;
  const seeds = scatterSeeds(giraffeShape(anatomy.rig, "low"), seat, flankSpacing);
  const count = mesh.positions.length / 3;
  const distances = new Float32Array(count * PATCH_CLASSES).fill(FAR);
  const point = vec3();
  for (let vertex = 0; vertex < count; vertex++) {
    const spacing = flankSpacing * patchSize(anatomy, vertexPoint(point, mesh, vertex));
    for (const seed of seeds) {
      const at = ((seed.group >> 2) * count + vertex) * 4 + (seed.group & 3);
      const squared =
        ((seed.x - point.x) ** 2 + (seed.y - point.y) ** 2 + (seed.z - point.z) ** 2) / (spacing * spacing);
      if (squared < distances[at]!) distances[at] = squared;
    }
  }
  return { patchesA: distances.slice(0, count * 4), patchesB: distances.slice(count * 4) };
}

/** Patches shrink up the neck, on the cheeks and down the legs. */
function patchSize({ rest, barrel }: Anatomy, point: Vec3): number {
  const fromHead = distance(point, rest[HEAD]!.position);
  const neck = lerp(0.36, 0.72, smoothRamp(fromHead, 0.1, 0.7)) + 0.28 * smoothRamp(fromHead, 0.7, 2.2);
  return neck * lerp(0.45, 1, smoothRamp(point.y, barrel.position.y - 1, barrel.position.y));
}

function scatterSeeds({ anatomy, mesh }: GiraffeShape, seat: number, flankSpacing: number): Seed[] {
  const random = seeded(seat + 1);
  const count = mesh.positions.length / 3;
  const seeds: Seed[] = [];
  const point = vec3();
  for (let dart = 0; dart < count; dart++) {
    const vertex = Math.floor(nextUnit(random) * count);
    if (mesh.coats[vertex * 4] === 0) continue;
    const spacing = flankSpacing * patchSize(anatomy, vertexPoint(point, mesh, vertex));
    if (seeds.some((seed) => distance(seed, point) < spacing * 0.85)) continue;
    const room = Array.from({ length: PATCH_CLASSES }, () => Infinity);
    for (const seed of seeds) room[seed.group] = Math.min(room[seed.group]!, distance(seed, point));
    seeds.push({ x: point.x, y: point.y, z: point.z, group: room.indexOf(Math.max(...room)) });
  }
  return seeds;
}
