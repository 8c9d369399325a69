import { vec3 } from "../../../shared/math/vector.ts";
import type { Arena } from "../../../shared/protocol/stage.ts";
import type { Obstacle } from "../../camera/sight.ts";
import type { Geometry } from "../mesh.ts";
import type { Detail } from "../quality.ts";
import { buildAcacia } from "./acacia.ts";
import { buildBranch } from "./branch.ts";
import { paintGround, type GroundMap } from "./ground-map.ts";
import { buildLandmarks, buildStones } from "./landmarks.ts";
import { buildGrass, buildGround } from "./plain.ts";
import { SceneryBuilder } from "./scenery-builder.ts";
import { buildSky } from "./sky.ts";

/** Everything around one arena, as plain data. `trees` and `branches` are in the arena's order. */
export interface Land extends Readonly<Record<"stones" | "grass" | "landmarks" | "ground" | "sky", Geometry>> {
  readonly trees: readonly { readonly mesh: Geometry; readonly obstacles: readonly Obstacle[] }[];
  /** Bunches come last in a mesh, so drawing `indicesByLeaves[n]` of its indices shows n of them. */
  readonly branches: readonly { readonly mesh: Geometry; readonly indicesByLeaves: readonly number[] }[];
  readonly map: GroundMap;
}

export function buildLand(arena: Arena, { density, groundMap }: Pick<Detail, "density" | "groundMap">): Land {
  const trees = arena.trees.map(({ x, z, height, trunkRadius }, index) => {
    const out = new SceneryBuilder(23 + index);
    const detail = 0.45 + 0.55 * density;
    buildAcacia(out, { foot: vec3(x, 0, z), height: height + 1, trunkRadius, fork: 0.62, detail });
    return out;
  });
  const landmarks = buildLandmarks(arena, density);
  const stones = buildStones(arena.radius, density);
  const casters = [...trees, stones, landmarks].flatMap((each) => each.casters);
  const map = paintGround(arena.radius, casters, groundMap);
  return {
    map,
    trees: trees.map((tree) => ({
      mesh: tree.finish(),
      // Pads of leaves are flat, so a ball of their full width would take in far too much.
      obstacles: tree.casters.map(({ to, radius }) => ({ centre: to, radius: Math.min(radius, 0.9) })),
    })),
    branches: arena.branches.map((branch, index) => {
      const out = new SceneryBuilder(index);
      const indicesByLeaves = buildBranch(out, branch);
      return { mesh: out.finish(), indicesByLeaves };
    }),
    stones: stones.finish(),
    grass: buildGrass(arena.radius, map, density).finish(),
    landmarks: landmarks.finish(),
    ground: buildGround().finish(),
    sky: buildSky().finish(),
  };
}
