import { HEAD } from "../protocol/stage.ts";
import type { Giraffe, Match } from "./types.ts";

/**
 * Applies a giraffe's condition to its bodies. Gravity on the neck is reduced, so that it rests where it is aimed,
 * except after a knock-out. A fallen giraffe is drawn lying down, so only its footprint still collides.
 */
export function applyCondition(match: Match, { bodies, view: { condition } }: Giraffe): void {
  bodies.forEach((handle, bone) => {
    const body = match.physics.world.getRigidBody(handle);
    if (bone <= HEAD) body.setGravityScale(condition === "knockedOut" ? 1 : match.tuning.neckSag, false);
    for (let index = 0; condition !== "standing" && index < body.numColliders(); index++) {
      const collider = body.collider(index);
      if (match.colliders.has(collider.handle)) collider.setSolverGroups(0);
    }
  });
}
