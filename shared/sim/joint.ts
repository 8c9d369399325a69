import { JointAxis, JointData, MotorModel, RigidBodyDesc, type RigidBody } from "@dimforge/rapier3d-compat";
import { quat } from "../math/rotation.ts";
import { vec3, type Vec3 } from "../math/vector.ts";
import { bendIndex } from "../protocol/pose.ts";
import type { Giraffe, Match } from "./types.ts";

/** Limits and allocation-free motor calls exist only on Rapier's raw joint set, which has its own enums. */
type RawJoints = Match["physics"]["world"]["impulseJoints"]["raw"];
type RawAxis = Parameters<RawJoints["jointSetLimits"]>[1];
type RawMotorModel = Parameters<RawJoints["jointConfigureMotorModel"]>[2];
const AXES = [JointAxis.AngX, JointAxis.AngY, JointAxis.AngZ] as number[] as RawAxis[];
const FORCE_BASED = MotorModel.ForceBased as number as RawMotorModel;

export interface Mass {
  readonly kilograms: number;
  readonly centre: Vec3;
  /** About every axis, in kg·m². */
  readonly inertia: number;
}

/** A bone's rigid body, at the place that the giraffe's skeleton gives it. */
export function describeBone(giraffe: Giraffe, bone: number, { kilograms, centre, inertia }: Mass): RigidBodyDesc {
  const { position, rotation } = giraffe.skeleton[bone]!;
  return RigidBodyDesc.dynamic()
    .setTranslation(position.x, position.y, position.z)
    .setRotation(rotation)
    .setAdditionalMassProperties(kilograms, centre, vec3(inertia, inertia, inertia), quat())
    .setCanSleep(false);
}

/** Hangs a bone from the one before it by a motorised ball joint, with a limit in radians about each axis. */
export function joinBone(match: Match, giraffe: Giraffe, bone: number, body: RigidBody, limits: Vec3): void {
  const { world } = match.physics;
  const { anchor, rest } = match.stage.rig.bones[bone]!;
  const parent = world.getRigidBody(giraffe.bodies[bone - 1]!);
  const joint = world.createImpulseJoint(JointData.spherical(anchor, vec3()), parent, body, false);
  joint.setFrameX1(rest);
  [limits.x, limits.y, limits.z].forEach((limit, axis) => {
    world.impulseJoints.raw.jointSetLimits(joint.handle, AXES[axis]!, -limit, limit);
    world.impulseJoints.raw.jointConfigureMotorModel(joint.handle, AXES[axis]!, FORCE_BASED);
  });
  giraffe.bodies[bone] = body.handle;
  giraffe.joints[bone] = joint.handle;
}

/** Points a joint's three motors at the giraffe's target pose. */
export function driveJoint(
  match: Match,
  giraffe: Giraffe,
  bone: number,
  stiffness: number,
  damping: number,
  torque: number,
): void {
  const joints = match.physics.world.impulseJoints.raw;
  const joint = giraffe.joints[bone]!;
  const at = bendIndex(bone);
  for (let axis = 0; axis < 3; axis++) {
    joints.jointConfigureMotorPosition(joint, AXES[axis]!, giraffe.target[at + axis]!, stiffness, damping);
    joints.jointSetMotorMaxForce(joint, AXES[axis]!, torque);
  }
}
