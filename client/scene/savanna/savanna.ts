import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Arena } from "../../../shared/protocol/stage.ts";
import type { CameraSubjects } from "../../camera/shot.ts";
import type { Viewpoint } from "../../camera/viewpoint.ts";
import { createMesh } from "../mesh.ts";
import type { Detail } from "../quality.ts";
import type { GroundMap } from "./ground-map.ts";
import { Grove } from "./grove.ts";
import type { Land } from "./land.ts";
import { createSceneryMaterial, createSkyMaterial, type SceneryUniforms } from "./materials.ts";
import { Shadows } from "./shadows.ts";

/** The land around one arena, at one level of detail. */
export class Savanna {
  /** Absent at the lowest level. */
  readonly shadows: Shadows | undefined;
  readonly #grove: Grove;
  readonly #landmarks: Mesh;
  readonly #owned: readonly { dispose(): void }[];

  constructor(scene: Scene, arena: Arena, land: Land, { shadowMap }: Detail, uniforms: SceneryUniforms) {
    const shadows = (this.shadows = shadowMap > 0 ? new Shadows(scene, arena.radius, shadowMap) : undefined);
    // Babylon draws opaque meshes in the order of their materials: near to far, so no pixel is shaded twice.
    const tree = createSceneryMaterial(scene, "TREE", uniforms);
    const solid = createSceneryMaterial(scene, "SOLID", uniforms, shadows);
    const ground = createSceneryMaterial(scene, "GROUND", uniforms, shadows);
    const sky = createSkyMaterial(scene, uniforms);
    this.#grove = new Grove(arena, land, tree);
    const texture = groundTexture(scene, land.map, shadows !== undefined);
    ground.setTexture("groundMap", texture).setFloat("reach", land.map.reach);
    this.#landmarks = createMesh("landmarks", land.landmarks, solid);
    const meshes = [
      createMesh("stones", land.stones, solid),
      createMesh("grass", land.grass, solid),
      createMesh("ground", land.ground, ground),
      createMesh("sky", land.sky, sky),
    ];
    this.#owned = [...meshes, this.#landmarks, ...this.#grove.meshes, solid, ground, sky, tree, texture];
  }

  /** Call once the camera is placed: bends the branches, and fades trees that obstruct it. */
  update(subjects: CameraSubjects, view: Viewpoint, dtSeconds: number): void {
    this.#grove.update(subjects, view, dtSeconds);
    // Without perspective, a far tree would loom as large as a near one.
    this.#landmarks.isVisible = !view.orthographic;
  }

  dispose(): void {
    for (const owned of this.#owned) owned.dispose();
    this.shadows?.dispose();
  }
}

function groundTexture(scene: Scene, { pixels, side }: GroundMap, fine: boolean): RawTexture {
  const sampling = fine ? RawTexture.TRILINEAR_SAMPLINGMODE : RawTexture.BILINEAR_SAMPLINGMODE;
  const bytes = new Uint8Array(pixels.buffer);
  const texture = RawTexture.CreateRGBATexture(bytes, side, side, scene, fine, false, sampling);
  texture.anisotropicFilteringLevel = fine ? 8 : 1;
  return texture;
}
