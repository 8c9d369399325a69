/** Reads colliders and joints back from Rapier, so that what the testbed shows is what the solver uses. */
import { JointAxis, Ray as RapierRay, ShapeType, type Collider } from "@dimforge/rapier3d-compat";
import { multiply, quat } from "../../shared/math/rotation.ts";
import { toWorld, type Transform } from "../../shared/math/transform.ts";
import { addScaled, distance, vec3, type Vec3 } from "../../shared/math/vector.ts";
import { bendIndex } from "../../shared/protocol/pose.ts";
import { BONES, FIRST_TONGUE_LINK, FIRST_VERTEBRA } from "../../shared/protocol/stage.ts";
import { collisionGroups, type CollisionGroup } from "../../shared/sim/colliders.ts";
import type { Match } from "../../shared/sim/match.ts";
import type { Giraffe } from "../../shared/sim/types.ts";
import type { Ray } from "../camera/viewpoint.ts";

export const GROUP_COLOURS: Readonly<Record<CollisionGroup, string>> = {
  neck: "#5df2ff",
  torso: "#ffe45c",
  tongue: "#ff7ad9",
  footprint: "#b79cff",
  tree: "#9dff7a",
};

export interface BoneRef {
  readonly seat: number;
  readonly bone: number;
}

/** A collider, as every point within `radius` of the convex hull of `core`. */
export interface Solid {
  readonly collider: Collider;
  readonly group: CollisionGroup;
  /** Undefined for a tree. */
  readonly owner: BoneRef | undefined;
  readonly core: readonly Vec3[];
  readonly radius: number;
}

export interface Joint extends BoneRef {
  /** The bone's transform if the joint were unbent and had no gap. */
  readonly frame: Transform;
  /** In the parent's frame. */
  readonly anchor: Vec3;
  /** Radians about each axis. */
  readonly limits: Vec3;
  readonly bend: Vec3;
  readonly target: Vec3;
  /** How far it has come apart, in metres. */
  readonly gap: number;
}

const GROUPS = Object.keys(GROUP_COLOURS) as readonly CollisionGroup[];
const FAR_METRES = 1000;

export function listSolids(match: Match): Solid[] {
  return match.physics.world.colliders.getAll().flatMap((collider) => {
    const body = collider.parent();
    if (body && !body.isEnabled()) return [];
    const giraffe = match.giraffes.find(({ bodies }) => body && bodies.includes(body.handle));
    const owner = giraffe && { seat: giraffe.seat, bone: giraffe.bodies.indexOf(body!.handle) };
    const group = GROUPS.find((each) => collisionGroups(each, owner?.seat) === (collider.collisionGroups() | 0))!;
    const frame = { position: collider.translation(), rotation: collider.rotation() };
    const { core, radius } = coreOf(collider);
    return { collider, group, owner, radius, core: core.map((point) => toWorld(point, frame, point)) };
  });
}

function coreOf(collider: Collider): Pick<Solid, "core" | "radius"> {
  if (collider.shapeType() === ShapeType.RoundCuboid) {
    const { x, y, z } = collider.halfExtents()!;
    const corner = (_: unknown, bits: number): Vec3 => vec3(bits & 1 ? x : -x, bits & 2 ? y : -y, bits & 4 ? z : -z);
    return { core: Array.from({ length: 8 }, corner), radius: collider.roundRadius() };
  }
  const half = collider.shapeType() === ShapeType.Capsule ? collider.halfHeight() : 0;
  return { core: [vec3(0, -half, 0), vec3(0, half, 0)], radius: collider.radius() };
}

/** The first collider along a ray, and the point where it is hit. */
export function solidAlong(match: Match, { origin, direction }: Ray): { solid: Solid; point: Vec3 } | undefined {
  const ray = new RapierRay(origin, direction);
  const [first] = listSolids(match)
    .map((solid) => ({ solid, metres: solid.collider.castRay(ray, FAR_METRES, true) }))
    .filter(({ metres }) => metres >= 0)
    .sort((a, b) => a.metres - b.metres);
  return first && { solid: first.solid, point: addScaled(vec3(), origin, direction, first.metres) };
}

/** A tongue that is in has no joints. */
export function listJoints(match: Match): Joint[] {
  return match.giraffes.flatMap((giraffe) => {
    const bones = giraffe.state.tongueLength > 0 ? BONES : FIRST_TONGUE_LINK;
    return Array.from({ length: bones - FIRST_VERTEBRA }, (_, at) => readJoint(match, giraffe, FIRST_VERTEBRA + at));
  });
}

function readJoint(match: Match, { seat, joints, skeleton, view, target }: Giraffe, bone: number): Joint {
  const { world } = match.physics;
  const joint = world.getImpulseJoint(joints[bone]!);
  const parent = skeleton[bone - 1]!;
  const anchor = joint.anchor1();
  const position = toWorld(vec3(), parent, anchor);
  const limit = (axis: number): number => world.impulseJoints.raw.jointLimitsMax(joint.handle, axis);
  const at = bendIndex(bone);
  return {
    seat,
    bone,
    anchor,
    frame: { position, rotation: multiply(quat(), parent.rotation, joint.frameX1()) },
    limits: vec3(limit(JointAxis.AngX), limit(JointAxis.AngY), limit(JointAxis.AngZ)),
    bend: vec3(...view.pose.subarray(at, at + 3)),
    target: vec3(...target.subarray(at, at + 3)),
    gap: distance(position, skeleton[bone]!.position),
  };
}
