/** Plays `duel` and `brawl`, one exchange after another: it reads the rival, picks an answer, and learns how that paid. */
import { nextBetween } from "../math/random.ts";
import { hypot } from "../math/scalar.ts";
import { toLocal, toWorld } from "../math/transform.ts";
import { vec3 } from "../math/vector.ts";
import { NOBODY } from "../protocol/event.ts";
import { BODY } from "../protocol/stage.ts";
import { TICK_SECONDS } from "../protocol/tick.ts";
import { biteRange } from "../sim/bite-range.ts";
import { attack, chooseSide, isOutpaced, OVERHEAD } from "./attack.ts";
import { answerCaress } from "./caress.ts";
import { block, dodge, isUnready, retreat } from "./defence.ts";
import { bestAnswer, learn, type Answer, type Situation } from "./experience.ts";
import { branchAtHand, snack } from "./forage.ts";
import { chance, until, type Mind, type Script } from "./mind.ts";
import { aim, dropWindUp, keepDistance, roomBehind, walkUpTo } from "./moves.ts";
import { distanceIn, guardIn, isThreatened, isTongueOut, openSeconds, safeDistance, windUpIn } from "./reading.ts";
import type { Move } from "./skill.ts";
import { grab, lick } from "./tongue.ts";

/** What a full meter of stamina is worth against one of poise, and what a second with nothing done costs. */
const STAMINA_WORTH = 0.15;
const SECOND_WORTH = 0.005;
/** An opening shorter than this, in seconds, is over before a swing can be wound up. */
const LONG_ENOUGH = 0.7;

export function* fight(mind: Mind): Script {
  const { skill, me, other, experience } = mind;
  for (;;) {
    const began = mind.view.tick;
    if (skill.sporting) yield* comeRound(mind);
    yield* pause(mind, skill.pauseSeconds * nextBetween(mind.random, 0.4, 1.6));
    yield* getClear(mind);
    if (other.view.caressing && (experience.trusting ??= chance(mind, skill.tenderness))) yield* answerCaress(mind);
    else if (
      me.view.stamina < skill.reserve &&
      !isThreatened(mind) &&
      openSeconds(mind) < LONG_ENOUGH &&
      !(may(mind, "leaves") && branchAtHand(mind) !== NOBODY)
    )
      yield* recover(mind);
    else yield* exchange(mind);
    if (mind.view.tick === began) yield;
  }
}

function* exchange(mind: Mind): Script {
  const { skill, experience, me, other } = mind;
  if (openSeconds(mind) > LONG_ENOUGH && other.view.windUp === 0) return yield* swing(mind);
  const situation = situationOf(mind);
  const allowed = { wary: chance(mind, skill.wariness), cheeky: chance(mind, skill.cheek) };
  const whim = (): number => nextBetween(mind.random, 0, skill.whim);
  const answer = bestAnswer(experience, situation, (it) => isPossible(mind, it, allowed), whim);
  if (!answer) return yield* swing(mind, undefined, 0, false);

  const standing = (): number =>
    me.view.poise -
    other.view.poise +
    (me.view.stamina - other.view.stamina) * STAMINA_WORTH -
    mind.view.tick * TICK_SECONDS * SECOND_WORTH;
  const before = standing();
  const began = mind.view.tick;
  yield* ANSWERS[answer](mind);
  // What it cannot see yet, and what follows from an opening on either side, belong to this answer too.
  const opened = openSeconds(mind) > LONG_ENOUGH || other.view.swinging;
  if (isUnready(mind)) yield* getClear(mind);
  else if (opened && skill.pauseSeconds === 0) yield* swing(mind);
  if (mind.view.tick > began) learn(experience, situation, answer, standing() - before, skill.learning);
}

function situationOf(mind: Mind): Situation {
  if (isThreatened(mind) && mind.other.view.windUp > 0) return "winding";
  if (isTongueOut(mind.other)) return "reaching";
  return guardIn(mind, 0) !== 0 ? "guarding" : "idle";
}

function may({ skill }: Mind, move: Move): boolean {
  return !skill.barred.includes(move);
}

function isPossible(mind: Mind, answer: Answer, { wary, cheeky }: { wary: boolean; cheeky: boolean }): boolean {
  const { view } = mind.me;
  const near = distanceIn(mind, 0) < safeDistance(mind) + 0.8;
  switch (answer) {
    case "block":
      return wary && may(mind, "block") && !view.exhausted;
    case "dodge":
      return (
        wary &&
        may(mind, "dodge") &&
        roomBehind(mind) > 1.2 &&
        !view.keepingAway &&
        distanceIn(mind, 0.3) > biteRange(mind.tuning).far - 0.3
      );
    case "lick":
      return (
        cheeky &&
        near &&
        may(mind, "lick") &&
        mind.view.tick >= mind.experience.lickFromTick &&
        guardIn(mind, 0.4) === 0
      );
    case "grab":
      return cheeky && near && canGrab(mind);
    case "snack":
      return cheeky && may(mind, "leaves") && isHungry(mind) && branchAtHand(mind) !== NOBODY;
    default:
      return !wary || !isOutpaced(mind);
  }
}

function isHungry({ me, tuning }: Mind): boolean {
  return me.view.poise < 1 - tuning.leafPoise || me.view.stamina < 1 - 2 * tuning.leafStamina;
}

function canGrab(mind: Mind): boolean {
  return may(mind, "hold") && mind.me.view.holdRest === 0 && !mind.me.view.exhausted;
}

const ANSWERS: Readonly<Record<Answer, (mind: Mind) => Script>> = {
  swing: (mind) => swing(mind),
  lateSwing: (mind) => swing(mind, undefined, 0.35),
  chop: (mind) => swing(mind, OVERHEAD),
  block,
  dodge,
  lick,
  grab,
  snack: (mind) =>
    snack(
      mind,
      branchAtHand(mind),
      () => !isHungry(mind) || isUnready(mind) || (isThreatened(mind) && windUpIn(mind, 0) > 0.3),
    ),
};

/** Attacks, and turns to the tongue if the wind-up has drawn a guard. */
function* swing(
  mind: Mind,
  wound = chooseSide(mind),
  delaySeconds = 0,
  wary = chance(mind, mind.skill.wariness),
): Script {
  const end = yield* attack(mind, wound, wary, delaySeconds);
  if (end === "thrown") return;
  if (end === "guarded" && canGrab(mind) && chance(mind, mind.skill.cheek)) return yield* grab(mind);
  yield* until(0.2, () => (dropWindUp(mind), mind.wish.tongue === "in"));
}

/** Between exchanges, a slower bot stands at swinging distance with its neck up. */
function* pause(mind: Mind, seconds: number): Script {
  const { near, far } = biteRange(mind.tuning);
  const wary = seconds > 0 && chance(mind, mind.skill.wariness);
  mind.wish.tongue = "in";
  yield* until(seconds, () => {
    keepDistance(mind, (near + far) / 2);
    aim(mind, 0, 0, 0.5);
    return wary && isThreatened(mind);
  });
}

/** Waits out dizziness, blindness or a hold. If it has the wits, it pulls away meanwhile. */
function* getClear(mind: Mind): Script {
  const { me, other } = mind;
  if (!isUnready(mind)) return;
  const evasive = may(mind, "dodge") && chance(mind, mind.skill.wariness);
  yield* until(3, () => {
    if (evasive || other.view.heldSeat === me.seat) retreat(mind);
    else {
      keepDistance(mind, distanceIn(mind, 0.1));
      aim(mind, 0, 0);
    }
    return !isUnready(mind);
  });
}

/** Goes and stands where the other can hit it, if there is room there. */
function* comeRound(mind: Mind): Script {
  const theirs = mind.other.skeleton[BODY]!;
  const isInFront = (): boolean => {
    const { x, z } = toLocal(vec3(), theirs, mind.me.skeleton[BODY]!.position);
    return z > 2 && Math.abs(x) < z * 0.45;
  };
  yield* until(5, () => {
    const spot = toWorld(vec3(), theirs, vec3(0, 0, 4.2));
    if (isInFront() || hypot(spot.x, spot.z) > mind.stage.arena.radius - 1) return true;
    aim(mind, 0, 0.4, 0.5);
    walkUpTo(mind, spot, 0);
    return false;
  });
}

/** Backs off for breath. */
function* recover(mind: Mind): Script {
  const { me, skill } = mind;
  yield* until(3, () => {
    keepDistance(mind, safeDistance(mind));
    aim(mind, 0, 0.4, 0.5);
    return me.view.stamina > skill.reserve + 0.2 || me.view.keepingAway || isThreatened(mind);
  });
}
