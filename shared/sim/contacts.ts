import { toWorld } from "../math/transform.ts";
import { addScaled, cross, dot, scale, subtract, vec3, type Vec3 } from "../math/vector.ts";
import { centreOfMass } from "./rig.ts";
import type { ColliderOwner, Contact, Match } from "./types.ts";

/** The contacts between giraffes that carried force in the last step. Tongues and trees are left out. */
export function gatherContacts(match: Match): Contact[] {
  const contacts: Contact[] = [];
  match.physics.events.drainContactForceEvents((event) => {
    const [firstHandle, secondHandle] = [event.collider1(), event.collider2()];
    const first = match.colliders.get(firstHandle);
    const second = match.colliders.get(secondHandle);
    if (!first || !second || first.part === "tongue" || second.part === "tongue") return;
    const point = contactPoint(match, firstHandle, secondHandle);
    if (!point) return;
    const normal = event.maxForceDirection(vec3());
    const firstSpeed = speedAlong(match, first, point, normal);
    const secondSpeed = -speedAlong(match, second, point, normal);
    const firstStrikes = firstSpeed >= secondSpeed;
    contacts.push({
      striker: firstStrikes ? first : second,
      struck: firstStrikes ? second : first,
      point,
      normal: firstStrikes ? normal : scale(normal, normal, -1),
      force: event.totalForceMagnitude(),
      strikerSpeed: Math.max(firstSpeed, secondSpeed),
      struckSpeed: Math.min(firstSpeed, secondSpeed),
      damage: 0,
    });
  });
  return contacts;
}

function contactPoint(match: Match, first: number, second: number): Vec3 | undefined {
  const { narrowPhase, bodies } = match.physics.world;
  let point: Vec3 | undefined;
  narrowPhase.contactPair(first, second, bodies, (manifold) => {
    point ??= manifold.solverContactPoint(0, vec3()) ?? undefined;
  });
  return point;
}

const arm = vec3();

function speedAlong(match: Match, { seat, bone }: ColliderOwner, point: Vec3, direction: Vec3): number {
  const { skeleton, velocities } = match.giraffes[seat]!;
  const { linear, angular } = velocities[bone]!;
  subtract(arm, point, toWorld(arm, skeleton[bone]!, centreOfMass(bone, match.tuning)));
  return dot(addScaled(arm, cross(arm, angular, arm), linear, 1), direction);
}
