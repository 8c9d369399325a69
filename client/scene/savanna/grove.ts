import type { ShaderMaterial } from "@babylonjs/core/Materials/shaderMaterial.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { approach, clamp } from "../../../shared/math/scalar.ts";
import { distance } from "../../../shared/math/vector.ts";
import type { Arena, Branch } from "../../../shared/protocol/stage.ts";
import { headOf, type CameraSubjects } from "../../camera/shot.ts";
import { obstructs, type Obstacle } from "../../camera/sight.ts";
import type { Viewpoint } from "../../camera/viewpoint.ts";
import { createMesh, drawFirst } from "../mesh.ts";
import type { Land } from "./land.ts";

/** How far in front of a giraffe a thing may be before it fades. */
const GRACE_METRES = { tree: 0.3, branch: 2 };
/** A branch this near a head is being eaten or pulled, and stays visible when its tree fades. */
const FEEDING_METRES = 3;
/** The remaining opacity of such a branch's tree, so that the branch does not hang in the air. */
const GHOST = 0.3;
const FADE_SECONDS = 0.3;
/** A tree stays hidden this long after it stops obstructing, so that it does not flicker. */
const LINGER_SECONDS = 0.8;

interface Piece {
  readonly mesh: Mesh;
  readonly obstacles: readonly Obstacle[];
  drop: number;
  clearSeconds: number;
}

interface Bough extends Piece {
  readonly branch: Branch;
  readonly tree: Piece | undefined;
  readonly indicesByLeaves: readonly number[];
}

/** The arena's own trees, and the branches that giraffes feed on. Each fades away while it would hide a giraffe. */
export class Grove {
  readonly meshes: readonly Mesh[];
  private readonly trees: readonly Piece[];
  private readonly boughs: readonly Bough[];

  constructor(arena: Arena, { trees, branches }: Land, material: ShaderMaterial) {
    const shown = { drop: 0, clearSeconds: Infinity };
    this.trees = trees.map(({ mesh, obstacles }) => ({
      ...shown,
      mesh: createMesh("tree", mesh, material),
      obstacles,
    }));
    this.boughs = arena.branches.map((branch, index) => ({
      ...shown,
      mesh: createMesh("branch", branches[index]!.mesh, material),
      obstacles: [{ centre: branch.leaves, radius: 0.4 }],
      branch,
      tree: this.trees[arena.trees.findIndex(({ x, z }) => x === branch.root.x && z === branch.root.z)],
      indicesByLeaves: branches[index]!.indicesByLeaves,
    }));

    const pieces = new Map<AbstractMesh, Piece>([...this.trees, ...this.boughs].map((piece) => [piece.mesh, piece]));
    this.meshes = [...pieces.values()].map(({ mesh }) => mesh);
    for (const mesh of this.meshes) mesh.alphaIndex = 4;
    material.onBindObservable.add((mesh) => {
      material.getEffect().setFloat("drop", pieces.get(mesh)!.drop).setFloat("solidity", mesh.visibility);
    });
  }

  /** `dtSeconds` is `Infinity` after a cut, when nothing should be seen fading. */
  update(subjects: CameraSubjects, view: Viewpoint, dtSeconds: number): void {
    for (let index = 0; index < this.trees.length; index++) {
      const tree = this.trees[index]!;
      fade(tree, inTheWay(tree, subjects, view, GRACE_METRES.tree), dtSeconds, this.feeds(tree, subjects) ? GHOST : 0);
    }
    for (let index = 0; index < this.boughs.length; index++) {
      const bough = this.boughs[index]!;
      const { drop, leaves } = subjects.frame.view.branches[index]!;
      bough.drop = drop;
      drawFirst(bough.mesh, bough.indicesByLeaves[clamp(Math.round(leaves), 0, bough.branch.maxLeaves)]!);
      const orphaned = bough.tree !== undefined && bough.tree.clearSeconds < LINGER_SECONDS;
      const unwanted = orphaned || inTheWay(bough, subjects, view, GRACE_METRES.branch);
      fade(bough, unwanted && !beingFedOn(bough.branch, subjects), dtSeconds);
    }
  }

  private feeds(tree: Piece, subjects: CameraSubjects): boolean {
    for (let index = 0; index < this.boughs.length; index++) {
      if (this.boughs[index]!.tree === tree && beingFedOn(this.boughs[index]!.branch, subjects)) return true;
    }
    return false;
  }
}

function inTheWay({ obstacles }: Piece, subjects: CameraSubjects, view: Viewpoint, graceMetres: number): boolean {
  for (let index = 0; index < obstacles.length; index++) {
    if (obstructs(obstacles[index]!, view, subjects.skeletons, graceMetres)) return true;
  }
  return false;
}

function beingFedOn({ leaves, twig }: Branch, subjects: CameraSubjects): boolean {
  for (let seat = 0; seat < subjects.skeletons.length; seat++) {
    const head = headOf(subjects, seat);
    if (distance(head, leaves) < FEEDING_METRES || (twig && distance(head, twig) < FEEDING_METRES)) return true;
  }
  return false;
}

function fade(piece: Piece, away: boolean, dtSeconds: number, least = 0): void {
  piece.clearSeconds = away ? 0 : piece.clearSeconds + dtSeconds;
  const goal = piece.clearSeconds < LINGER_SECONDS ? least : 1;
  piece.mesh.visibility = approach(piece.mesh.visibility, goal, dtSeconds / FADE_SECONDS);
}
