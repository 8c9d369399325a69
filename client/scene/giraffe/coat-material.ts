import { ShaderMaterial } from "@babylonjs/core/Materials/shaderMaterial.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { GiraffeDetail } from "../quality.ts";
import type { Shadows } from "../savanna/shadows.ts";
import { DEPTH_FRAGMENT, FRAGMENT } from "./shader/fragment.ts";
import { VERTEX } from "./shader/vertex.ts";

const VECTOR_UNIFORMS = [
  "dualQuaternions",
  "sizes",
  "coatColours",
  "wounds",
  "woundSpreads",
  "face",
  "neckPlane",
  "states",
] as const;
const ATTRIBUTES = ["position", "normal", "joints", "weights", "paint", "coat", "patchesA", "patchesB"];

/** Four numbers a vector. The owner writes into these, and they are sent with every draw. */
export type CoatUniforms = Readonly<Record<(typeof VECTOR_UNIFORMS)[number], Float32Array>>;

/** Skins, paints and lights a giraffe. For `depth` it only skins it, into the shadow map. */
export function createCoatMaterial(
  scene: Scene,
  uniforms: CoatUniforms,
  use: GiraffeDetail | "depth",
  shadows: Shadows | undefined,
): ShaderMaterial {
  const isDepth = use === "depth";
  const material = new ShaderMaterial(
    `coat ${use}`,
    scene,
    { vertexSource: VERTEX, fragmentSource: isDepth ? DEPTH_FRAGMENT : FRAGMENT },
    {
      attributes: ATTRIBUTES,
      uniforms: [...VECTOR_UNIFORMS, "viewProjection", "viewer", "sunMatrix"],
      samplers: ["shadowMap"],
      defines: isDepth ? ["DEPTH"] : [...(use === "high" ? ["FINE_COAT"] : []), ...(shadows ? ["SHADOWS"] : [])],
    },
  );
  material.disableColorWrite = isDepth;
  material.onBindObservable.add(() => {
    const effect = material.getEffect();
    for (let index = 0; index < VECTOR_UNIFORMS.length; index++) {
      const name = VECTOR_UNIFORMS[index]!;
      effect.setFloatArray4(name, uniforms[name]);
    }
    effect.setVector3("viewer", scene.activeCamera!.globalPosition);
    if (!isDepth) shadows?.bind(effect);
    else if (shadows) effect.setMatrix("sunMatrix", shadows.sunMatrix);
  });
  material.freeze();
  return material;
}
