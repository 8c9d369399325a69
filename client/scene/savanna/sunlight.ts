import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import "@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { SUNLIGHT, TO_SUN } from "./daylight.ts";

const TALLEST_METRES = 6.5;
/** From the light to the arena's centre; as far again lies behind it, for the longest shadow. */
const RANGE_METRES = 60;

/** Babylon's lights, which only the giraffes need: the scenery's light is baked. */
export function createLights(scene: Scene): DirectionalLight {
  const toSun = new Vector3(TO_SUN.x, TO_SUN.y, TO_SUN.z);
  const sun = new DirectionalLight("sun", toSun.negate(), scene);
  sun.position = toSun.scale(RANGE_METRES);
  sun.diffuse = new Color3(...SUNLIGHT);
  sun.intensity = 0.85;
  const sky = new HemisphericLight("sky", Vector3.Up(), scene);
  sky.diffuse = new Color3(0.74, 0.68, 0.76);
  sky.groundColor = new Color3(0.7, 0.5, 0.38);
  sky.specular = Color3.Black();
  return sun;
}

/** The map covers the whole arena and never moves, so shadows do not crawl. */
export function createShadows(sun: DirectionalLight, arenaRadius: number, side: number): ShadowGenerator {
  const reach = arenaRadius + 3;
  sun.autoUpdateExtends = false;
  sun.shadowOrthoScale = 0;
  sun.orthoLeft = -reach;
  sun.orthoRight = reach;
  sun.orthoBottom = -reach * TO_SUN.y;
  sun.orthoTop = reach * TO_SUN.y + TALLEST_METRES;
  sun.shadowMinZ = 1;
  sun.shadowMaxZ = 2 * RANGE_METRES;
  const shadows = new ShadowGenerator(side, sun);
  shadows.usePercentageCloserFiltering = true;
  shadows.filteringQuality = ShadowGenerator.QUALITY_MEDIUM;
  shadows.bias = 0.0005;
  shadows.normalBias = 0.03;
  return shadows;
}
