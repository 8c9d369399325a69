import { multiply, quat, setQuat, type Quat } from "../../../shared/math/rotation.ts";
import { toWorld, transform, type Transform } from "../../../shared/math/transform.ts";
import { addScaled, copy, set, subtract, vec3, type Vec3 } from "../../../shared/math/vector.ts";
import { createSkeleton, placeSkeleton, restPose } from "../../../shared/protocol/pose.ts";
import { BODY, FIRST_TONGUE_LINK, HEAD, type Rig, type Shape } from "../../../shared/protocol/stage.ts";
import { FORWARD, fromAngles, fromArc } from "./curves.ts";
import * as joint from "./joints.ts";

export type Capsule = Extract<Shape, { kind: "capsule" }>;

export const TAIL_LINK = 0.24;
export const FETLOCK_HEIGHT = 0.24;
/** How far apart the tongue's rings are meshed; posing moves each by itself. */
export const TONGUE_RING_GAP = 0.05;

/** A rig, measured for drawing. "Rest space" is the world with the giraffe unbent at the origin, facing +z. */
export interface Anatomy {
  readonly rig: Rig;
  /** Every joint in rest space. Parts that change size rest at the origin, so that they can scale about it. */
  readonly rest: readonly Transform[];
  /** The torso's frame in rest space, and half its width, depth and length. */
  readonly barrel: Transform;
  readonly half: Vec3;
  /** The skull's radius: the unit in which the face is modelled. */
  readonly skull: number;
  /** In the head's frame, as are the rest. */
  readonly muzzle: Vec3;
  readonly lips: Vec3;
  readonly ossicone: Capsule;
  readonly eyeRadius: number;
  readonly earLength: number;
}

export function measureAnatomy(rig: Rig): Anatomy {
  const box = rig.bones[BODY]!.shapes.find((shape) => shape.kind === "box");
  const capsules = rig.bones[HEAD]!.shapes.filter((shape) => shape.kind === "capsule");
  const [skull, muzzle] = capsules.filter(({ part }) => part === "head");
  const ossicone = capsules.find(({ part, from }) => part === "ossicone" && from.x > 0);
  if (!box || !skull || !muzzle || !ossicone) {
    throw new Error("A giraffe cannot be drawn from a rig that lacks a torso box, a skull, a muzzle or ossicones");
  }
  const anatomy: Anatomy = {
    rig,
    rest: Array.from({ length: joint.JOINTS }, transform),
    barrel: { position: box.centre, rotation: box.rotation },
    half: addScaled(vec3(), box.halfExtents, vec3(1, 1, 1), box.radius),
    skull: skull.radius,
    muzzle: muzzle.to,
    lips: rig.bones[FIRST_TONGUE_LINK]!.anchor,
    ossicone,
    eyeRadius: skull.radius * 0.43,
    earLength: skull.radius * 2.1,
  };
  placeRest(anatomy);
  return anatomy;
}

function placeRest(anatomy: Anatomy): void {
  const { rig, rest, barrel, half, skull, ossicone } = anatomy;
  const place = (index: number, parent: Transform, at: Vec3, rotation: Quat = quat()): void => {
    toWorld(rest[index]!.position, parent, at);
    multiply(rest[index]!.rotation, parent.rotation, rotation);
  };
  const bones = placeSkeleton(createSkeleton(), rig, restPose());
  for (let bone = BODY; bone <= HEAD; bone++) place(bone, bones[bone]!, vec3());

  const head = rest[HEAD]!;
  place(joint.JAW, head, vec3(0, -0.25 * skull, 0.7 * skull));
  place(joint.OSSICONE, head, ossicone.from, fromArc(quat(), FORWARD, subtract(vec3(), ossicone.to, ossicone.from)));
  place(
    joint.EAR,
    head,
    addScaled(vec3(), rig.ear, vec3(-0.22, -0.15, 0), skull),
    fromAngles(quat(), 1.85, -0.4, 1.35),
  );
  place(joint.EAR_TIP, rest[joint.EAR]!, vec3(0, 0, anatomy.earLength * 0.45));
  const socket = addScaled(vec3(), rig.eye, vec3(-0.2, -0.02, 0.08), skull);
  for (const index of [joint.EYE, joint.UPPER_LID, joint.LOWER_LID]) {
    place(index, head, socket, fromAngles(quat(), 0.8, -0.12, -0.22));
  }

  const dock = toWorld(vec3(), barrel, vec3(0, half.y * 0.55, 0.1 - half.z));
  place(joint.FIRST_TAIL, transform(), dock, fromAngles(quat(), Math.PI, 0.6, 0));
  for (let link = 1; link < joint.TAIL_JOINTS; link++) {
    place(joint.FIRST_TAIL + link, rest[joint.FIRST_TAIL + link - 1]!, vec3(0, 0, TAIL_LINK));
  }
  for (let ring = 0; ring < joint.TONGUE_RINGS; ring++) {
    rest[joint.FIRST_TONGUE_RING + ring]!.position.z = ring * TONGUE_RING_GAP;
  }

  const shoulder = toWorld(rest[joint.FORELEG]!.position, barrel, vec3(half.x - 0.24, 0.02, half.z - 0.46));
  set(rest[joint.FORELEG + 1]!.position, shoulder.x + 0.05, shoulder.y * 0.73, shoulder.z - 0.05);
  set(rest[joint.FORELEG + 2]!.position, shoulder.x + 0.02, shoulder.y * 0.42, shoulder.z + 0.01);
  set(rest[joint.FORELEG + 3]!.position, shoulder.x + 0.04, FETLOCK_HEIGHT, shoulder.z - 0.02);
  const hip = toWorld(rest[joint.HIND_LEG]!.position, barrel, vec3(half.x - 0.25, 0.02, 0.45 - half.z));
  set(rest[joint.HIND_LEG + 1]!.position, hip.x + 0.06, hip.y * 0.77, hip.z + 0.02);
  set(rest[joint.HIND_LEG + 2]!.position, hip.x + 0.03, hip.y * 0.49, hip.z - 0.3);
  set(rest[joint.HIND_LEG + 3]!.position, hip.x + 0.06, FETLOCK_HEIGHT, hip.z - 0.22);

  for (let right = joint.OSSICONE; right < joint.onSide(joint.OSSICONE, -1); right++) {
    const { position, rotation } = rest[right]!;
    const left = rest[joint.onSide(right, -1)]!;
    copy(left.position, position).x *= -1;
    setQuat(left.rotation, rotation.x, -rotation.y, -rotation.z, rotation.w);
  }
}
