import type { ShaderMaterial } from "@babylonjs/core/Materials/shaderMaterial.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { clamp } from "../../../shared/math/scalar.ts";
import { addScaled, vec3, type Vec3 } from "../../../shared/math/vector.ts";
import type { Arena, Branch } from "../../../shared/protocol/stage.ts";
import type { BranchView } from "../../../shared/protocol/view.ts";
import { bearing } from "../../camera/shot.ts";
import { colour } from "../colour.ts";
import { drawFirst } from "../partial-mesh.ts";
import { BARK, sculptAcacia, sprays } from "./acacia.ts";
import { curve, outward, Sculpture, TURN, type Caster } from "./sculpture.ts";

/** Far fresher than the canopy, so that food is told from scenery at a glance. */
export const FRESH_LEAVES = colour("#8fd644");
const BLOSSOM = colour("#fff3a0");
const POD = colour("#ff7a3c");
/** How far in front of a giraffe a thing may be before it fades. A branch being eaten has to stay. */
const GRACE_METRES = { tree: 0.3, branch: 2.8 };

interface Bough {
  readonly mesh: Mesh;
  /** Bunches come last in the mesh, so drawing this many indices shows that many of them. */
  readonly indicesByLeaves: readonly number[];
  drop: number;
}

/** The arena's own trees, and the branches that giraffes feed on. */
export class Grove {
  readonly casters: readonly Caster[];
  readonly meshes: readonly Mesh[];
  private readonly boughs: readonly Bough[];

  constructor(arena: Arena, density: number, material: ShaderMaterial) {
    const trees = new Sculpture(23);
    for (const { x, z, height, trunkRadius } of arena.trees) {
      const detail = 0.45 + 0.55 * density;
      sculptAcacia(trees, { foot: vec3(x, 0, z), height: height + 1, trunkRadius, fork: 0.62, detail });
    }
    this.casters = trees.casters;
    this.boughs = arena.branches.map((branch, index) => {
      const out = new Sculpture(index);
      const indicesByLeaves = sculptBranch(out, branch);
      return { mesh: out.toMesh("branch", material), indicesByLeaves, drop: 0 };
    });
    this.meshes = [...this.boughs.map(({ mesh }) => mesh), trees.toMesh("trees", material)];
    for (const mesh of this.meshes) mesh.alphaIndex = 1;

    const boughOf = new Map<AbstractMesh, Bough>(this.boughs.map((bough) => [bough.mesh, bough]));
    material.onBindObservable.add((mesh) => {
      const bough = boughOf.get(mesh);
      material.getEffect().setFloat2("limb", bough?.drop ?? 0, bough ? GRACE_METRES.branch : GRACE_METRES.tree);
    });
  }

  update(branches: readonly BranchView[]): void {
    for (let index = 0; index < this.boughs.length; index++) {
      const bough = this.boughs[index]!;
      const { drop, leaves } = branches[index]!;
      bough.drop = drop;
      const shown = clamp(Math.round(leaves), 0, bough.indicesByLeaves.length - 1);
      drawFirst(bough.mesh, bough.indicesByLeaves[shown]!);
    }
  }
}

function sculptBranch(out: Sculpture, { root, leaves, twig, maxLeaves }: Branch): number[] {
  const span = Math.hypot(leaves.x - root.x, leaves.z - root.z);
  const heading = bearing(root, leaves);
  // Everything as far out as the leaves drops by the full amount, as in the simulation.
  out.give = ({ x, z }) => Math.min(1, Math.hypot(x - root.x, z - root.z) / (span - 0.45)) ** 2;
  const hub = outward(leaves, heading, -0.3, leaves.y + 0.18);
  const path = curve(root, outward(root, heading, span * 0.4, Math.max(root.y, leaves.y) + 0.6), hub, 8);
  out.limb(path, 0.12, 0.04, BARK, 6);
  if (twig) sculptTwig(out, path[4]!, twig);

  const bunches = Array.from({ length: maxLeaves }, (_, index) =>
    outward(
      leaves,
      heading + (TURN * index) / maxLeaves,
      maxLeaves > 1 ? 0.2 + maxLeaves * 0.03 : 0,
      leaves.y + 0.17 * Math.cos(index * 2.4 + 2),
    ),
  );
  for (const bunch of bunches) out.limb([hub, bunch], 0.035, 0.012, BARK, 4);
  const counts = [out.indexCount];
  for (const bunch of bunches) {
    const radii = vec3(0.17, 0.12, 0.17);
    out.lump(bunch, radii, FRESH_LEAVES, 6, 0.15);
    sprays(out, bunch, radii, FRESH_LEAVES, 26, 0.12);
    for (let flower = 0; twig && flower < 5; flower++) {
      out.lump(
        outward(bunch, out.between(0, TURN), 0.24, bunch.y + out.between(-0.14, 0.16)),
        vec3(0.06, 0.06, 0.06),
        BLOSSOM,
        5,
      );
    }
    counts.push(out.indexCount);
  }
  return counts;
}

/** It hangs from the branch and ends in bright pods: the handle. */
function sculptTwig(out: Sculpture, from: Vec3, end: Vec3): void {
  out.limb(curve(from, vec3(end.x, from.y + 0.3, end.z), end, 8), 0.055, 0.022, BARK, 5);
  for (let pod = 0; pod < 3; pod++) {
    const at = addScaled(vec3(), end, outward(vec3(), (TURN * pod) / 3, 0.07, -0.04 * pod), 1);
    out.lump(at, vec3(0.065, 0.19, 0.065), POD, 6);
  }
}
