import { signal } from "@preact/signals";
import { length, type Vec3 } from "../../shared/math/vector.ts";
import { BODY, FIRST_TONGUE_LINK, HEAD } from "../../shared/protocol/stage.ts";
import type { Match } from "../../shared/sim/match.ts";
import { playerColour } from "../palette.ts";
import { listJoints, listSolids, type BoneRef, type Joint, type Solid } from "./world-parts.ts";

/** Rapier's handles stay the same through an edit or a rewind; its objects do not. */
export type Selection = ({ readonly kind: "joint" } & BoneRef) | { readonly kind: "collider"; readonly handle: number };

/** What the person at the testbed has clicked. */
export const selected = signal<Selection | undefined>();

interface Description {
  readonly title: string;
  readonly values: readonly (readonly [name: string, value: string])[];
  /** The groups of the tuning table that shape it. */
  readonly groups: readonly string[];
}

export function isJoint(selection: Selection, { seat, bone }: BoneRef): boolean {
  return selection?.kind === "joint" && selection.seat === seat && selection.bone === bone;
}

export function isSolid(selection: Selection, { collider }: Solid): boolean {
  return selection?.kind === "collider" && selection.handle === collider.handle;
}

/** Undefined while it is not in the world, as with a tongue that is in. */
export function describeSelection(match: Match, selection: Selection): Description | undefined {
  const joint = listJoints(match).find((each) => isJoint(selection, each));
  if (joint) return describeJoint(joint);
  const solid = listSolids(match).find((each) => isSolid(selection, each));
  return solid && describeSolid(solid);
}

function describeJoint(joint: Joint): Description {
  return {
    title: `${boneName(joint)}: joint`,
    // The head's motor is the last of the neck's.
    groups: joint.bone === HEAD ? ["neck", "head"] : [groupOf(joint)],
    values: [
      ["Bend", triple(joint.bend, "rad")],
      ["Target", triple(joint.target, "rad")],
      ["Limits ±", triple(joint.limits, "rad")],
      ["Anchor", triple(joint.anchor, "m")],
      ["Gap", `${(joint.gap * 1000).toFixed(1)} mm`],
    ],
  };
}

function describeSolid({ collider, owner, group, radius }: Solid): Description {
  const body = collider.parent();
  // Rapier computes a new body's mass only on the next step, and an edit made while paused must show.
  if (body?.mass() === 0) body.recomputeMassPropertiesFromColliders();
  return {
    title: `${owner ? boneName(owner) : "Trunk"}: collider`,
    groups: [owner ? groupOf(owner) : "arena"],
    values: [
      ["Group", group],
      ["Centre", triple(collider.translation(), "m")],
      ["Radius", `${radius.toFixed(3)} m`],
      ["Friction", collider.friction().toFixed(2)],
      ["Mass", body ? `${body.mass().toFixed(1)} kg` : "fixed"],
      ["Speed", `${(body ? length(body.linvel()) : 0).toFixed(2)} m/s`],
    ],
  };
}

function groupOf({ bone }: BoneRef): string {
  return bone === BODY ? "body" : bone < HEAD ? "neck" : bone === HEAD ? "head" : "tongue";
}

function boneName(ref: BoneRef): string {
  const group = groupOf(ref);
  const part = { neck: `vertebra ${ref.bone}`, tongue: `tongue link ${ref.bone - FIRST_TONGUE_LINK + 1}` }[group];
  return `${playerColour(ref.seat).name}'s ${part ?? group}`;
}

function triple({ x, y, z }: Vec3, unit: string): string {
  return `${[x, y, z].map((value) => value.toFixed(2).padStart(5)).join(" ")} ${unit}`;
}
