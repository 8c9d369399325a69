import { ActiveEvents, ColliderDesc, type RigidBody } from "@dimforge/rapier3d-compat";
import { quat, type Quat } from "../math/rotation.ts";
import { addScaled, length, subtract, vec3, type Vec3 } from "../math/vector.ts";
import type { Shape } from "../protocol/stage.ts";
import type { Match } from "./types.ts";

/** Rapier has 16 group bits. Necks (with the head), torsos and tongues take one for each of four seats. */
const NECKS = 0x000f;
const TORSOS = 0x00f0;
const TONGUES = 0x0f00;
const FOOTPRINTS = 0x1000;
const TREES = 0x2000;

export type CollisionGroup = "neck" | "torso" | "tongue" | "footprint" | "tree";

const MEMBERS = { neck: NECKS, torso: TORSOS, tongue: TONGUES, footprint: FOOTPRINTS, tree: TREES };
const MEETS = {
  neck: NECKS | TORSOS | TONGUES | TREES,
  torso: NECKS | TONGUES,
  tongue: NECKS | TORSOS,
  footprint: FOOTPRINTS | TREES,
  tree: NECKS | FOOTPRINTS,
};

/** Rapier's membership and filter word. No part of a giraffe meets another part of the same one. */
export function collisionGroups(group: CollisionGroup, seat = 0): number {
  const own = 0x111 << seat;
  const shared = group === "footprint" || group === "tree";
  return shared ? (MEMBERS[group] << 16) | MEETS[group] : ((MEMBERS[group] & own) << 16) | (MEETS[group] & ~own);
}

/** Adds the rig's colliders to a bone's body, and records their owner. They are massless: the body has the mass. */
export function attachShapes(match: Match, body: RigidBody, seat: number, bone: number, group: CollisionGroup): void {
  for (const shape of match.stage.rig.bones[bone]!.shapes) {
    const description = describeShape(shape)
      .setDensity(0)
      .setFriction(match.tuning.hideFriction)
      .setCollisionGroups(collisionGroups(group, seat))
      .setActiveEvents(group === "neck" ? ActiveEvents.CONTACT_FORCE_EVENTS : ActiveEvents.NONE);
    match.colliders.set(match.physics.world.createCollider(description, body).handle, { seat, bone, part: shape.part });
  }
}

export function describeShape(shape: Shape): ColliderDesc {
  if (shape.kind === "box") {
    const { centre, halfExtents: half } = shape;
    return ColliderDesc.roundCuboid(half.x, half.y, half.z, shape.radius)
      .setTranslation(centre.x, centre.y, centre.z)
      .setRotation(shape.rotation);
  }
  const span = subtract(vec3(), shape.to, shape.from);
  const centre = addScaled(vec3(), shape.from, span, 0.5);
  const description =
    length(span) === 0
      ? ColliderDesc.ball(shape.radius)
      : ColliderDesc.capsule(length(span) / 2, shape.radius).setRotation(upTo(span));
  return description.setTranslation(centre.x, centre.y, centre.z);
}

/** The shortest rotation from +y to a direction that is not straight down. */
function upTo(direction: Vec3): Quat {
  const w = length(direction) + direction.y;
  const norm = Math.sqrt(direction.z * direction.z + direction.x * direction.x + w * w);
  return quat(direction.z / norm, 0, -direction.x / norm, w / norm);
}
