import { fromPitch, quat } from "../math/rotation.ts";
import { lerp } from "../math/scalar.ts";
import { vec3, type Vec3 } from "../math/vector.ts";
import { BODY, HEAD, TONGUE_LINKS, VERTEBRAE, type Bone, type Part, type Rig, type Shape } from "../protocol/stage.ts";
import type { Tuning } from "./tuning.ts";

/** How far the muzzle points below the horizon at rest, in radians. */
const MUZZLE_DIP = 0.2;
const TORSO_ROUNDING = 0.38;

/** The giraffe's bones and colliders. The physics and the skin are both built from this. */
export function buildRig(tuning: Tuning): Rig {
  const skull = tuning.skullRadius;
  return {
    bones: [body(tuning), ...vertebrae(tuning), head(tuning), ...tongue(tuning)],
    eye: vec3(skull * 0.85, skull * 0.7, skull * 1.1),
    ear: vec3(skull * 0.85, skull * 0.85, -skull * 0.2),
    tongueLength: tuning.tongueLength,
    tongueRadius: tuning.tongueRadius,
  };
}

function capsule(part: Part, from: Vec3, to: Vec3, radius: number): Shape {
  return { kind: "capsule", part, from, to, radius };
}

export function neckBase({ torsoHeight, torsoDepth, torsoLength }: Tuning): Vec3 {
  return vec3(0, torsoHeight + torsoDepth * 0.5, torsoLength * 0.36);
}

function body(tuning: Tuning): Bone {
  const { torsoHeight, torsoLength, torsoWidth, torsoDepth } = tuning;
  const base = neckBase(tuning);
  const barrel: Shape = {
    kind: "box",
    part: "flank",
    centre: vec3(0, torsoHeight, 0),
    rotation: fromPitch(quat(), -tuning.torsoSlope),
    halfExtents: vec3(
      torsoWidth / 2 - TORSO_ROUNDING,
      torsoDepth / 2 - TORSO_ROUNDING,
      torsoLength / 2 - TORSO_ROUNDING,
    ),
    radius: TORSO_ROUNDING,
  };
  const withers = capsule(
    "flank",
    vec3(0, base.y - 0.25, base.z - 0.5),
    vec3(0, base.y - 0.04, base.z - 0.08),
    tuning.neckBaseRadius + 0.07,
  );
  return { anchor: vec3(), rest: quat(), shapes: [barrel, withers] };
}

function vertebrae(tuning: Tuning): Bone[] {
  const top = vec3(0, tuning.vertebraLength, 0);
  return Array.from({ length: VERTEBRAE }, (_, index) => {
    // The neck narrows fast above the shoulders and then hardly at all.
    const below = 1 - index / (VERTEBRAE - 1);
    const radius = lerp(tuning.neckTopRadius, tuning.neckBaseRadius, (below * (1 + below)) / 2);
    return {
      anchor: index === 0 ? neckBase(tuning) : top,
      rest: fromPitch(quat(), index === 0 ? tuning.neckLean : 0),
      shapes: [capsule("neck", vec3(), top, radius)],
    };
  });
}

function head(tuning: Tuning): Bone {
  const { skullRadius: skull, muzzleLength, ossiconeLength } = tuning;
  const ossicone = (side: number): Shape =>
    capsule(
      "ossicone",
      vec3(side * skull * 0.42, skull * 1.1, skull * 0.25),
      vec3(side * skull * 0.58, skull * 1.1 + ossiconeLength, -skull * 0.1),
      0.04,
    );
  return {
    anchor: vec3(0, tuning.vertebraLength, 0),
    rest: fromPitch(quat(), MUZZLE_DIP - tuning.neckLean),
    shapes: [
      capsule("head", vec3(0, skull * 0.3, skull * 0.1), vec3(0, skull * 0.25, skull), skull),
      capsule("head", vec3(0, skull * 0.1, skull * 1.5), vec3(0, -skull * 0.1, muzzleLength), skull * 0.65),
      ossicone(-1),
      ossicone(1),
    ],
  };
}

function tongue({ skullRadius: skull, muzzleLength, tongueRadius }: Tuning): Bone[] {
  const lips = vec3(0, -skull * 0.35, muzzleLength + skull * 0.45);
  return Array.from({ length: TONGUE_LINKS }, (_, index) => ({
    anchor: index === 0 ? lips : vec3(),
    rest: quat(),
    shapes: [capsule("tongue", vec3(), vec3(), tongueRadius)],
  }));
}

/** In the bone's frame. */
export function centreOfMass(bone: number, tuning: Tuning): Vec3 {
  if (bone === BODY) return vec3(0, tuning.torsoHeight, 0);
  if (bone < HEAD) return vec3(0, tuning.vertebraLength / 2, 0);
  return bone === HEAD ? vec3(0, tuning.skullRadius * 0.3, tuning.skullRadius) : vec3(0, 0, 0.05);
}
