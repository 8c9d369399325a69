import { nextBetween } from "../math/random.ts";
import { lerp, ramp } from "../math/scalar.ts";
import { aimOf, type Aim } from "../sim/aim.ts";
import { biteRange } from "../sim/bite-range.ts";
import { isUnready } from "./defence.ts";
import { secondsToThrow } from "./experience.ts";
import { chance, THOUGHT_SECONDS, until, type Mind, type Script } from "./mind.ts";
import { aim, holdGround, keepDistance } from "./moves.ts";
import { distanceIn, guardIn, isThreatened, isTongueOut, openSeconds, safeDistance, wouldStop } from "./reading.ts";
import { chooseSpot, chooseThrow, FLIGHT_SECONDS, type Throw } from "./swing-path.ts";

export const OVERHEAD: Aim = { x: 0, y: 0.95 };

const GIVE_UP_SECONDS = 4;
/** A wind-up begun further than this beyond the other's reach, in metres, would only tire it. */
const WIND_UP_MARGIN = 1.3;
/** It holds out for a throw that is worth this much, and settles for less as it waits. */
const GOOD_THROW = 0.7;
const POOR_THROW = 0.25;
const PATIENCE_SECONDS = 0.5;
/** A full wind-up with nothing to hit after this long is let go. */
const WASTE_SECONDS = 0.7;
/** The wind-up that it makes do with when the moment will not last. */
const HASTY = 0.6;
/** A tired bot throws from this, because a full wind-up would make it dizzy. */
const UNSTRAINED = 0.85;
/** After a miss, this many throws go for what cannot move out of the way. */
const SURE_THROWS = 4;
const LUNGE_METRES = 0.6;
/** A neck that has wound up nothing after this long has something in its way. */
const STUCK_SECONDS = 1.1;

/** About how long the neck takes to get to one side, and a whole attack takes. */
const TRAVEL_SECONDS = 0.4;
const ATTACK_SECONDS = 1.3;
/** A rival who holds a wind-up this much longer than usual is waiting for something. */
const OVERDUE_SECONDS = 1;
/** Looking for the best spot is most of what a bot costs. */
const THOUGHTS_PER_SPOT = 5;

/** A level wind-up is for a neck that stands up, and a low one for the chest. */
export function woundTo(side: number, low = false): Aim {
  return low ? { x: side * 0.76, y: -0.62 } : { x: side * 0.9, y: -0.1 };
}

const SIDE_WIND_UPS = [woundTo(1), woundTo(-1), woundTo(1, true), woundTo(-1, true)];

/** The side from which a swing promises most: clear of the other's neck, its guard and its last block, and near its own neck. */
export function chooseSide(mind: Mind): Aim {
  const bend = aimOf({ x: 0, y: 0 }, mind.me.view.pose, mind.tuning);
  const guard = guardIn(mind, openSeconds(mind) > 0 ? ATTACK_SECONDS : 0);
  const promise = (wound: Aim): number =>
    chooseSpot(mind, wound).worth +
    bend.x * Math.sign(wound.x) * 0.6 +
    (wouldStop(mind, guard, wound) ? -3 : 0) +
    (wouldStop(mind, mind.experience.blockedBy, wound) ? -0.8 * mind.skill.cunning : 0) +
    nextBetween(mind.random, 0, 0.1);
  const promises = SIDE_WIND_UPS.map(promise);
  return SIDE_WIND_UPS[promises.indexOf(Math.max(...promises))]!;
}

/** Why an attack ended. */
export type AttackEnd = "thrown" | "guarded" | "outpaced" | "abandoned";

/**
 * Winds up, closes in, and throws when there is something to hit. A cunning bot does not throw into a guard. If it
 * is `wary`, it breaks off when the other is winding up ahead of it. A delay draws out a guard that is timed.
 */
export function* attack(mind: Mind, wound: Aim, wary: boolean, delaySeconds: number): Script<AttackEnd> {
  const { skill, me } = mind;
  const cunning = chance(mind, skill.cunning);
  let distance = 0;
  let thoughts = 0;
  let fullSeconds = 0;
  let stuckSeconds = 0;
  let end = "abandoned" as AttackEnd;
  let best: Throw = { ...wound, worth: 0 };

  yield* until(GIVE_UP_SECONDS, () => {
    const own = me.view.windUp;
    if (own < 1 && isUnready(mind)) return true;
    if (wary && isOutpaced(mind)) return ((end = "outpaced"), true);
    const inPlay = distanceIn(mind, 0) < safeDistance(mind) + WIND_UP_MARGIN;
    if (inPlay) aim(mind, wound.x, wound.y);
    else aim(mind, 0, 0);
    stuckSeconds = inPlay && own === 0 ? stuckSeconds + THOUGHT_SECONDS : 0;
    if (stuckSeconds > STUCK_SECONDS) return true;
    // A tucked head leads with the ossicones, which hit hardest.
    if (cunning && wound.x !== 0) mind.wish.headY = -1;
    if (thoughts++ % THOUGHTS_PER_SPOT === 0) distance = chooseSpot(mind, wound).metres;
    if (cunning && own === 0) holdGround(mind, distance);
    else keepDistance(mind, distance);
    if (own < Math.min(HASTY, skill.windUp)) return false;

    if (cunning && wouldStop(mind, guardIn(mind, FLIGHT_SECONDS + 0.05), wound)) return ((end = "guarded"), true);
    best = chooseThrow(mind, wound);
    const hurried = cunning && isHurried(mind);
    const enough = Math.min(skill.windUp, me.view.stamina < mind.tuning.tiredBelow ? UNSTRAINED : 1);
    if (own < enough && !hurried) return false;
    fullSeconds += THOUGHT_SECONDS;
    if (fullSeconds > WASTE_SECONDS + delaySeconds) return true;
    if (fullSeconds <= delaySeconds && !hurried) return false;
    const wanted = hurried ? POOR_THROW : lerp(GOOD_THROW, POOR_THROW, ramp(fullSeconds, 0, PATIENCE_SECONDS));
    return best.worth >= wanted && ((end = "thrown"), true);
  });
  if (end === "thrown") yield* throwTo(mind, best);
  return end;
}

/** The other's opening is about to close, or its swing or its tongue is about to come. */
function isHurried(mind: Mind): boolean {
  const closing = openSeconds(mind) > 0 && openSeconds(mind) < FLIGHT_SECONDS;
  const raced =
    isThreatened(mind) && secondsToThrow(mind.experience) < mind.skill.reactionSeconds + FLIGHT_SECONDS + 0.1;
  return closing || raced || (isTongueOut(mind.other) && mind.me.view.windUp >= UNSTRAINED);
}

/** Whether the other, going by its habit, will throw before this bot's blow could land and spoil that. */
export function isOutpaced(mind: Mind): boolean {
  const { me, skill, tuning, experience } = mind;
  if (!isThreatened(mind) || me.view.windUp > 0.85 || (mind.other.view.dizziness > 0 && mind.other.view.windUp < 1))
    return false;
  const theirs = secondsToThrow(experience) - skill.reactionSeconds;
  const own = Math.max(0, HASTY - me.view.windUp) * tuning.windUpSeconds + FLIGHT_SECONDS;
  return theirs > -OVERDUE_SECONDS && theirs < own + (me.view.windUp === 0 ? TRAVEL_SECONDS : 0);
}

/** Throws a wind-up, and follows through until the swing has ended one way or another. */
export function* throwTo(mind: Mind, to: Aim): Script {
  const { me, skill, wish, experience } = mind;
  const { headY } = wish;
  const { far } = biteRange(mind.tuning);
  const x = to.x + nextBetween(mind.random, -skill.aimError, skill.aimError);
  const y = to.y + nextBetween(mind.random, -skill.aimError, skill.aimError);
  const follow = (): void => {
    aim(mind, x, y);
    // At the edge of its reach it steps into the blow, in case the other backs away.
    if (distanceIn(mind, 0) > far - LUNGE_METRES && skill.cunning > 0) wish.drive = 1;
    wish.headY = headY;
  };
  yield* until(0.4, () => (follow(), me.view.swinging));
  const stopped = yield* until(0.55, () => (follow(), !me.view.swinging));
  experience.sureThrows =
    !stopped && chance(mind, skill.cunning) ? SURE_THROWS : Math.max(0, experience.sureThrows - 1);
}
