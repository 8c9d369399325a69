import { unrotate } from "../math/rotation.ts";
import { approach, clamp, hypot } from "../math/scalar.ts";
import { atan2, sin } from "../math/trig.ts";
import { length, set, subtract, vec3, type Vec3 } from "../math/vector.ts";
import { bendIndex, mouth, POSE_TONGUE_LENGTH } from "../protocol/pose.ts";
import { BONES, FIRST_TONGUE_LINK, HEAD, TONGUE_LINKS } from "../protocol/stage.ts";
import { TICK_SECONDS } from "../protocol/tick.ts";
import { attachShapes } from "./colliders.ts";
import { describeBone, driveJoint, joinBone } from "./joint.ts";
import { centreOfMass } from "./rig.ts";
import type { Giraffe, Match } from "./types.ts";

const LINK_KILOGRAMS = 0.3;
const LINK_INERTIA = 0.02;
const LINK_TORQUE = 150;
/** How far a link bends, in radians. The chain as a whole curls round to the side of the head. */
const LINK_LIMIT = 1.25;
const TWIST_LIMIT = 0.3;

/** A telescoping chain: sliding out moves the joints apart. While it is retracted, its bodies are disabled. */
export function buildTongue(match: Match, giraffe: Giraffe): void {
  for (let bone = FIRST_TONGUE_LINK; bone < BONES; bone++) {
    const mass = { kilograms: LINK_KILOGRAMS, centre: centreOfMass(bone, match.tuning), inertia: LINK_INERTIA };
    const body = match.physics.world.createRigidBody(describeBone(giraffe, bone, mass));
    // The first link is between the lips, where the muzzle already collides.
    if (bone > FIRST_TONGUE_LINK) attachShapes(match, body, giraffe.seat, bone, "tongue");
    joinBone(match, giraffe, bone, body, vec3(LINK_LIMIT, LINK_LIMIT, TWIST_LIMIT));
    body.setEnabled(giraffe.state.tongueLength > 0);
  }
}

const lips = vec3();
const way = vec3();

/** Overrides the target pose so that the tongue's tip goes to a point in the world. */
export function pointTongue(match: Match, giraffe: Giraffe, point: Vec3): void {
  const { target, skeleton } = giraffe;
  unrotate(way, skeleton[HEAD]!.rotation, subtract(way, point, mouth(lips, skeleton, match.stage.rig)));
  const aside = hypot(way.x, way.y);
  const angle = atan2(aside, way.z);
  // The root bends up to its limit, and the next link does the rest, which moves the tip two thirds as far.
  const root = Math.min(angle, LINK_LIMIT);
  const curl = clamp((angle - root) * 1.5, 0, LINK_LIMIT);
  for (let link = 0; link < TONGUE_LINKS; link++) {
    const bend = aside === 0 ? 0 : (2 * sin((link === 0 ? root : link === 1 ? curl : 0) / 2)) / aside;
    const at = bendIndex(FIRST_TONGUE_LINK + link);
    target[at] = -way.y * bend;
    target[at + 1] = way.x * bend;
  }
  target[POSE_TONGUE_LENGTH] = Math.min(length(way) * (1 + curl * curl * 0.12), match.tuning.holdBreakLength);
}

/** Slides and bends the tongue toward the target pose. */
export function driveTongue(match: Match, giraffe: Giraffe): void {
  const { state } = giraffe;
  const { tongueSpeed, tongueStiffness, tongueDamping } = match.tuning;
  const { world } = match.physics;
  const before = state.tongueLength;
  state.tongueLength = approach(before, giraffe.target[POSE_TONGUE_LENGTH]!, tongueSpeed * TICK_SECONDS);
  if (before === 0 && state.tongueLength === 0) return;
  if (before === 0) wakeTongue(match, giraffe);
  for (let bone = FIRST_TONGUE_LINK; bone < BONES; bone++) {
    driveJoint(match, giraffe, bone, tongueStiffness, tongueDamping, LINK_TORQUE);
    if (bone > FIRST_TONGUE_LINK) {
      world.getImpulseJoint(giraffe.joints[bone]!).setAnchor1(set(way, 0, 0, state.tongueLength / TONGUE_LINKS));
    }
    if (state.tongueLength === 0) world.getRigidBody(giraffe.bodies[bone]!).setEnabled(false);
  }
}

/** The head has moved since the links were disabled, so they are placed at the lips again. */
function wakeTongue(match: Match, giraffe: Giraffe): void {
  const { linear, angular } = giraffe.velocities[HEAD]!;
  mouth(lips, giraffe.skeleton, match.stage.rig);
  for (let bone = FIRST_TONGUE_LINK; bone < BONES; bone++) {
    const body = match.physics.world.getRigidBody(giraffe.bodies[bone]!);
    body.setEnabled(true);
    body.setTranslation(lips, true);
    body.setRotation(giraffe.skeleton[HEAD]!.rotation, true);
    body.setLinvel(linear, true);
    body.setAngvel(angular, true);
  }
}
