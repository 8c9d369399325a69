import { RigidBodyDesc } from "@dimforge/rapier3d-compat";
import { vec3 } from "../math/vector.ts";
import { collisionGroups, describeShape } from "./colliders.ts";
import { buildGiraffe } from "./giraffe.ts";
import type { Match } from "./types.ts";

/** Builds the physics anew, with each giraffe at rest in its view's pose. Handles come out the same every time. */
export function buildWorld(match: Match): void {
  match.physics.clear();
  const { world } = match.physics;
  world.numSolverIterations = match.tuning.solverIterations;
  // Extra passes within an iteration tighten the joints more cheaply than extra iterations.
  world.numInternalPgsIterations = 3;
  // Swept collision passes serve only fixed colliders and bullets; necks look ahead for contacts instead.
  world.maxCcdSubsteps = 0;
  for (const giraffe of match.giraffes) buildGiraffe(match, giraffe);
  for (const { x, z, height, trunkRadius: radius } of match.stage.arena.trees) {
    const trunk = describeShape({ kind: "capsule", part: "none", from: vec3(x, 0, z), to: vec3(x, height, z), radius });
    // Rapier makes contacts with fixed bodies stiffer than joints, so a muzzle pressed on a fixed trunk would be pulled
    // off its neck. A locked dynamic body is as immovable, but its contacts are softer.
    const body = world.createRigidBody(RigidBodyDesc.dynamic().lockTranslations().lockRotations());
    world.createCollider(trunk.setFriction(0).setCollisionGroups(collisionGroups("tree")), body);
  }
}
