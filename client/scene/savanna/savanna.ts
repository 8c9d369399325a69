import type { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import type { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Arena } from "../../../shared/protocol/stage.ts";
import type { CameraSubjects } from "../../camera/shot.ts";
import type { Detail } from "../quality.ts";
import { paintGround, type GroundMap } from "./ground-map.ts";
import { Grove } from "./grove.ts";
import { buildLandmarks, buildStones } from "./landmarks.ts";
import { createSceneryMaterial, createSkyMaterial, type SceneryUniforms } from "./materials.ts";
import { buildGrass, buildGround } from "./plain.ts";
import { buildSky } from "./sky.ts";
import { createShadows } from "./sunlight.ts";

/** The land around one arena, at one level of detail. */
export interface Savanna {
  /** Absent at the lowest level. */
  readonly shadows: ShadowGenerator | undefined;
  /** Call once the camera is placed: bends the branches, and fades trees that obstruct it. */
  update(subjects: CameraSubjects, dtSeconds: number): void;
  dispose(): void;
}

export function createSavanna(sun: DirectionalLight, arena: Arena, detail: Detail, uniforms: SceneryUniforms): Savanna {
  const scene = sun.getScene();
  const shadows = detail.shadowMap > 0 ? createShadows(sun, arena.radius, detail.shadowMap) : undefined;
  // Babylon draws opaque meshes in the order of their materials: near to far, so no pixel is shaded twice.
  const tree = createSceneryMaterial(scene, "TREE", uniforms);
  const solid = createSceneryMaterial(scene, "SOLID", uniforms, shadows);
  const ground = createSceneryMaterial(scene, "GROUND", uniforms, shadows);
  const sky = createSkyMaterial(scene, uniforms);

  const grove = new Grove(arena, detail.density, tree);
  const landmarks = buildLandmarks(arena, detail.density);
  const stones = buildStones(arena.radius, detail.density);
  const map = paintGround(arena.radius, [...grove.casters, ...stones.casters, ...landmarks.casters], detail.groundMap);
  const texture = groundTexture(scene, map, shadows !== undefined);
  ground.setTexture("groundMap", texture).setFloat("reach", map.reach);
  const distance = landmarks.toMesh("landmarks", solid);
  const meshes = [
    stones.toMesh("stones", solid),
    buildGrass(arena.radius, map, detail.density).toMesh("grass", solid),
    distance,
    buildGround().toMesh("ground", ground),
    buildSky().toMesh("sky", sky),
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

function groundTexture(scene: Scene, { pixels }: GroundMap, fine: boolean): RawTexture {
  const sampling = fine ? RawTexture.TRILINEAR_SAMPLINGMODE : RawTexture.BILINEAR_SAMPLINGMODE;
  const bytes = new Uint8Array(pixels.data.buffer);
  const texture = RawTexture.CreateRGBATexture(bytes, pixels.width, pixels.height, scene, fine, false, sampling);
  texture.anisotropicFilteringLevel = fine ? 8 : 1;
  return texture;
}
