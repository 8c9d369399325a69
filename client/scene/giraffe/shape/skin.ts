import { lerp } from "../../../../shared/math/scalar.ts";
import { toLocal, toWorld, transform } from "../../../../shared/math/transform.ts";
import { addScaled, length, set, vec3, type Vec3 } from "../../../../shared/math/vector.ts";
import { BODY, FIRST_VERTEBRA, HEAD } from "../../../../shared/protocol/stage.ts";
import type { Colour } from "../../colour.ts";
import type { Anatomy } from "../anatomy.ts";
import { smoothRamp } from "../curves.ts";
import { FORELEG, HIND_LEG, JAW, LEG_JOINTS } from "../joints.ts";
import { alongChain, mixInfluences, rigid, type Influences } from "./influences.ts";
import type { VertexStyle, MeshBuilder } from "./mesh-builder.ts";
import { jawField, type SkinFields } from "./skin-field.ts";
import { meshHalf, type Grid } from "./surface-nets.ts";

const MOUTH: Colour = [0.42, 0.1, 0.16];
const SHADE: Colour = [0.3, 0.16, 0.1];
/** Cells at the face are this share of their full size. */
const FACE_CELL = 0.42;
/** Half the stretch of leg over which each joint below the top one bends, in metres. */
const JOINT_SOFTNESS = [0.22, 0.09, 0.05];

/** The right half of the one skin that covers head, neck, torso and legs. `cell` is its coarsest spacing in metres. */
export function addSkin(mesh: MeshBuilder, anatomy: Anatomy, fields: SkinFields, cell: number): void {
  const face = toWorld(vec3(), anatomy.rest[HEAD]!, vec3(0, 0, anatomy.muzzle.z / 2));
  const grid: Grid = (out, x, y, z) => {
    const reach = cell * length(set(out, x, y, z));
    return addScaled(out, face, out, cell * lerp(FACE_CELL, 1, smoothRamp(reach, 0.6, 5.5) * 0.75));
  };
  mesh.addSurface(meshHalf(fields.whole, grid), transform(), (point, normal) =>
    skinLook(anatomy, fields, point, normal),
  );
}

export function addJaw(mesh: MeshBuilder, anatomy: Anatomy, cell: number): void {
  const { skull, muzzle, rest } = anatomy;
  const chin = vec3(0, -0.46 * skull, muzzle.z);
  const grid: Grid = (out, x, y, z) => addScaled(out, chin, set(out, x, y, z), cell * FACE_CELL);
  mesh.addSurface(meshHalf(jawField(anatomy), grid), rest[HEAD]!, (_, normal) => ({
    follows: rigid(JAW),
    tan: -0.45,
    paint: MOUTH,
    cover: smoothRamp(normal.y, 0.35, 0.75),
  }));
}

/** What a point on or near the torso, neck or head follows. */
export function trunkInfluences({ rest, rig }: Anatomy, fields: SkinFields, point: Vec3): Influences {
  const up = toLocal(vec3(), rest[FIRST_VERTEBRA]!, point).y / rig.bones[HEAD]!.anchor.y;
  const toNeck = fields.neck(point);
  const spine = alongChain(BODY, HEAD, up + 0.5);
  if (up > 3.5) return mixInfluences(spine, rigid(HEAD), smoothRamp(toNeck - fields.head(point), -0.09, 0.05));
  return mixInfluences(spine, rigid(BODY), smoothRamp(toNeck - fields.torso(point), -0.12, 0.2));
}

function legInfluences({ rest }: Anatomy, leg: number, point: Vec3): Influences {
  let follows = rigid(leg);
  for (let index = 1; index < LEG_JOINTS; index++) {
    const softness = JOINT_SOFTNESS[index - 1]!;
    const above = point.y - rest[leg + index]!.position.y;
    follows = mixInfluences(follows, rigid(leg + index), smoothRamp(above, softness, -softness));
  }
  return follows;
}

function skinLook(anatomy: Anatomy, fields: SkinFields, point: Vec3, normal: Vec3): VertexStyle {
  const trunk = trunkInfluences(anatomy, fields, point);
  if (fields.head(point) < 0.12) return faceLook(anatomy, trunk, point, normal);

  const leg = point.z > 0 ? FORELEG : HIND_LEG;
  const toLeg = point.z > 0 ? fields.foreleg(point) : fields.hindLeg(point);
  const toTrunk = fields.trunk(point);
  const low = smoothRamp(point.y, anatomy.barrel.position.y, anatomy.barrel.position.y - 0.3);
  // The midline follows neither leg, so the two halves never part.
  const legShare =
    Math.max(smoothRamp(toTrunk - toLeg, -0.06, 0.14), low * smoothRamp(toTrunk, 0, 0.025)) *
    smoothRamp(point.x, 0, 0.06);
  const knee = anatomy.rest[leg + 2]!.position.y;

  const belly = smoothRamp(normal.y, -0.45, -0.95) * low * (1 - legShare);
  const inner = smoothRamp(normal.x, -0.2, -0.9);
  const stocking = smoothRamp(point.y, knee + 0.65, knee - 0.15);
  const pale = Math.max(belly, inner * 0.8, stocking);
  const openness = fields.whole(addScaled(vec3(), point, normal, 0.16)) / 0.16;
  return {
    follows: mixInfluences(trunk, legInfluences(anatomy, leg, point), legShare),
    patches: 1 - pale,
    tan: -0.4 * pale + 0.55 * smoothRamp(Math.abs(point.y - knee), 0.16, 0.02),
    paint: SHADE,
    cover: 0.4 * smoothRamp(openness, 0.8, 0),
  };
}

function faceLook({ rest, skull, muzzle }: Anatomy, follows: Influences, point: Vec3, normal: Vec3): VertexStyle {
  const { x, y, z } = toLocal(vec3(), rest[HEAD]!, point);
  const forward = smoothRamp(z, 0.55 * skull, 1.5 * skull);
  const snout = smoothRamp(z, muzzle.z - 0.85 * skull, muzzle.z - 0.35 * skull);
  const bridge =
    smoothRamp(normal.y, 0.25, 0.85) * smoothRamp(z, -0.3 * skull, 0.4 * skull) * smoothRamp(y, 0, 0.3 * skull);
  return {
    follows,
    patches: (1 - forward) * (1 - bridge),
    tan: lerp(0.12 * forward + 0.62 * bridge, -0.3, snout),
    paint: MOUTH,
    cover:
      smoothRamp(normal.y, -0.6, -0.9) *
      smoothRamp(z, 1.2 * skull, 1.6 * skull) *
      smoothRamp(x, 0.6 * skull, 0.4 * skull),
  };
}
