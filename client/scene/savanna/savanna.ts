import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Arena } from "../../../shared/protocol/stage.ts";
import type { CameraSubjects } from "../../camera/shot.ts";
import type { Detail } from "../quality.ts";
import type { GroundMap } from "./ground-map.ts";
import { Grove } from "./grove.ts";
import type { Land } from "./land.ts";
import { createSceneryMaterial, createSkyMaterial, type SceneryUniforms } from "./materials.ts";
import { createSceneryMesh } from "./scenery-mesh.ts";
import { Shadows } from "./shadows.ts";

/** The land around one arena, at one level of detail. */
export interface Savanna {
  /** Absent at the lowest level. */
  readonly shadows: Shadows | undefined;
  /** Call once the camera is placed: bends the branches, and fades trees that obstruct it. */
  update(subjects: CameraSubjects, dtSeconds: number): void;
  dispose(): void;
}

export function createSavanna(
  scene: Scene,
  arena: Arena,
  land: Land,
  detail: Detail,
  uniforms: SceneryUniforms,
): Savanna {
  const shadows = detail.shadowMap > 0 ? new Shadows(scene, arena.radius, detail.shadowMap) : undefined;
  // Babylon draws opaque meshes in the order of their materials: near to far, so no pixel is shaded twice.
  const tree = createSceneryMaterial(scene, "TREE", uniforms);
  const solid = createSceneryMaterial(scene, "SOLID", uniforms, shadows);
  const ground = createSceneryMaterial(scene, "GROUND", uniforms, shadows);
  const sky = createSkyMaterial(scene, uniforms);

  const grove = new Grove(arena, land, tree);
  const texture = groundTexture(scene, land.map, shadows !== undefined);
  ground.setTexture("groundMap", texture).setFloat("reach", land.map.reach);
  const distance = createSceneryMesh("landmarks", land.landmarks, solid);
  const meshes = [
    createSceneryMesh("stones", land.stones, solid),
    createSceneryMesh("grass", land.grass, solid),
    distance,
    createSceneryMesh("ground", land.ground, ground),
    createSceneryMesh("sky", land.sky, sky),
    ...grove.meshes,
  ];
  return {
    shadows,
    update(subjects, dtSeconds): void {
      grove.update(subjects, uniforms.view, dtSeconds);
      // Without perspective, a far tree would loom as large as a near one.
      distance.isVisible = !uniforms.view.orthographic;
    },
    dispose(): void {
      for (const owned of [...meshes, solid, ground, sky, tree, texture]) owned.dispose();
      shadows?.dispose();
    },
  };
}

function groundTexture(scene: Scene, { pixels, side }: GroundMap, fine: boolean): RawTexture {
  const sampling = fine ? RawTexture.TRILINEAR_SAMPLINGMODE : RawTexture.BILINEAR_SAMPLINGMODE;
  const bytes = new Uint8Array(pixels.buffer);
  const texture = RawTexture.CreateRGBATexture(bytes, side, side, scene, fine, false, sampling);
  texture.anisotropicFilteringLevel = fine ? 8 : 1;
  return texture;
}
