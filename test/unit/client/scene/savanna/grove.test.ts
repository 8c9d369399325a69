import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Scene } from "@babylonjs/core/scene.js";
import { expect, onTestFinished, test } from "vitest";
import { orient, standBack, Viewpoint } from "../../../../../client/camera/viewpoint.ts";
import { Grove } from "../../../../../client/scene/savanna/grove.ts";
import { buildLand } from "../../../../../client/scene/savanna/land.ts";
import { createSceneryMaterial } from "../../../../../client/scene/savanna/materials.ts";
import { vec3 } from "../../../../../shared/math/vector.ts";
import { subjectsOf, FACING, stand } from "../../../../support/filming.ts";

/** A duel, seen along the line of its trees from beyond the one that stands toward -z. */
function groveInView() {
  const engine = new NullEngine();
  onTestFinished(() => engine.dispose());
  const subjects = subjectsOf([[0, 0, 0], FACING[1]!]);
  const { arena } = subjects.frame.stage;
  const view = new Viewpoint();
  const far = arena.trees.find(({ z }) => z > 0)!;
  orient(view, Math.atan2(far.x, far.z), 0);
  standBack(view, vec3(0, 3, 0), arena.radius + 8);
  const grove = new Grove(
    arena,
    buildLand(arena, { density: 0.2, groundMap: 16 }),
    createSceneryMaterial(new Scene(engine), "TREE", { view, seconds: 0 }),
  );
  const named = (name: string) => grove.meshes.filter((mesh) => mesh.name === name);
  const update = (dtSeconds = Infinity) => grove.update(subjects, view, dtSeconds);
  return { subjects, arena, view, update, trees: named("tree"), branches: named("branch") };
}

test("each leaf that is eaten leaves less on the branch, down to bare wood", () => {
  const { subjects, arena, update, branches } = groveInView();
  const shown = Array.from({ length: arena.branches[0]!.maxLeaves + 1 }, (_, leaves) => {
    subjects.frame.view.branches[0]!.leaves = leaves;
    update();
    return branches[0]!.subMeshes[0]!.indexCount;
  });
  expect(shown[0]).toBeGreaterThan(0);
  expect(shown.every((count, leaves) => leaves === 0 || count > shown[leaves - 1]!)).toBe(true);
  expect(shown.at(-1)).toBe(branches[0]!.getTotalIndices());
});

test("a tree that hides a giraffe fades, one behind it stays, and it returns when the view is clear", () => {
  const { arena, view, update, trees } = groveInView();
  const seen = () => trees.map(({ visibility }) => visibility);
  update();
  expect(seen()).toEqual(arena.trees.map(({ z }) => Number(z > 0)));
  orient(view, view.yaw + Math.PI / 2, 0);
  standBack(view, vec3(0, 3, 0), 14);
  for (let picture = 0; picture < 120; picture++) update(1 / 60);
  expect(seen()).toEqual(arena.trees.map(() => 1));
});

test("the branch that a giraffe feeds on stays when its tree fades", () => {
  const { subjects, arena, update, branches } = groveInView();
  const index = arena.branches.findIndex(({ root }) => root.z < 0);
  const { x, z } = arena.branches[index]!.leaves;
  update();
  expect(branches[index]!.visibility).toBe(0);
  stand(subjects, [
    [0, 0, 0],
    [x, z + 2, Math.PI],
  ]);
  update();
  expect(branches[index]!.visibility).toBe(1);
});
