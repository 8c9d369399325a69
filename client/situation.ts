/** Facts derived from a frame, such as range and danger, for the scene, sound and HUD. Nothing here allocates. */
import { hypot } from "../shared/math/scalar.ts";
import { wrapAngle } from "../shared/math/trig.ts";
import { NOBODY, type MatchEvent } from "../shared/protocol/event.ts";
import type { Frame } from "../shared/protocol/frame.ts";
import { POSE_HEADING, POSE_X, POSE_Z } from "../shared/protocol/pose.ts";
import type { MatchSetup } from "../shared/protocol/setup.ts";
import { isHelpless, type GiraffeView, type MatchView } from "../shared/protocol/view.ts";
import { aimOf } from "../shared/sim/aim.ts";
import { biteRange } from "../shared/sim/bite-range.ts";
import { modeOf } from "../shared/sim/modes/modes.ts";
import { resolveTuning, type Tuning } from "../shared/sim/tuning.ts";

export type Situation = Pick<Frame, "setup" | "view">;

/** Where a rival stands for a swing. */
export type SwingRange = "inRange" | "tooClose" | "tooFar" | "toLeft" | "toRight";

/** In radians: a rival further off the heading than this is easily missed. */
export const SWING_ARC = 0.6;
/** From this wind-up on, a swing is about to come. */
const THREATENING = 0.3;
/** A rival this many metres out of range can still step in as it throws. */
const LUNGE_METRES = 1;
/** A contact whose wind-up factor is at most this was not a swing. */
const BRUSH = 0.25;

interface Numbers {
  readonly tuning: Tuning;
  readonly bite: ReturnType<typeof biteRange>;
}

const resolved = new WeakMap<MatchSetup["tuning"], Numbers>();

/** A match's tuning, and the range that follows from it. */
export function numbersOf({ tuning: changes }: MatchSetup): Numbers {
  let numbers = resolved.get(changes);
  if (!numbers) {
    // Unchecked: a replay may name tunables that this version lacks.
    const tuning = { ...resolveTuning({}), ...changes };
    resolved.set(changes, (numbers = { tuning, bite: biteRange(tuning) }));
  }
  return numbers;
}

function metresBetween({ pose: from }: GiraffeView, { pose: to }: GiraffeView): number {
  return hypot(to[POSE_X]! - from[POSE_X]!, to[POSE_Z]! - from[POSE_Z]!);
}

/** In radians to the right of `own`'s heading. */
export function bearingOf({ pose: own }: GiraffeView, { pose: other }: GiraffeView): number {
  return wrapAngle(Math.atan2(other[POSE_X]! - own[POSE_X]!, other[POSE_Z]! - own[POSE_Z]!) - own[POSE_HEADING]!);
}

/** The nearest other giraffe that stands, or NOBODY. */
export function rivalOf({ giraffes }: MatchView, seat: number): number {
  let nearest = NOBODY;
  let least = Infinity;
  for (let other = 0; other < giraffes.length; other++) {
    const metres = metresBetween(giraffes[seat]!, giraffes[other]!);
    if (other === seat || giraffes[other]!.condition !== "standing" || metres >= least) continue;
    nearest = other;
    least = metres;
  }
  return nearest;
}

export function swingRangeOf({ setup, view: { giraffes } }: Situation, seat: number, rival: number): SwingRange {
  const bearing = bearingOf(giraffes[seat]!, giraffes[rival]!);
  if (Math.abs(bearing) > SWING_ARC) return bearing < 0 ? "toLeft" : "toRight";
  const metres = metresBetween(giraffes[seat]!, giraffes[rival]!);
  const { near, far } = numbersOf(setup).bite;
  return metres < near ? "tooClose" : metres > far ? "tooFar" : "inRange";
}

const bend = { x: 0, y: 0 };

/** How far a neck is bent to its own right (1) or left (-1). */
export function sideBendOf(setup: MatchSetup, { pose }: GiraffeView): number {
  return aimOf(bend, pose, numbersOf(setup).tuning).x;
}

/** Whether a giraffe is helpless before a rival who is winding up or swinging, in a match where one blow can fell it. */
export function facesKnockOut({ setup, view }: Situation, seat: number): boolean {
  const own = view.giraffes[seat]!;
  const atStake = view.phase === "fighting" && modeOf(setup.mode).stakes === "real";
  if (!atStake || own.condition !== "standing" || !isHelpless(own)) return false;
  const reach = numbersOf(setup).bite.far + LUNGE_METRES;
  for (let other = 0; other < view.giraffes.length; other++) {
    const rival = view.giraffes[other]!;
    if (other !== seat && (rival.windUp >= THREATENING || rival.swinging) && metresBetween(own, rival) < reach)
      return true;
  }
  return false;
}

/** The room state and replays round a meter, so a full one may read a little short. */
export function isFullyWound({ windUp }: GiraffeView): boolean {
  return windUp > 0.98;
}

/** Whether a blow or a block came from a real swing, and not a brush. True for an event with no factors. */
export function wasSwung({ factors }: MatchEvent): boolean {
  return !factors || factors.windUp > BRUSH;
}
