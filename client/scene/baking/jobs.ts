import type { Arena, Rig } from "../../../shared/protocol/stage.ts";
import { giraffeShape } from "../giraffe/shape/giraffe-shape.ts";
import type { MeshData } from "../giraffe/shape/mesh-builder.ts";
import { patchDistances, type Patches } from "../giraffe/shape/patches.ts";
import type { Detail, GiraffeDetail } from "../quality.ts";
import { buildLand, type Land } from "../savanna/land.ts";

export type BakeJob =
  | { readonly kind: "land"; readonly arena: Arena; readonly detail: Detail }
  | { readonly kind: "mesh"; readonly rig: Rig; readonly detail: GiraffeDetail }
  | { readonly kind: "patches"; readonly rig: Rig; readonly detail: GiraffeDetail; readonly seat: number };

export interface Baked {
  readonly land: Land;
  readonly mesh: MeshData;
  readonly patches: Patches;
}

/** The slow part of making the picture. It takes and gives plain data, so it can run on any thread. */
export function runBakeJob(job: BakeJob): Baked[keyof Baked] {
  if (job.kind === "land") return buildLand(job.arena, job.detail);
  const shape = giraffeShape(job.rig, job.detail);
  return job.kind === "mesh" ? shape.mesh : patchDistances(shape, job.seat);
}
