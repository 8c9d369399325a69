import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { toWorld } from "../../../shared/math/transform.ts";
import { dot, scale, subtract, vec3, type Vec3 } from "../../../shared/math/vector.ts";
import type { Frame } from "../../../shared/protocol/frame.ts";
import { FIRST_VERTEBRA, HEAD } from "../../../shared/protocol/stage.ts";
import { playerColour } from "../../palette.ts";
import { colour } from "../colour.ts";
import { createMesh } from "../mesh.ts";
import type { GiraffeDetail } from "../quality.ts";
import type { DepthPass, Shadows } from "../savanna/shadows.ts";
import { createCoatMaterial, type CoatUniforms } from "./coat-material.ts";
import { STATE, STATE_VECTORS } from "./shader/declarations.ts";
import { EYE } from "./joints.ts";
import { Animator } from "./motion/animator.ts";
import type { GiraffeShape } from "./shape/giraffe-shape.ts";
import type { Patches } from "./shape/patches.ts";
import { WoundMarks } from "./wounds.ts";

/** One mesh and one draw call. A change to any argument of the constructor needs a new model. */
export class GiraffeModel implements DepthPass {
  readonly animator: Animator;
  readonly mesh: Mesh;
  readonly depthMaterial: Material;
  readonly #seat: number;
  readonly #wounds: WoundMarks;
  readonly #states = new Float32Array(4 * STATE_VECTORS);

  constructor(scene: Scene, shape: GiraffeShape, patches: Patches, seat: number, detail: GiraffeDetail, sun?: Shadows) {
    this.#seat = seat;
    this.animator = new Animator(shape.anatomy, seat);
    this.#wounds = new WoundMarks(shape);
    const { coat, patch, hex } = playerColour(seat);
    const { rest, skull } = shape.anatomy;
    const cheek = toWorld(vec3(), rest[HEAD]!, vec3(0.8 * skull, 0, 1.2 * skull));
    const eye = rest[EYE]!.position;
    const uniforms: CoatUniforms = {
      dualQuaternions: this.animator.posture.dualQuaternions,
      sizes: this.animator.sizes,
      coatColours: new Float32Array([coat, patch, hex].flatMap((each) => [...colour(each), 1])),
      wounds: this.#wounds.marks,
      woundSpreads: this.#wounds.spreads,
      face: Float32Array.of(cheek.x, cheek.y, cheek.z, 0.55 * skull, eye.x, eye.y - 0.1 * skull, eye.z, 0.72 * skull),
      neckPlane: neckPlane(rest[FIRST_VERTEBRA]!.position, rest[HEAD]!.position),
      states: this.#states,
    };
    const { positions: position, normals: normal, joints, weights, paints, coats, triangles: indices } = shape.mesh;
    const attributes = { position, normal, joints, weights, paint: paints, coat: coats, ...patches };
    const material = createCoatMaterial(scene, uniforms, detail, sun);
    this.mesh = createMesh(`giraffe ${seat}`, { attributes, indices }, material);
    this.depthMaterial = createCoatMaterial(scene, uniforms, "depth", sun);
  }

  /** Without `blood`, a wound that would bleed gets a sticking plaster. `dtSeconds` is game time: 0 while paused. */
  update(frame: Frame, blood: boolean, dtSeconds: number): void {
    this.animator.update(frame, dtSeconds);
    this.#wounds.show(frame.view.giraffes[this.#seat]!.wounds);
    const { mood } = this.animator;
    const states = this.#states;
    states[STATE.DIZZY] = mood.dizzy;
    states[STATE.OUT] = mood.out;
    states[STATE.LOVE] = mood.love;
    states[STATE.BLIND] = mood.blind;
    states[STATE.STRAIN] = mood.strain;
    states[STATE.WIND_UP] = mood.windUp;
    states[STATE.FULLY_WOUND] = mood.fullyWound;
    states[STATE.GUARD] = mood.guard;
    states[STATE.WINCE] = mood.wince;
    states[STATE.CLOCK] = mood.clock;
    states[STATE.WOUND_COUNT] = this.#wounds.count;
    states[STATE.BLOOD] = Number(blood);
  }

  dispose(): void {
    this.mesh.material!.dispose();
    this.mesh.dispose();
    this.depthMaterial.dispose();
  }
}

function neckPlane(shoulders: Vec3, head: Vec3): Float32Array {
  const along = subtract(vec3(), head, shoulders);
  scale(along, along, 1 / dot(along, along));
  return new Float32Array([along.x, along.y, along.z, -dot(along, shoulders)]);
}
