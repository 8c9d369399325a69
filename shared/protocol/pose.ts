import { fromBend, fromHeading, multiply, quat } from "../math/rotation.ts";
import { toWorld, transform, type Transform } from "../math/transform.ts";
import { set, vec3, type Vec3 } from "../math/vector.ts";
import { BODY, BONES, FIRST_TONGUE_LINK, HEAD, TONGUE_LINKS, type Rig } from "./stage.ts";

/**
 * One giraffe in joint space: x and z (metres), heading (radians, -π..π; 0 faces +z, π/2 faces +x), the tongue's
 * length (metres, 0 when in), then a bend about x, y and z for each bone after the body (see `fromBend`).
 */
export type Pose = Float64Array;

export const POSE_X = 0;
export const POSE_Z = 1;
export const POSE_HEADING = 2;
export const POSE_TONGUE_LENGTH = 3;
export const POSE_SIZE = bendIndex(BONES);

/** Where a bone's bend about x is in a pose; y and z follow it. */
export function bendIndex(bone: number): number {
  return 4 + (bone - 1) * 3;
}

export function restPose(): Pose {
  return new Float64Array(POSE_SIZE);
}

/** Every bone's place in the world. */
export type Skeleton = readonly Transform[];

export function createSkeleton(): Skeleton {
  return Array.from({ length: BONES }, transform);
}

const bend = quat();
const link = vec3();

/** Forward kinematics, up to and including `lastBone`. Allocates nothing. */
export function placeSkeleton(out: Skeleton, rig: Rig, pose: Pose, lastBone = BONES - 1): Skeleton {
  set(out[BODY]!.position, pose[POSE_X]!, 0, pose[POSE_Z]!);
  fromHeading(out[BODY]!.rotation, pose[POSE_HEADING]!);
  for (let bone = 1; bone <= lastBone; bone++) {
    const { anchor, rest } = rig.bones[bone]!;
    const parent = out[bone - 1]!;
    const { position, rotation } = out[bone]!;
    const at = bendIndex(bone);
    toWorld(position, parent, bone > FIRST_TONGUE_LINK ? tongueLink(pose) : anchor);
    multiply(rotation, parent.rotation, rest);
    multiply(rotation, rotation, fromBend(bend, pose[at]!, pose[at + 1]!, pose[at + 2]!));
  }
  return out;
}

export function tongueTip(out: Vec3, skeleton: Skeleton, pose: Pose): Vec3 {
  return toWorld(out, skeleton[BONES - 1]!, tongueLink(pose));
}

export function mouth(out: Vec3, skeleton: Skeleton, rig: Rig): Vec3 {
  return toWorld(out, skeleton[HEAD]!, rig.bones[FIRST_TONGUE_LINK]!.anchor);
}

function tongueLink(pose: Pose): Vec3 {
  return set(link, 0, 0, pose[POSE_TONGUE_LENGTH]! / TONGUE_LINKS);
}
