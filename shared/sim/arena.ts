import { cos, sin } from "../math/trig.ts";
import { vec3, type Vec3 } from "../math/vector.ts";
import type { Arena, Branch, Tree } from "../protocol/stage.ts";
import type { Tuning } from "./tuning.ts";
import type { ModeRules } from "./types.ts";

const TRUNK_RADIUS = 0.3;
const TREE_HEIGHT = 7.4;
/** Trunks stand on the edge, so nobody can be wedged behind one; branches reach in from there. */
const BRANCH_LENGTH = 2.6;
/** How far a high branch's leaves are above a low one's. */
const HIGH_BRANCH_RISE = 2;

/** In a fight, each duellist has a tree behind it and to one side, so that a retreating giraffe reaches leaves. */
const FIGHT_TREE_BEARING = 0.87;

export function buildArena({ isForaging }: ModeRules, tuning: Tuning): Arena {
  const radius = tuning.arenaRadius;
  const bearings = isForaging
    ? [0, 1, 2].map((n) => (n * 2 * Math.PI) / 3)
    : [FIGHT_TREE_BEARING, FIGHT_TREE_BEARING + Math.PI];
  const trees = bearings.map((bearing) => ({
    x: sin(bearing) * radius,
    z: cos(bearing) * radius,
    trunkRadius: TRUNK_RADIUS,
    height: TREE_HEIGHT,
  }));
  const branches = trees.flatMap((tree, index) => {
    const inward = bearings[index]! + Math.PI;
    return isForaging
      ? [lowBranch(tree, inward - 0.95, tuning), highBranch(tree, inward, tuning)]
      : [lowBranch(tree, inward - 0.5, tuning), lowBranch(tree, inward + 0.5, tuning)];
  });
  return { radius, trees, branches };
}

function outFrom(tree: Tree, bearing: number, metres: number, height: number): Vec3 {
  return vec3(tree.x + sin(bearing) * metres, height, tree.z + cos(bearing) * metres);
}

function lowBranch(tree: Tree, bearing: number, tuning: Tuning): Branch {
  return {
    root: vec3(tree.x, tuning.branchHeight - 0.3, tree.z),
    leaves: outFrom(tree, bearing, BRANCH_LENGTH, tuning.branchHeight),
    maxLeaves: tuning.branchLeaves,
  };
}

function highBranch(tree: Tree, bearing: number, tuning: Tuning): Branch {
  return {
    root: vec3(tree.x, tuning.branchHeight + 0.7, tree.z),
    leaves: outFrom(tree, bearing + 0.35, BRANCH_LENGTH + 0.5, tuning.branchHeight + HIGH_BRANCH_RISE),
    twig: outFrom(tree, bearing - 0.25, BRANCH_LENGTH + 0.5, tuning.branchHeight),
    maxLeaves: tuning.branchLeaves,
  };
}
