/** One exchange of a fight: the bot reads its rival, picks an answer, and learns how that paid. */
import { nextBetween } from "../math/random.ts";
import { NOBODY } from "../protocol/event.ts";
import { TICK_SECONDS } from "../protocol/tick.ts";
import { biteRange } from "../sim/bite-range.ts";
import { attack, chooseSide, isOutpaced, OVERHEAD } from "./attack.ts";
import { block, dodge, getClear, isUnready } from "./defence.ts";
import { bestAnswer, learn, type Answer, type RivalAction } from "./experience.ts";
import { branchAtHand, snack } from "./forage.ts";
import { chance, may, until, type Mind, type Script } from "./mind.ts";
import { dropWindUp, roomBehind } from "./moves.ts";
import {
  couldGrab,
  distanceIn,
  guardIn,
  isEyeOpen,
  isThreatened,
  isTongueOut,
  isWideOpen,
  isWithinReach,
  safeDistance,
  windUpIn,
} from "./reading.ts";
import { grab, lick } from "./tongue.ts";

/** What a full meter of stamina is worth against one of poise, and what a second with nothing done costs. */
const STAMINA_WORTH = 0.15;
const SECOND_WORTH = 0.005;
/** In metres: the room behind it that a dodge needs, and how far beyond a swing's reach it will go in with its tongue. */
const DODGE_ROOM = 1.2;
const TONGUE_MARGIN = 0.8;
/** A late swing is held this long, so that a guard timed for the usual throw shows itself. */
const LATE_SECONDS = 0.35;

/** What it is up to in this exchange. A better bot is more often both. */
interface Mood {
  readonly wary: boolean;
  readonly cheeky: boolean;
}

interface Tactic {
  isPossible(mind: Mind, mood: Mood): boolean;
  play(mind: Mind): Script;
}

const isInTime = (mind: Mind, { wary }: Mood): boolean => !wary || !isOutpaced(mind);

const TACTICS: Readonly<Record<Answer, Tactic>> = {
  swing: { isPossible: isInTime, play: (mind) => swing(mind) },
  lateSwing: { isPossible: isInTime, play: (mind) => swing(mind, { delaySeconds: LATE_SECONDS }) },
  chop: {
    isPossible: (mind, mood) => isInTime(mind, mood) && canChop(mind),
    play: (mind) => swing(mind, { wound: OVERHEAD }),
  },
  block: { isPossible: (mind, { wary }) => wary && may(mind, "block") && !mind.me.view.exhausted, play: block },
  dodge: { isPossible: (mind, { wary }) => wary && canDodge(mind), play: dodge },
  lick: { isPossible: (mind, { cheeky }) => cheeky && isNear(mind) && canLick(mind), play: lick },
  grab: { isPossible: (mind, { cheeky }) => cheeky && isNear(mind) && canGrab(mind), play: grab },
  snack: {
    isPossible: (mind, { cheeky }) => cheeky && canSnack(mind),
    play: (mind) =>
      snack(
        mind,
        branchAtHand(mind),
        () => !isHungry(mind) || isUnready(mind) || (isThreatened(mind) && windUpIn(mind, 0) > 0.3),
      ),
  },
};

export function* exchange(mind: Mind): Script {
  const { skill, experience, other } = mind;
  if (isWideOpen(mind) && other.view.windUp === 0) return yield* swing(mind);
  const action = actionOf(mind);
  const mood = { wary: chance(mind, skill.wariness), cheeky: chance(mind, skill.cheek) };
  const whim = (): number => nextBetween(mind.random, 0, skill.whim);
  const answer = bestAnswer(experience, action, (it) => TACTICS[it].isPossible(mind, mood), whim);
  if (!answer) return yield* swing(mind, { wary: false });

  const before = advantage(mind);
  const began = mind.view.tick;
  yield* TACTICS[answer].play(mind);
  // What follows from an opening on either side belongs to this answer too.
  if (isUnready(mind)) yield* getClear(mind);
  else if ((isWideOpen(mind) || other.view.swinging) && chance(mind, skill.cunning)) yield* swing(mind);
  if (mind.view.tick > began) learn(experience, action, answer, advantage(mind) - before, skill.learning);
}

/** In poise. Only its changes mean anything. */
function advantage({ me, other, view }: Mind): number {
  const stamina = (me.view.stamina - other.view.stamina) * STAMINA_WORTH;
  return me.view.poise - other.view.poise + stamina - view.tick * TICK_SECONDS * SECOND_WORTH;
}

function actionOf(mind: Mind): RivalAction {
  if (isThreatened(mind) && mind.other.view.windUp > 0) return couldGrab(mind) ? "winding" : "windingCannotGrab";
  if (isTongueOut(mind.other)) return "reaching";
  return guardIn(mind, 0) !== 0 ? "guarding" : "idle";
}

function isNear(mind: Mind): boolean {
  return distanceIn(mind, 0) < safeDistance(mind) + TONGUE_MARGIN;
}

/** Either guard stops a chop, and from close by it finds nothing to hit. */
function canChop(mind: Mind): boolean {
  return mind.other.view.guard === 0 && distanceIn(mind, 0.5) > biteRange(mind.tuning).near - 0.3;
}

function canDodge(mind: Mind): boolean {
  return may(mind, "dodge") && !isWithinReach(mind) && roomBehind(mind) > DODGE_ROOM && !mind.me.view.keepingAway;
}

function canLick(mind: Mind): boolean {
  return may(mind, "lick") && mind.view.tick >= mind.experience.lickFromTick && isEyeOpen(mind, 0.35);
}

function canGrab(mind: Mind): boolean {
  return may(mind, "hold") && mind.me.view.holdRest === 0 && !mind.me.view.exhausted;
}

export function canSnack(mind: Mind): boolean {
  return may(mind, "leaves") && isHungry(mind) && branchAtHand(mind) !== NOBODY;
}

function isHungry({ me, tuning }: Mind): boolean {
  return me.view.poise < 1 - tuning.leafPoise || me.view.stamina < 1 - 2 * tuning.leafStamina;
}

/** Attacks, and turns to the tongue if the wind-up has drawn a guard. */
function* swing(
  mind: Mind,
  { wound = chooseSide(mind), delaySeconds = 0, wary = chance(mind, mind.skill.wariness) } = {},
): Script {
  const end = yield* attack(mind, wound, wary, delaySeconds);
  if (end === "thrown") return;
  if (end === "guarded" && canGrab(mind) && chance(mind, mind.skill.cheek)) return yield* grab(mind);
  yield* until(0.2, () => (dropWindUp(mind), mind.wish.tongue === "in"));
}
