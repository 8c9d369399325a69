import { clamp, hypot } from "../math/scalar.ts";
import { rotate } from "../math/rotation.ts";
import { set, vec3 } from "../math/vector.ts";
import { FULL } from "../protocol/intent.ts";
import { BODY } from "../protocol/stage.ts";
import { TICK_SECONDS } from "../protocol/tick.ts";
import { attachShapes, collisionGroups, describeShape } from "./colliders.ts";
import { describeBone } from "./joint.ts";
import { rawVector } from "./physics.ts";
import { centreOfMass } from "./rig.ts";
import type { Giraffe, Match } from "./types.ts";

/** Inertia per kilogram, in m². Well above a torso's own, to model the resistance of four planted legs. */
const GYRATION = 1.6;
/** How far inside the arena's edge a body's centre stays, in metres. */
export const EDGE_MARGIN = 1.1;
/** How fast a body beyond the edge is pushed back, per second. */
const EDGE_RETURN = 12;
const AHEAD = vec3(0, 0, 1);

/** The body slides and turns on the ground, and is locked in height, pitch and roll. */
export function buildBody(match: Match, giraffe: Giraffe): void {
  const { world } = match.physics;
  const { bodyMass, torsoHeight, torsoLength, torsoWidth } = match.tuning;
  const mass = { kilograms: bodyMass, centre: centreOfMass(BODY, match.tuning), inertia: bodyMass * GYRATION };
  const body = world.createRigidBody(
    describeBone(giraffe, BODY, mass).enabledTranslations(true, false, true).enabledRotations(false, true, false),
  );
  giraffe.bodies[BODY] = body.handle;
  attachShapes(match, body, giraffe.seat, BODY, "torso");

  // Sloping torsos would push each other up and down, where they cannot move, and so sink into each other. Bodies
  // meet through level capsules instead, whose contacts are always horizontal.
  const radius = torsoWidth / 2;
  const reach = torsoLength / 2 - radius + 0.05;
  const [from, to] = [vec3(0, torsoHeight, -reach), vec3(0, torsoHeight, reach)];
  const footprint = describeShape({ kind: "capsule", part: "none", from, to, radius })
    .setDensity(0)
    .setFriction(0)
    .setCollisionGroups(collisionGroups("footprint"));
  world.createCollider(footprint, body);
}

const forward = vec3();
const velocity = vec3();

/** The legs chase the wanted speed with limited force, so a giraffe can be shoved. */
export function driveBody(match: Match, giraffe: Giraffe): void {
  const { tuning } = match;
  const { drive, turn } = giraffe.intent;
  const { position, rotation } = giraffe.skeleton[BODY]!;
  const { linear, angular } = giraffe.velocities[BODY]!;
  const bodies = match.physics.world.bodies.raw;
  const handle = giraffe.bodies[BODY]!;

  const pace = giraffe.view.dizziness > 0 ? tuning.dizzyPace : 1;
  const speed = (drive / FULL) * pace * (drive > 0 ? tuning.walkSpeed : tuning.backSpeed);
  rotate(forward, rotation, AHEAD);
  const shortX = forward.x * speed - linear.x;
  const shortZ = forward.z * speed - linear.z;
  const mostGain = (tuning.legForce / tuning.bodyMass) * TICK_SECONDS;
  const share = mostGain / Math.max(mostGain, hypot(shortX, shortZ));
  set(velocity, linear.x + shortX * share, 0, linear.z + shortZ * share);

  const out = hypot(position.x, position.z);
  if (out > 1) {
    const outward = (velocity.x * position.x + velocity.z * position.z) / out;
    const excess = Math.max(0, outward - (match.stage.arena.radius - EDGE_MARGIN - out) * EDGE_RETURN) / out;
    velocity.x -= position.x * excess;
    velocity.z -= position.z * excess;
  }
  bodies.rbSetLinvel(handle, rawVector(velocity.x, 0, velocity.z), false);

  const mostSpin = (tuning.legTorque / (tuning.bodyMass * GYRATION)) * TICK_SECONDS;
  const spin = angular.y + clamp((turn / FULL) * tuning.turnSpeed - angular.y, -mostSpin, mostSpin);
  bodies.rbSetAngvel(handle, rawVector(0, spin, 0), false);
}
