import { invert, multiply, quat } from "../math/rotation.ts";
import { atan2, wrapAngle } from "../math/trig.ts";
import { vec3 } from "../math/vector.ts";
import { relaxedIntent } from "../protocol/intent.ts";
import {
  bendIndex,
  createSkeleton,
  placeSkeleton,
  POSE_HEADING,
  POSE_TONGUE_LENGTH,
  POSE_X,
  POSE_Z,
  restPose,
} from "../protocol/pose.ts";
import { BODY, BONES, FIRST_TONGUE_LINK, HEAD } from "../protocol/stage.ts";
import { buildBody } from "./body.ts";
import { applyCondition } from "./condition.ts";
import { buildNeck } from "./neck.ts";
import type { SimState } from "./state.ts";
import { buildTongue } from "./tongue.ts";
import type { Giraffe, Match } from "./types.ts";

export function createGiraffe(state: SimState, seat: number): Giraffe {
  return {
    seat,
    view: state.view.giraffes[seat]!,
    state: state.giraffes[seat]!,
    bodies: [],
    joints: [],
    skeleton: createSkeleton(),
    velocities: Array.from({ length: HEAD + 1 }, () => ({ linear: vec3(), angular: vec3() })),
    intent: relaxedIntent(),
    target: restPose(),
    aim: { x: 0, y: 0 },
  };
}

/** Adds the giraffe to the world, at rest in its view's pose. */
export function buildGiraffe(match: Match, giraffe: Giraffe): void {
  placeSkeleton(giraffe.skeleton, match.stage.rig, giraffe.view.pose);
  buildBody(match, giraffe);
  buildNeck(match, giraffe);
  buildTongue(match, giraffe);
  applyCondition(match, giraffe);
  readGiraffe(match, giraffe);
}

const relative = quat();

/** Brings the skeleton and the pose up to date with the physics. */
export function readGiraffe(match: Match, { skeleton, bodies, state, view: { pose } }: Giraffe): void {
  const { world } = match.physics;
  const bones = state.tongueLength > 0 ? BONES : FIRST_TONGUE_LINK;
  for (let bone = BODY; bone < bones; bone++) {
    const body = world.getRigidBody(bodies[bone]!);
    const { position, rotation } = skeleton[bone]!;
    body.translation(position);
    body.rotation(rotation);
    if (bone === BODY) continue;
    multiply(relative, skeleton[bone - 1]!.rotation, match.stage.rig.bones[bone]!.rest);
    multiply(relative, invert(relative, relative), rotation);
    const twice = relative.w < 0 ? -2 : 2;
    const at = bendIndex(bone);
    pose[at] = relative.x * twice;
    pose[at + 1] = relative.y * twice;
    pose[at + 2] = relative.z * twice;
  }
  pose.fill(0, bendIndex(bones));
  const { position, rotation } = skeleton[BODY]!;
  pose[POSE_X] = position.x;
  pose[POSE_Z] = position.z;
  pose[POSE_HEADING] = wrapAngle(2 * atan2(rotation.y, rotation.w));
  pose[POSE_TONGUE_LENGTH] = state.tongueLength;
}

export function readVelocities(match: Match, { bodies, velocities }: Giraffe): void {
  for (let bone = BODY; bone <= HEAD; bone++) {
    const body = match.physics.world.getRigidBody(bodies[bone]!);
    body.linvel(velocities[bone]!.linear);
    body.angvel(velocities[bone]!.angular);
  }
}
