/** Coaches the tutorial's pupil, who may have done nothing that the rules report: it stands idle, or has walked past. */
import { hypot } from "../../../shared/math/scalar.ts";
import { POSE_TONGUE_LENGTH } from "../../../shared/protocol/pose.ts";
import { LESSONS, type Lesson } from "../../../shared/protocol/view.ts";
import { aimOf } from "../../../shared/sim/aim.ts";
import { hasRoomToDodge } from "../../../shared/sim/modes/tutorial.ts";
import { bearingOf, numbersOf, swingRangeOf, type Situation } from "../../situation.ts";
import { MOVES, type Tip } from "./tips.ts";

/** In full aims: a neck that is bent less than this is upright enough for its tongue to find a face. */
const UPRIGHT = 0.35;
/** In radians: a face this far off the heading is in reach of a swing, but not of a tongue. */
const ASKEW = 0.35;

const bend = { x: 0, y: 0 };

/** What keeps the pupil from passing the lesson at this moment. */
export function lessonFault(situation: Situation, grabbing: boolean): Tip | undefined {
  const { tuning } = numbersOf(situation.setup);
  const { giraffes, progress } = situation.view;
  const pupil = giraffes[0]!;
  const range = swingRangeOf(situation, 0, 1);
  if (range === "toLeft" || range === "toRight") return MOVES[range];
  const bearing = bearingOf(pupil, giraffes[1]!);
  const tongueOut = pupil.pose[POSE_TONGUE_LENGTH]! > 0;
  aimOf(bend, pupil.pose, tuning);
  const bent = hypot(bend.x, bend.y) > UPRIGHT;
  switch (LESSONS[progress]!) {
    case "move":
      return MOVES[range];
    case "swing":
      return MOVES[range] ?? (tongueOut ? "tongueIn" : pupil.windUp > 0 || pupil.swinging ? undefined : "windUp");
    case "guard":
      return tongueOut ? "tongueIn" : giraffes[1]!.swinging ? undefined : MOVES[range];
    case "tongue":
      if (pupil.holdRest > 0) return "tongueResting";
      if (bent) return "upright";
      if (giraffes[1]!.guard === 0) return grabbing ? "awaitGuard" : undefined;
      return !grabbing ? "grabGuard" : range === "tooClose" ? "stepBack" : "stepUp";
    case "dodge":
      return hasRoomToDodge(pupil, tuning) || giraffes[1]!.windUp > 0 || giraffes[1]!.swinging ? undefined : "noRoom";
    case "caress":
      if (pupil.caressing) return undefined;
      if (bent || pupil.guard !== 0) return "gently";
      if (!tongueOut || grabbing) return "groom";
      return MOVES[range] ?? (Math.abs(bearing) < ASKEW ? undefined : bearing < 0 ? "turnLeft" : "turnRight");
  }
}

/** A swing or a wind-up has not passed the lesson. `usual` is the tip that it would get in a duel. */
export function lessonTip(lesson: Lesson, usual: Tip | undefined): Tip | undefined {
  switch (lesson) {
    case "move":
      return undefined;
    case "swing":
      return usual;
    case "guard":
      return usual === "guardSide" || usual === "guardLapsed" ? usual : "guard";
    case "tongue":
      return "upright";
    case "dodge":
      return "dodge";
    case "caress":
      return "gently";
  }
}
