import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { CreateSphere } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Vec3 } from "../../../shared/math/vector.ts";
import type { Frame } from "../../../shared/protocol/frame.ts";
import { createSkeleton, placeSkeleton, type Skeleton } from "../../../shared/protocol/pose.ts";
import { HEAD, type Rig } from "../../../shared/protocol/stage.ts";
import { playerColour } from "../../palette.ts";

export type GiraffeDetail = "low" | "high";

export interface GiraffeModel {
  /** Add these to the shadow generator. They receive shadows already. */
  readonly meshes: readonly Mesh[];
  /** The rig's bones as last drawn, in the world: the pose, lowered by a collapse. */
  readonly skeleton: Skeleton;
  /** Off, a wound is only a bruise. */
  blood: boolean;
  /** Called during `update` as a hoof (or a collapsing body) lands. `point` is reused; `strength` is in 0..1. */
  onHoofFall: ((point: Vec3, strength: number) => void) | undefined;
  /** `dtSeconds` is game time: 0 while paused, less in slow motion. */
  update(frame: Frame, dtSeconds: number): void;
  dispose(): void;
}

export function createGiraffeModel(scene: Scene, rig: Rig, seat: number, detail: GiraffeDetail): GiraffeModel {
  const skeleton = createSkeleton();
  const material = new StandardMaterial(`giraffe ${seat}`, scene);
  material.diffuseColor = Color3.FromHexString(playerColour(seat).patch);
  const meshes = skeleton.slice(0, HEAD + 1).map((_, bone) => {
    const mesh = CreateSphere(
      "giraffe",
      { diameter: bone === 0 ? 1.4 : 0.4, segments: detail === "low" ? 4 : 8 },
      scene,
    );
    mesh.material = material;
    return mesh;
  });
  return {
    meshes,
    skeleton,
    blood: true,
    onHoofFall: undefined,
    update(frame: Frame): void {
      placeSkeleton(skeleton, rig, frame.view.giraffes[seat]!.pose);
      meshes.forEach((mesh, bone) => {
        const { x, y, z } = skeleton[bone]!.position;
        mesh.position.set(x, bone === 0 ? 2.3 : y, z);
      });
    },
    dispose(): void {
      for (const mesh of meshes) mesh.dispose();
      material.dispose();
    },
  };
}
