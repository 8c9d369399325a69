import { lerp } from "../math/scalar.ts";
import { vec3 } from "../math/vector.ts";
import { FIRST_VERTEBRA, HEAD, VERTEBRAE } from "../protocol/stage.ts";
import { attachShapes } from "./colliders.ts";
import { describeBone, driveJoint, joinBone } from "./joint.ts";
import { centreOfMass } from "./rig.ts";
import type { Giraffe, Match } from "./types.ts";

/** Contacts are sought this far along a fast bone's path, in metres, so that it cannot skip through a neck. */
const LOOK_AHEAD = 0.5;
/** The share of its damping that a limp neck keeps, so that it does not oscillate. */
const LIMP_DAMPING = 0.06;

/** Seven vertebrae and the head. */
export function buildNeck(match: Match, giraffe: Giraffe): void {
  const { tuning } = match;
  const { swingLimit, twistLimit } = tuning;
  for (let bone = FIRST_VERTEBRA; bone <= HEAD; bone++) {
    const height = (bone - FIRST_VERTEBRA) / (VERTEBRAE - 1);
    const kilograms = bone === HEAD ? tuning.headMass : lerp(tuning.neckBaseMass, tuning.neckTopMass, height);
    // The solver can push a joint only as hard as its two links resist spinning. With a real vertebra's inertia the
    // motors would reach a fraction of their strength, whatever the tuning, unless we paid for many iterations.
    const mass = {
      kilograms,
      centre: centreOfMass(bone, tuning),
      inertia: lerp(1, tuning.motorTaper, height / 2) * tuning.neckInertia,
    };
    const description = describeBone(giraffe, bone, mass).setSoftCcdPrediction(height > 0.4 ? LOOK_AHEAD : 0);
    const body = match.physics.world.createRigidBody(description);
    attachShapes(match, body, giraffe.seat, bone, "neck");
    joinBone(match, giraffe, bone, body, vec3(swingLimit, bone === HEAD ? swingLimit : twistLimit, swingLimit));
  }
}

/** `strength` scales the motors: 1 is a fresh neck, 0 a limp one. */
export function driveNeck(match: Match, giraffe: Giraffe, strength: number): void {
  const { neckStiffness, neckDamping, neckTorque, motorTaper } = match.tuning;
  const damping = strength === 0 ? neckDamping * LIMP_DAMPING : neckDamping;
  const torque = strength === 0 ? neckTorque : neckTorque * strength;
  for (let bone = FIRST_VERTEBRA; bone <= HEAD; bone++) {
    const taper = lerp(1, motorTaper, (bone - FIRST_VERTEBRA) / VERTEBRAE);
    driveJoint(match, giraffe, bone, neckStiffness * strength * taper, damping * taper, torque * taper);
  }
}
