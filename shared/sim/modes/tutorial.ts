import { hypot } from "../../math/scalar.ts";
import { cos, sin } from "../../math/trig.ts";
import type { EventKind, MatchEvent } from "../../protocol/event.ts";
import { POSE_HEADING, POSE_X, POSE_Z } from "../../protocol/pose.ts";
import { TICK_SECONDS } from "../../protocol/tick.ts";
import { LESSONS, type GiraffeView, type Lesson } from "../../protocol/view.ts";
import { biteRange } from "../bite-range.ts";
import { updateBond } from "../rules/bond.ts";
import { emit } from "../rules/events.ts";
import { finish } from "../rules/phases.ts";
import { bodyDistance } from "../rules/rivals.ts";
import { spend } from "../rules/stamina.ts";
import type { Tuning } from "../tuning.ts";
import type { Giraffe, Match, ModeRules } from "../types.ts";

/** A blow this hard, as a share of a full swing, must have been wound up. */
const WOUND_UP = 0.25;
/** Extra stamina and poise a second, so that nobody waits to try again. The first outweighs a grab that is never let go. */
const STAMINA_RECOVERY = 0.2;
const POISE_RECOVERY = 0.025;

/** In metres, from the body's centre to the edge. */
const DODGE_ROOM = 2.3;

type Progress = (match: Match, pupil: Giraffe, partner: Giraffe) => number;

/** How much of each lesson the last step completed. */
const PROGRESS: Record<Lesson, Progress> = {
  move: (match, pupil, partner) => (isInReach(match, pupil, partner) ? 1 : 0),
  swing: (match, pupil) => (did(match, pupil, "blow", match.tuning.blowDamage * WOUND_UP) ? 0.5 : 0),
  guard: (match, _, partner) => (match.events.some((event) => isBlockedSwing(event, partner)) ? 1 : 0),
  tongue: (match, pupil) => (did(match, pupil, "guardBroken") ? 1 : 0),
  dodge: (match, pupil, partner) =>
    did(match, pupil, "dodge") || (did(match, partner, "miss") && !isInReach(match, pupil, partner)) ? 1 : 0,
  caress: (match) => {
    updateBond(match);
    return match.view.bond === 1 ? 1 : 0;
  },
};

/** Seat 0 learns by doing, one lesson after another, with no clock and no way to lose. */
export const tutorial: ModeRules = {
  name: "Tutorial",
  description: "Six short lessons, with no way to lose.",
  invitation: "invites you to a lesson",
  seats: { min: 2, max: 2 },
  isContest: false,
  hasLessons: true,
  partnerName: "Teacher",
  botScript: "teach",
  stakes: "practice",
  roundSeconds: () => undefined,
  goal: () => LESSONS.length,
  judge(match: Match): void {
    const { view, state, giraffes } = match;
    for (const giraffe of giraffes) {
      spend(giraffe, -STAMINA_RECOVERY * TICK_SECONDS);
      giraffe.view.poise = Math.min(1, giraffe.view.poise + POISE_RECOVERY * TICK_SECONDS);
    }
    state.lessonDone += PROGRESS[LESSONS[view.progress]!](match, giraffes[0]!, giraffes[1]!);
    if (state.lessonDone < 1) return;
    state.lessonDone = 0;
    emit(match, "lesson", giraffes[0], { amount: ++view.progress / view.goal });
    if (view.progress < view.goal) return;
    emit(match, "affection", giraffes[0], { target: 1, amount: 1 });
    finish(match, "graduation", giraffes);
  },
};

/** Whether a giraffe can back out of reach before it meets the edge. */
export function hasRoomToDodge({ pose }: GiraffeView, { arenaRadius }: Tuning): boolean {
  const heading = pose[POSE_HEADING]!;
  return hypot(pose[POSE_X]! - sin(heading) * DODGE_ROOM, pose[POSE_Z]! - cos(heading) * DODGE_ROOM) < arenaRadius;
}

function isInReach({ tuning }: Match, pupil: Giraffe, partner: Giraffe): boolean {
  return bodyDistance(pupil, partner) <= biteRange(tuning).far;
}

/** A neck that only brushes a guard also emits `block`, and must not count for the lesson. */
function isBlockedSwing({ kind, actor, factors }: MatchEvent, { seat }: Giraffe): boolean {
  return kind === "block" && actor === seat && factors!.windUp >= WOUND_UP;
}

function did(match: Match, { seat }: Giraffe, kind: EventKind, leastAmount = 0): boolean {
  return match.events.some((event) => event.kind === kind && event.actor === seat && event.amount >= leastAmount);
}
