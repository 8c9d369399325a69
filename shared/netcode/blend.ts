import { hypot, lerp } from "../math/scalar.ts";
import { wrapAngle } from "../math/trig.ts";
import { POSE_HEADING, POSE_SIZE, POSE_TONGUE_LENGTH, POSE_X, POSE_Z, type Pose } from "../protocol/pose.ts";
import { copyView, type MatchView } from "../protocol/view.ts";

/** A giraffe that moves this far between two samples, or in one correction, was teleported. */
const JUMP_METRES = 1.5;

/** Whether the giraffes were teleported between two views, which must then not be blended. */
export function isCut(from: MatchView, to: MatchView): boolean {
  if (from.round !== to.round) return true;
  for (let seat = 0; seat < from.giraffes.length; seat++) {
    const a = from.giraffes[seat]!.pose;
    const b = to.giraffes[seat]!.pose;
    if (hypot(b[POSE_X]! - a[POSE_X]!, b[POSE_Z]! - a[POSE_Z]!) > JUMP_METRES) return true;
  }
  return false;
}

/** How much one value of a pose changes, the short way round for the heading. */
export function poseChange(from: Pose, to: Pose, index: number): number {
  const change = to[index]! - from[index]!;
  return index === POSE_HEADING ? wrapAngle(change) : change;
}

/** Brings a pose back into its valid ranges after arithmetic on it. */
export function normalisePose(pose: Pose): void {
  pose[POSE_HEADING] = wrapAngle(pose[POSE_HEADING]!);
  pose[POSE_TONGUE_LENGTH] = Math.max(0, pose[POSE_TONGUE_LENGTH]!);
}

/**
 * The view `share` of the way between two. Poses and branches move; all else is `from`'s until `to` is reached. Given
 * the views on either side too, poses follow a cubic through all four, which keeps a swing round at 30 samples a second.
 */
export function blendViews(
  out: MatchView,
  from: MatchView,
  to: MatchView,
  share: number,
  before?: MatchView,
  after?: MatchView,
): MatchView {
  if (share >= 1) return copyView(out, to);
  copyView(out, from);
  out.tick = lerp(from.tick, to.tick, share);
  if (from.tick === to.tick || isCut(from, to)) return out;

  const first = before && !isCut(before, from) ? before : from;
  const last = after && !isCut(to, after) ? after : to;
  const span = to.tick - from.tick;
  // Hermite weights for the chord, and for the slope at each end as its neighbours give it.
  const chord = share * share * (3 - 2 * share);
  const leaving = (share * (1 - share) * (1 - share) * span) / (to.tick - first.tick);
  const arriving = (share * share * (share - 1) * span) / (last.tick - from.tick);
  for (let seat = 0; seat < out.giraffes.length; seat++) {
    const { pose } = out.giraffes[seat]!;
    const p0 = first.giraffes[seat]!.pose;
    const p1 = from.giraffes[seat]!.pose;
    const p2 = to.giraffes[seat]!.pose;
    const p3 = last.giraffes[seat]!.pose;
    for (let index = 0; index < POSE_SIZE; index++) {
      pose[index]! +=
        chord * poseChange(p1, p2, index) + leaving * poseChange(p0, p2, index) + arriving * poseChange(p1, p3, index);
    }
    normalisePose(pose);
  }
  for (let index = 0; index < out.branches.length; index++) {
    out.branches[index]!.drop = lerp(from.branches[index]!.drop, to.branches[index]!.drop, share);
  }
  return out;
}
