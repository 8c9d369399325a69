import { toLocal, toWorld } from "../../shared/math/transform.ts";
import { addScaled, length, scale, subtract, vec3, type Vec3 } from "../../shared/math/vector.ts";
import { TICK_SECONDS } from "../../shared/protocol/tick.ts";
import type { Match } from "../../shared/sim/match.ts";
import type { BoneRef } from "./world-parts.ts";

/** A spring between a point on a bone and the pointer. */
export interface Grab extends BoneRef {
  /** In the bone's frame. */
  readonly local: Vec3;
  /** In the world. */
  readonly goal: Vec3;
}

/** The spring scales with the body's mass, so that it is as steady on a tongue as on a torso. Per second. */
const NATURAL_RATE = 22;
const DAMPING_RATE = 20;
const MAX_NEWTONS = 20_000;
const MAX_ACCELERATION = 300;

export function startGrab(match: Match, seat: number, bone: number, point: Vec3): Grab {
  return { seat, bone, local: toLocal(vec3(), match.giraffes[seat]!.skeleton[bone]!, point), goal: { ...point } };
}

export function grabbedPoint(match: Match, { seat, bone, local }: Grab): Vec3 {
  return toWorld(vec3(), match.giraffes[seat]!.skeleton[bone]!, local);
}

/** One tick of the spring's pull. */
export function pull(match: Match, grab: Grab): void {
  const body = match.physics.world.getRigidBody(match.giraffes[grab.seat]!.bodies[grab.bone]!);
  if (!body.isEnabled()) return;
  const point = grabbedPoint(match, grab);
  const wanted = scale(vec3(), subtract(vec3(), grab.goal, point), NATURAL_RATE * NATURAL_RATE);
  addScaled(wanted, wanted, body.velocityAtPoint(point), -DAMPING_RATE);
  const most = Math.min(MAX_ACCELERATION, MAX_NEWTONS / body.mass());
  const share = most / Math.max(most, length(wanted));
  body.applyImpulseAtPoint(scale(wanted, wanted, share * body.mass() * TICK_SECONDS), point, true);
}
