import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { TO_SUN } from "./daylight.ts";

const TALLEST_METRES = 6.5;
/** From the light to the arena's centre; as far again lies behind it, for the longest shadow. */
const RANGE_METRES = 60;

/** For a fragment shader. `inSun` is a place times `sunMatrix`, in 0..1; `blur` is in sides of the map. */
export const SHADOW_GLSL = `
uniform highp sampler2DShadow shadowMap;
float sunlight(vec3 inSun, float blur) {
  vec3 inside = abs(inSun - 0.5);
  if (max(inside.x, max(inside.y, inside.z)) >= 0.495) return 1.0;
  float sun = 0.0;
  for (int tap = 0; tap < 8; tap++) {
    float angle = float(tap) * 2.4;
    vec2 offset = vec2(cos(angle), sin(angle)) * sqrt(float(tap) + 0.5) * blur;
    sun += textureLod(shadowMap, vec3(inSun.xy + offset, inSun.z), 0.0);
  }
  return sun / 8.0;
}`;

/** A mesh, and the material that draws its depth as the sun sees it. */
export interface DepthPass {
  readonly mesh: Mesh;
  readonly depthMaterial: Material;
}

/** The giraffes' shadows. The map covers the whole arena and never moves, so they do not crawl. */
export class Shadows {
  readonly sunMatrix: Matrix;
  readonly #map: RenderTargetTexture;

  constructor(scene: Scene, arenaRadius: number, side: number) {
    const reach = arenaRadius + 3;
    const sun = new Vector3(TO_SUN.x, TO_SUN.y, TO_SUN.z).scale(RANGE_METRES);
    const low = reach * TO_SUN.y;
    const lens = Matrix.OrthoOffCenterLH(-reach, reach, -low, low + TALLEST_METRES, 1, 2 * RANGE_METRES);
    this.sunMatrix = Matrix.LookAtLH(sun, Vector3.Zero(), Vector3.Up()).multiply(lens);
    this.#map = new RenderTargetTexture("shadows", side, scene, { generateDepthBuffer: false });
    // Otherwise Babylon downloads its debugging tools, and throws if the network is down.
    Object.assign(this.#map, { _dumpToolsLoading: true });
    this.#map.createDepthStencilTexture(Constants.LESS, true);
    this.#map.onClearObservable.add((engine) => engine.clear(null, false, true, false));
    scene.customRenderTargets.push(this.#map);
  }

  castBy(casters: readonly DepthPass[]): void {
    this.#map.renderList = casters.map(({ mesh }) => mesh);
    for (const { mesh, depthMaterial } of casters) this.#map.setMaterialForRendering(mesh, depthMaterial);
  }

  /** For a shader that receives them. */
  bind(effect: Effect): void {
    effect.setMatrix("sunMatrix", this.sunMatrix).setDepthStencilTexture("shadowMap", this.#map);
  }

  dispose(): void {
    this.#map.dispose();
  }
}
