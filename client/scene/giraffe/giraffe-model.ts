import { Color4 } from "@babylonjs/core/Maths/math.color.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { toWorld } from "../../../shared/math/transform.ts";
import { dot, scale, subtract, vec3, type Vec3 } from "../../../shared/math/vector.ts";
import type { Frame } from "../../../shared/protocol/frame.ts";
import type { Cheer } from "../../../shared/protocol/party.ts";
import type { Skeleton } from "../../../shared/protocol/pose.ts";
import { FIRST_VERTEBRA, HEAD } from "../../../shared/protocol/stage.ts";
import { playerColour } from "../../palette.ts";
import type { GiraffeDetail } from "../quality.ts";
import type { DepthPass, Shadows } from "../savanna/shadows.ts";
import { createCoatMaterial, type CoatUniforms } from "./coat-material.ts";
import { STATE, STATE_VECTORS } from "./shader/declarations.ts";
import { EYE } from "./joints.ts";
import { Animator } from "./motion/animator.ts";
import type { GiraffeShape } from "./shape/giraffe-shape.ts";
import type { Patches } from "./shape/patches.ts";
import { WoundMarks } from "./wounds.ts";

export interface GiraffeModel extends DepthPass {
  /** The rig's bones as last drawn, in the world: the pose, lowered by a collapse. */
  readonly skeleton: Skeleton;
  /** Off, a wound that would bleed gets a sticking plaster. */
  blood: boolean;
  /** Called during `update` as a hoof (or a collapsing body) lands. `point` is reused; `strength` is in 0..1. */
  onHoofFall: ((point: Vec3, strength: number) => void) | undefined;
  /** `dtSeconds` is game time: 0 while paused, less in slow motion. */
  update(frame: Frame, dtSeconds: number): void;
  /** With its face, ears and tail, for a moment. */
  act(cheer: Cheer): void;
  dispose(): void;
}

/** One mesh and one draw call. A change to any of these needs a new model. */
export function createGiraffeModel(
  scene: Scene,
  shape: GiraffeShape,
  patches: Patches,
  seat: number,
  detail: GiraffeDetail,
  shadows: Shadows | undefined,
): GiraffeModel {
  const { coat, patch, hex } = playerColour(seat);
  const { rest, skull } = shape.anatomy;
  const animator = new Animator(shape.anatomy, seat);
  const wounds = new WoundMarks(shape);
  const cheek = toWorld(vec3(), rest[HEAD]!, vec3(0.8 * skull, 0, 1.2 * skull));
  const eye = rest[EYE]!.position;
  const uniforms: CoatUniforms = {
    dualQuaternions: animator.posture.dualQuaternions,
    sizes: animator.sizes,
    coatColours: new Float32Array([coat, patch, hex].flatMap((colour) => Color4.FromHexString(colour).asArray())),
    wounds: wounds.marks,
    woundSpreads: wounds.spreads,
    face: new Float32Array([cheek.x, cheek.y, cheek.z, 0.55 * skull, eye.x, eye.y - 0.1 * skull, eye.z, 0.72 * skull]),
    neckPlane: neckPlane(rest[FIRST_VERTEBRA]!.position, rest[HEAD]!.position),
    states: new Float32Array(4 * STATE_VECTORS),
  };
  const mesh = createMesh(scene, shape, patches, seat);
  const material = createCoatMaterial(scene, uniforms, detail, shadows);
  const depthMaterial = createCoatMaterial(scene, uniforms, "depth", shadows);
  mesh.material = material;

  const model: GiraffeModel = {
    mesh,
    depthMaterial,
    skeleton: animator.skeleton,
    blood: true,
    onHoofFall: undefined,
    update(frame: Frame, dtSeconds: number): void {
      animator.onHoofFall = model.onHoofFall;
      animator.update(frame, dtSeconds);
      wounds.show(frame.view.giraffes[seat]!.wounds);
      const { mood } = animator;
      const { states } = uniforms;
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
      states[STATE.WOUND_COUNT] = wounds.count;
      states[STATE.BLOOD] = Number(model.blood);
    },
    act(cheer): void {
      animator.act = { cheer, seconds: 0 };
    },
    dispose(): void {
      mesh.dispose();
      material.dispose();
      depthMaterial.dispose();
    },
  };
  return model;
}

function neckPlane(shoulders: Vec3, head: Vec3): Float32Array {
  const along = subtract(vec3(), head, shoulders);
  scale(along, along, 1 / dot(along, along));
  return new Float32Array([along.x, along.y, along.z, -dot(along, shoulders)]);
}

function createMesh(scene: Scene, shape: GiraffeShape, [patchesA, patchesB]: Patches, seat: number): Mesh {
  const { positions, normals, joints, weights, paints, coats, triangles } = shape.mesh;
  const mesh = new Mesh(`giraffe ${seat}`, scene);
  mesh.setVerticesData("position", positions);
  mesh.setVerticesData("normal", normals);
  for (const [name, data] of Object.entries({ joints, weights, paint: paints, coat: coats, patchesA, patchesB })) {
    mesh.setVerticesData(name, data, false, 4);
  }
  mesh.setIndices(triangles);
  // Skinning happens in the shader, so the mesh's bounds are meaningless and must not be used for culling.
  mesh.alwaysSelectAsActiveMesh = true;
  mesh.isPickable = false;
  mesh.freezeWorldMatrix();
  return mesh;
}
