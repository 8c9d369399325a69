import { hypot } from "../../../shared/math/scalar.ts";
import { wrapAngle } from "../../../shared/math/trig.ts";
import { NOBODY } from "../../../shared/protocol/event.ts";
import type { Frame } from "../../../shared/protocol/frame.ts";
import { POSE_HEADING, POSE_X, POSE_Z } from "../../../shared/protocol/pose.ts";
import type { Tip } from "./tips.ts";

/** Where an upright neck has leaves in reach of its tongue: metres from the body's centre, and radians off its heading. */
const NEAREST = 2;
const FURTHEST = 3.3;
const WIDEST = 0.3;

/** What a forager should do next. */
export function foragingTip({ view, stage }: Pick<Frame, "view" | "stage">, seat: number): Tip | undefined {
  const { branches, giraffes } = view;
  const { heldBranch, pose } = giraffes[seat]!;
  if (heldBranch !== NOBODY) return branches[heldBranch]!.leaves === 0 ? "bare" : undefined;
  const offered = giraffes[1 - seat]!.heldBranch;
  if (!branches[offered]?.leaves)
    return stage.arena.branches.some(({ twig }, index) => twig && branches[index]!.leaves > 0) ? "forage" : "lowLeaves";
  const { leaves } = stage.arena.branches[offered]!;
  const x = leaves.x - pose[POSE_X]!;
  const z = leaves.z - pose[POSE_Z]!;
  const bearing = wrapAngle(Math.atan2(x, z) - pose[POSE_HEADING]!);
  if (hypot(x, z) < NEAREST) return "leavesAbove";
  if (Math.abs(bearing) > WIDEST) return bearing < 0 ? "leavesLeft" : "leavesRight";
  return hypot(x, z) > FURTHEST ? "leavesAhead" : "eat";
}
