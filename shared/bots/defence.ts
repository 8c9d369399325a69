import { biteRange } from "../sim/bite-range.ts";
import { secondsOverdue, secondsToThrow } from "./experience.ts";
import { chance, may, THOUGHT_SECONDS, until, type Mind, type Script } from "./mind.ts";
import { aim, dropWindUp, holdGround, keepDistance } from "./moves.ts";
import {
  couldGrab,
  isWithinReach,
  distanceIn,
  headAside,
  isThreatened,
  isTongueOut,
  openSeconds,
  safeDistance,
} from "./reading.ts";

/** It holds a guard, or keeps its distance, for this long before it thinks again. */
const WAIT_SECONDS = 2;
/** A rival who holds a wind-up this much longer than usual is waiting to grab a guard. */
const BAIT_SECONDS = 0.5;
/** A wind-up that has gone for this long without a swing was a feint. */
const FEINT_SECONDS = 0.15;

/** One thought of a guard on the side of the other's head, with its own head drawn back from the other's tongue. */
export function guard(mind: Mind): void {
  const { tuning, me } = mind;
  const aside = headAside(mind);
  // A swing in flight is past its starting side, and one from overhead meets either guard.
  const side =
    (mind.other.view.swinging || Math.abs(aside) < 0.3) && me.view.guard !== 0 ? me.view.guard : aside < 0 ? -1 : 1;
  aim(mind, (side * (tuning.blockAim + tuning.windUpBend)) / 2.3, 0);
  mind.wish.rear = 0.6;
}

/**
 * Guards until the other has thrown or given up. While the other could grab a guard, it raises one only just before the
 * throw that it expects, too late to be seen; and it lets the guard go when a tongue comes for it.
 */
export function* block(mind: Mind): Script {
  const { me, other, skill, tuning } = mind;
  const { blocks } = me.view.tally;
  const lead = skill.reactionSeconds + tuning.guardSeconds;
  let calmSeconds = 0;
  let raised = false;
  yield* until(WAIT_SECONDS, () => {
    raised ||= !couldGrab(mind) || other.view.swinging || secondsToThrow(mind.experience) < lead;
    const baited = couldGrab(mind) && secondsOverdue(mind.experience) > BAIT_SECONDS && !other.view.swinging;
    if (raised && !baited) guard(mind);
    else aim(mind, 0, 0.3);
    dropWindUp(mind);
    holdGround(mind, biteRange(tuning).far - 0.3);
    calmSeconds = isThreatened(mind) ? 0 : calmSeconds + THOUGHT_SECONDS;
    const over = me.view.tally.blocks > blocks || calmSeconds > FEINT_SECONDS || isUnready(mind);
    return over || isTongueOut(other) || (openSeconds(mind) > 0.5 && other.view.windUp === 0);
  });
  mind.wish.tongue = "in";
  // It feels a block before it can see the stumble, and starts its answer at once.
  const side = me.view.guard;
  if (me.view.tally.blocks > blocks) {
    yield* until(skill.reactionSeconds + THOUGHT_SECONDS, () => aim(mind, side * 0.9, -0.1));
  }
}

/** Rears back just out of reach, until the other's swing has gone by or there is no more room. */
export function* dodge(mind: Mind): Script {
  const { other } = mind;
  let sawSwing = false;
  let seconds = 0;
  yield* until(WAIT_SECONDS, () => {
    aim(mind, 0, 0.5);
    keepDistance(mind, safeDistance(mind));
    sawSwing ||= other.view.swinging;
    seconds += THOUGHT_SECONDS;
    const caught = isWithinReach(mind);
    return sawSwing || caught || (seconds > 0.3 && !isThreatened(mind));
  });
}

/** Dizzy, blind or held: it can neither guard nor take a chance. */
export function isUnready({ me, view }: Mind): boolean {
  return me.view.dizziness > 0 || me.view.blindness > 0.1 || view.giraffes.some(({ heldSeat }) => heldSeat === me.seat);
}

/** Waits out dizziness, blindness or a hold. If it has the wits, it backs away meanwhile, with its head drawn back. */
export function* getClear(mind: Mind): Script {
  const { me, other, tuning } = mind;
  if (!isUnready(mind)) return;
  const evasive = may(mind, "dodge") && chance(mind, mind.skill.wariness);
  mind.wish.tongue = "in";
  yield* until(3, () => {
    const fleeing = evasive || other.view.heldSeat === me.seat;
    // Reared all the way it winds up too, which a tired neck cannot afford.
    aim(mind, 0, !fleeing ? 0 : me.view.stamina > tuning.tiredBelow ? 1 : 0.5);
    keepDistance(mind, fleeing ? safeDistance(mind) : distanceIn(mind, 0.1));
    return !isUnready(mind);
  });
}
