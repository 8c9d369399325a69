import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import type { Light } from "@babylonjs/core/Lights/light.js";
import { MaterialPluginBase } from "@babylonjs/core/Materials/materialPluginBase.js";
import { ShadowDepthWrapper } from "@babylonjs/core/Materials/shadowDepthWrapper.js";
import { StandardMaterial } from "@babylonjs/core/Materials/standardMaterial.js";
import type { UniformBuffer } from "@babylonjs/core/Materials/uniformBuffer.js";
import type { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { FRAGMENT_CODE } from "./shader/fragment.ts";
import { VERTEX_CODE } from "./shader/vertex.ts";
import type { GiraffeDetail } from "./shape/giraffe-shape.ts";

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
const ATTRIBUTES = ["joints", "weights", "paint", "coat", "patchesA", "patchesB"];

/** Four numbers a vector. The owner writes into these, and they are sent with every draw. */
export type CoatUniforms = Readonly<Record<(typeof VECTOR_UNIFORMS)[number], Float32Array>>;

/** A standard material, so it takes the scene's lights, fog and shadows, that also skins and paints a giraffe. */
export function createCoatMaterial(
  name: string,
  scene: Scene,
  uniforms: CoatUniforms,
  detail: GiraffeDetail,
): StandardMaterial {
  const material = new StandardMaterial(name, scene);
  material.specularColor.set(0, 0, 0);
  new CoatPlugin(material, uniforms, detail).enable();
  const shadowPass = new ShadowDepthWrapper(material, scene);
  material.shadowDepthWrapper = shadowPass;
  material.onDisposeObservable.addOnce(() => shadowPass.dispose());
  return material;
}

function isSun(light: Light): light is DirectionalLight {
  return light.getClassName() === "DirectionalLight";
}

class CoatPlugin extends MaterialPluginBase {
  readonly #uniforms: CoatUniforms;

  constructor(material: StandardMaterial, uniforms: CoatUniforms, detail: GiraffeDetail) {
    super(material, "Coat", 200, { FINE_COAT: detail === "high" });
    this.#uniforms = uniforms;
    this.registerForExtraEvents = true;
  }

  enable(): void {
    this._enable(true);
  }

  override getClassName(): string {
    return "CoatPlugin";
  }

  override getAttributes(attributes: string[]): void {
    attributes.push(...ATTRIBUTES);
  }

  override getUniforms(): { externalUniforms: string[] } {
    return { externalUniforms: [...VECTOR_UNIFORMS, "sunward", "viewer"] };
  }

  override getCustomCode(shaderType: string): Record<string, string> {
    return shaderType === "vertex" ? VERTEX_CODE : FRAGMENT_CODE;
  }

  /** Runs for every draw, in the shadow pass too. */
  override hardBindForSubMesh(_buffer: UniformBuffer, scene: Scene, _engine: AbstractEngine, mesh: SubMesh): void {
    for (let index = 0; index < VECTOR_UNIFORMS.length; index++) {
      const name = VECTOR_UNIFORMS[index]!;
      mesh.effect?.setFloatArray4(name, this.#uniforms[name]);
    }
    if (scene.activeCamera) mesh.effect?.setVector3("viewer", scene.activeCamera.globalPosition);
    const sun = scene.lights.find(isSun);
    if (!sun) return;
    const { x, y, z } = sun.direction;
    const away = -sun.direction.length();
    mesh.effect?.setFloat3("sunward", x / away, y / away, z / away);
  }
}
