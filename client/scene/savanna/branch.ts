import { TURN } from "../../../shared/math/trig.ts";
import { addScaled, vec3, type Vec3 } from "../../../shared/math/vector.ts";
import type { Branch } from "../../../shared/protocol/stage.ts";
import { bearing } from "../../camera/shot.ts";
import { colour } from "../colour.ts";
import { BARK, sprays } from "./acacia.ts";
import { curve, outward, type SceneryBuilder } from "./scenery-builder.ts";

/** Much brighter than the canopy, so that food stands out from scenery. */
export const FRESH_LEAVES = colour("#8fd644");
const BLOSSOM = colour("#fff3a0");
const POD = colour("#ff7a3c");

/** Returns the mesh's index count with no bunch of leaves, with one, with two and so on. */
export function buildBranch(out: SceneryBuilder, { root, leaves, twig, maxLeaves }: Branch): number[] {
  const span = Math.hypot(leaves.x - root.x, leaves.z - root.z);
  const heading = bearing(root, leaves);
  // Everything as far out as the leaves drops by the full amount, as in the simulation.
  out.give = ({ x, z }) => Math.min(1, Math.hypot(x - root.x, z - root.z) / (span - 0.45)) ** 2;
  const hub = outward(leaves, heading, -0.3, leaves.y + 0.18);
  const path = curve(root, outward(root, heading, span * 0.4, Math.max(root.y, leaves.y) + 0.6), hub, 8);
  out.limb(path, 0.12, 0.04, BARK, 6);
  if (twig) buildTwig(out, path[4]!, twig);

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
    const radii = vec3(0.2, 0.16, 0.2);
    out.lump(bunch, radii, FRESH_LEAVES, 6, 0.15);
    sprays(out, bunch, radii, FRESH_LEAVES, 30, 0.13);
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

/** The twig hangs from the branch, and ends in bright pods that mark where to grab. */
function buildTwig(out: SceneryBuilder, from: Vec3, end: Vec3): void {
  out.limb(curve(from, vec3(end.x, from.y + 0.3, end.z), end, 8), 0.055, 0.022, BARK, 5);
  for (let pod = 0; pod < 3; pod++) {
    const at = addScaled(vec3(), end, outward(vec3(), (TURN * pod) / 3, 0.09, -0.04 * pod), 1);
    out.lump(at, vec3(0.08, 0.22, 0.08), POD, 6);
  }
}
