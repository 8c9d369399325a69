import { toWorld } from "../../../../shared/math/transform.ts";
import { distance, vec3, type Vec3 } from "../../../../shared/math/vector.ts";
import { BODY, FIRST_VERTEBRA, HEAD } from "../../../../shared/protocol/stage.ts";
import type { Anatomy } from "../anatomy.ts";
import { smoothRamp } from "../curves.ts";
import { FORELEG, HIND_LEG } from "../joints.ts";
import { ball, blend, colliderField, limb, union, within, type DistanceField } from "./distance.ts";

/** The skin stays within this many metres of the colliders. The shoulders leave room to bend. */
const HEAD_SLACK = 0.042;
const TORSO_SLACK = 0.028;

/** The right half of the animal, in rest space. */
export interface SkinFields {
  readonly torso: DistanceField;
  readonly neck: DistanceField;
  readonly head: DistanceField;
  /** Torso, neck and head as one. */
  readonly trunk: DistanceField;
  readonly foreleg: DistanceField;
  readonly hindLeg: DistanceField;
  readonly whole: DistanceField;
}

/** `cell` is the spacing, in metres, at which the skin will be meshed. */
export function skinFields(anatomy: Anatomy, cell: number): SkinFields {
  const { rig, rest, skull } = anatomy;
  const boneField = (bone: number, width: number): DistanceField => {
    const solid = rig.bones[bone]!.shapes.filter(({ part }) => part !== "ossicone");
    return within(rest[bone]!, union(width, solid.map(colliderField)));
  };
  const torsoCollider = boneField(BODY, 1e-6);
  const headCollider = boneField(HEAD, 1e-6);
  const torso = buildTorso(anatomy, boneField(BODY, 0.22));
  const neck = neckField(anatomy);
  const head = within(rest[HEAD]!, headField(anatomy));
  // A limb much thinner than the cells would slip between them.
  const slender = Math.max(0.061, 0.72 * cell);
  const foreleg = buildForeleg(anatomy, slender);
  const hindLeg = buildHindLeg(anatomy, slender);
  const headReach = anatomy.muzzle.z + 3 * skull;

  const trunk: DistanceField = (point) => {
    const toNeck = neck(point);
    if (distance(point, rest[HEAD]!.position) < headReach) {
      return nearCollider(blend(toNeck, head(point), 0.09), Math.min(toNeck, headCollider(point)), HEAD_SLACK);
    }
    return nearCollider(blend(toNeck, torso(point), 0.2), Math.min(toNeck, torsoCollider(point)), TORSO_SLACK);
  };
  const legsTop = rest[FIRST_VERTEBRA]!.position.y + 0.2;
  const whole: DistanceField = (point) => {
    if (point.y > legsTop) return trunk(point);
    const leg = point.z > 0 ? foreleg(point) : hindLeg(point);
    return blend(trunk(point), leg, 0.09);
  };
  return { torso, neck, head, trunk, foreleg, hindLeg, whole };
}

function nearCollider(sculpted: number, collider: number, slack: number): number {
  return collider + slack * Math.tanh((sculpted - collider) / slack);
}

function buildTorso({ barrel, half }: Anatomy, colliders: DistanceField): DistanceField {
  const waist = toWorld(vec3(), barrel, vec3(half.x * 0.6, -half.y * 0.8, -half.z * 0.28));
  const belly = toWorld(vec3(), barrel, vec3(0, -half.y, half.z * 0.2));
  return (point) =>
    colliders(point) +
    0.014 +
    0.06 * smoothRamp(distance(point, waist), 0.5, 0) -
    0.06 * smoothRamp(distance(point, belly), 0.6, 0);
}

/** One taper through the vertebrae's radii, without the steps between their capsules. */
function neckField({ rig, rest }: Anatomy): DistanceField {
  const radius = (bone: number): number =>
    rig.bones[Math.min(Math.max(bone, FIRST_VERTEBRA), HEAD - 1)]!.shapes[0]!.radius;
  const atJoint = (bone: number): number => (radius(bone - 1) + radius(bone)) / 2;
  const links: DistanceField[] = [];
  for (let bone = FIRST_VERTEBRA; bone < HEAD; bone++) {
    links.push(limb(rest[bone]!.position, rest[bone + 1]!.position, atJoint(bone), atJoint(bone + 1)));
  }
  return union(1e-6, links);
}

/** In the head's frame. The lower jaw is apart, so that it can open. */
function headField({ skull, muzzle }: Anatomy): DistanceField {
  const at = (x: number, y: number, z: number): Vec3 => vec3(x * skull, y * skull, z * skull);
  const nose = muzzle.z / skull;
  const mass = union(0.3 * skull, [
    limb(at(0, 0.33, 0.15), at(0, 0.35, 0.9), 0.9 * skull, 0.86 * skull, 0.95),
    limb(at(0, 0.35, 1.2), at(0, 0.05, nose - 0.4), 0.66 * skull, 0.42 * skull, 1.1),
    ball(at(0, 0.04, nose + 0.08), 0.52 * skull, 1.36),
    ball(at(0.36, -0.2, 0.75), 0.52 * skull),
  ]);
  const features = union(0.05 * skull, [
    ball(at(0, 0.92, 1.3), 0.27 * skull),
    ball(at(0.72, 0.66, 0.86), 0.33 * skull),
    limb(at(0.45, 0.98, 1), at(0.68, 0.85, 0.8), 0.2 * skull, 0.2 * skull),
    limb(at(0.33, 0.4, nose + 0.2), at(0.38, 0.42, nose - 0.05), 0.23 * skull, 0.2 * skull),
  ]);
  return (point) => blend(mass(point), features(point), 0.2 * skull);
}

/** In the head's frame. */
export function jawField({ skull, muzzle }: Anatomy): DistanceField {
  const chin = vec3(0, -0.46 * skull, muzzle.z + 0.08 * skull);
  return union(0.2 * skull, [
    limb(vec3(0, -0.28 * skull, 0.9 * skull), chin, 0.44 * skull, 0.22 * skull, 1.4),
    ball(chin, 0.29 * skull, 1.7),
  ]);
}

function shifted(point: Vec3, x: number, y: number, z: number): Vec3 {
  return vec3(point.x + x, point.y + y, point.z + z);
}

function legJoints({ rest }: Anatomy, leg: number): [Vec3, Vec3, Vec3, Vec3] {
  return [rest[leg]!.position, rest[leg + 1]!.position, rest[leg + 2]!.position, rest[leg + 3]!.position];
}

function shank(knee: Vec3, fetlock: Vec3, slender: number): DistanceField[] {
  return [
    ball(knee, slender + 0.046, 0.95),
    limb(knee, fetlock, slender + 0.003, slender),
    ball(fetlock, 0.083),
    limb(fetlock, shifted(fetlock, 0, -0.11, 0.025), slender, 0.074),
  ];
}

function buildForeleg(anatomy: Anatomy, slender: number): DistanceField {
  const [shoulder, elbow, knee, fetlock] = legJoints(anatomy, FORELEG);
  const upper = union(0.08, [
    limb(shifted(shoulder, 0.02, 0.05, 0), shifted(shoulder, 0.04, -0.25, 0.06), 0.29, 0.29, 0.75),
    limb(shifted(shoulder, 0.04, -0.25, 0.04), elbow, 0.26, 0.155, 0.78),
  ]);
  const lower = union(0.05, [limb(elbow, knee, 0.155, slender, 0.92), ...shank(knee, fetlock, slender)]);
  return union(0.04, [upper, lower]);
}

function buildHindLeg(anatomy: Anatomy, slender: number): DistanceField {
  const [hip, stifle, hock, fetlock] = legJoints(anatomy, HIND_LEG);
  const thigh = limb(shifted(hip, 0.03, -0.04, -0.04), shifted(stifle, 0, 0, -0.05), 0.38, 0.2, 0.66);
  const lower = union(0.05, [
    limb(shifted(stifle, 0, 0, -0.05), hock, 0.185, slender + 0.005, 0.85),
    ball(shifted(hock, 0, 0.07, -0.075), 0.045),
    ...shank(hock, fetlock, slender),
  ]);
  return union(0.05, [thigh, lower]);
}
