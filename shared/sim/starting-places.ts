import { nextUnit, seeded } from "../math/random.ts";
import { cos, sin, wrapAngle } from "../math/trig.ts";
import { initialFields } from "../protocol/giraffe-fields.ts";
import { POSE_HEADING, POSE_X, POSE_Z } from "../protocol/pose.ts";
import type { MatchSetup } from "../protocol/setup.ts";
import type { Stage } from "../protocol/stage.ts";
import { ticksIn } from "../protocol/tick.ts";
import { createView, type MatchView } from "../protocol/view.ts";
import { modeOf } from "./modes/modes.ts";
import { resolveTuning } from "./tuning.ts";
import type { Match } from "./types.ts";

/** The most that a start is turned away from dead ahead, in radians, so that no two rounds open alike. */
const START_SKEW = 0.12;
/** Each giraffe beyond two widens the starting ring by this share. */
const RING_GROWTH = 0.15;

/** Stands everyone on a ring, fresh and facing the middle. Wounds, tallies and rounds won carry over. Needs no physics. */
export function takeStartingPlaces(
  { view, setup, tuning, stage, rules }: Pick<Match, "view" | "setup" | "tuning" | "stage" | "rules">,
  round: number,
): void {
  const { giraffes } = view;
  view.phase = "countdown";
  view.round = round;
  view.phaseEndTick = view.tick + ticksIn(tuning.countdownSeconds);
  view.bond = 0;
  view.goal = rules.goal(tuning);
  view.branches.forEach((branch, index) => {
    branch.drop = 0;
    branch.leaves = stage.arena.branches[index]!.maxLeaves;
  });
  const skew = (2 * nextUnit(seeded(setup.seed + round)) - 1) * START_SKEW;
  const radius = (tuning.startDistance / 2) * (1 + (giraffes.length - 2) * RING_GROWTH);
  giraffes.forEach((giraffe, seat) => {
    const bearing = (2 * Math.PI * seat) / giraffes.length - Math.PI / 2;
    const { pose, condition, roundsWon } = giraffe;
    pose.fill(0);
    pose[POSE_X] = sin(bearing) * radius;
    pose[POSE_Z] = cos(bearing) * radius;
    pose[POSE_HEADING] = wrapAngle(bearing + Math.PI + skew);
    if (condition !== "forfeited") Object.assign(giraffe, initialFields(), { roundsWon });
  });
}

/** What a room shows of a match that has not begun. */
export function waitingView(setup: MatchSetup, stage: Stage): MatchView {
  const view = createView(setup.seats.length, stage.arena.branches.length);
  takeStartingPlaces({ view, setup, stage, tuning: resolveTuning(setup.tuning), rules: modeOf(setup.mode) }, 1);
  view.phase = "waiting";
  return view;
}
