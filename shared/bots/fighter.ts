import { nextBetween } from "../math/random.ts";
import { hypot } from "../math/scalar.ts";
import { toLocal, toWorld } from "../math/transform.ts";
import { vec3 } from "../math/vector.ts";
import { NOBODY } from "../protocol/event.ts";
import { BODY, FIRST_VERTEBRA, HEAD } from "../protocol/stage.ts";
import { ticksIn } from "../protocol/tick.ts";
import { eat, leavesAt, metresTo, nearestBranch } from "./forage.ts";
import { chance, isBlind, relative, thoughtsIn, until, type Mind, type Script } from "./mind.ts";
import { aim, holdStance, range, walkUpTo } from "./moves.ts";
import { chooseMark, IN_REACH, throwAt } from "./strike.ts";
import { caress } from "./tender.ts";
import { chooseTrick, restSeconds, useTongue, type Trick } from "./tricks.ts";

/** Shoulders to shoulders, in metres. */
const BODY_RANGE = 1.8;
const NECK_RANGE = 2.45;
const SAFE_RANGE = 3.1;
/** The other's wind-up from which a bot takes notice. */
const THREAT = 0.25;
/** It walks this many metres for a leaf, at most. */
const LEAF_TRIP = 5;

/** Plays `duel` and `brawl`. */
export function* fight(mind: Mind): Script {
  const { skill, me, other } = mind;
  const tender = chance(mind, skill.tenderness);
  const notBefore = { lick: 0, grip: 0 };
  for (;;) {
    if (skill.sporting) yield* comeRound(mind);
    const cheeky = chance(mind, skill.cheek);
    const trick = (): Trick | undefined => (cheeky ? chooseTrick(mind, notBefore) : undefined);
    yield* pause(mind, skill.pauseSeconds * nextBetween(mind.random, 0.4, 1.6));
    if (other.view.heldSeat === me.seat && chance(mind, skill.wariness * 2)) yield* tearFree(mind);
    else if (tender && other.view.caressing) yield* answerCaress(mind);
    else if (isTangled(mind)) yield* disengage(mind);
    else if (me.view.stamina < skill.reserve) yield* recover(mind);
    else {
      const chosen = trick() ?? (yield* attack(mind, trick));
      if (!chosen) continue;
      // After a try that failed it waits only a moment; after one that worked, for as long as the rules make it.
      const wait = (yield* useTongue(mind, chosen)) ? restSeconds(mind, chosen) : 1.5;
      notBefore[chosen] = mind.view.tick + ticksIn(wait);
      yield* attack(mind, () => undefined);
    }
  }
}

function isThreatened(mind: Mind): boolean {
  return !isBlind(mind) && mind.other.view.windUp > THREAT && range(mind) < SAFE_RANGE + 0.5;
}

/** How far to the right of its own shoulders, as the bot sees it, the other holds its head. In metres. */
function headAside(mind: Mind): number {
  const { skeleton } = mind.other;
  return relative(mind, skeleton[HEAD]!.position).x - relative(mind, skeleton[FIRST_VERTEBRA]!.position).x;
}

/** The aim that meets a wound-up neck: toward the side that it will come from. */
function guardSide(mind: Mind): number {
  return headAside(mind) < 0 ? -1 : 1;
}

/** Between attacks: keeps its stance, and may step out of the way of a wind-up. */
function* pause(mind: Mind, seconds: number): Script {
  const { me, skill, wish } = mind;
  const wary = chance(mind, skill.wariness);
  // A quick bot leaves its neck where the last swing ended, which is half of the next wind-up.
  const rest = seconds < 0.5 ? wish.aimX : nextBetween(mind.random, -0.25, 0.25);
  wish.tongue = "in";
  const alarmed = yield* until(seconds, () => {
    holdStance(mind, NECK_RANGE);
    aim(mind, rest, 0, 0.5);
    return wary && isThreatened(mind);
  });
  if (alarmed && (me.view.dizziness > 0.15 || chance(mind, 0.3))) yield* dodge(mind);
}

/** Steps back out of range and rears the neck, until the other's wind-up is spent. */
function* dodge(mind: Mind): Script {
  const step = (): void => {
    holdStance(mind, SAFE_RANGE + 0.3);
    aim(mind, 0, 0.7);
  };
  yield* until(1.6, () => (step(), mind.other.view.windUp < THREAT));
  yield* until(0.25, step);
}

/** Its neck is caught on the other's, or it is losing a lean. */
function isTangled({ me, other }: Mind): boolean {
  return me.view.leaning || (other.view.leaning && other.view.stamina > me.view.stamina + 0.1 && me.view.windUp < 0.4);
}

/** Unhooks its neck from the other's, unless it is winning the lean. */
function* disengage(mind: Mind): Script {
  const { me, other } = mind;
  yield* until(2, () => !me.view.leaning || me.view.stamina < other.view.stamina + 0.3);
  yield* until(0.6, () => {
    holdStance(mind, SAFE_RANGE);
    aim(mind, 0, 0.6);
  });
}

/** Goes and stands where the other can hit it, if there is room there. */
function* comeRound(mind: Mind): Script {
  const theirs = mind.other.skeleton[BODY]!;
  const isInFront = (): boolean => {
    const { x, z } = toLocal(vec3(), theirs, mind.me.skeleton[BODY]!.position);
    return z > 2.5 && Math.abs(x) < z * 0.45;
  };
  yield* until(5, () => {
    const spot = toWorld(vec3(), theirs, vec3(0, 0, 4.2));
    if (isInFront() || hypot(spot.x, spot.z) > mind.stage.arena.radius - 1) return true;
    aim(mind, 0, 0.4, 0.5);
    walkUpTo(mind, spot, 0);
    return false;
  });
}

function* tearFree(mind: Mind): Script {
  yield* until(1.5, () => {
    mind.wish.drive = -1;
    aim(mind, 0, 1);
    return mind.other.view.heldSeat !== mind.me.seat;
  });
}

/** Winds up, closes in, and throws when there is something to hit. Breaks off, and says so, for a chance at a trick. */
function* attack(mind: Mind, trick: () => Trick | undefined): Script<Trick | undefined> {
  const { skill, me, other, wish } = mind;
  const wary = chance(mind, skill.wariness);
  const cunning = chance(mind, skill.cunning);
  const bearing = chance(mind, 0.4) ? nextBetween(mind.random, -0.7, 0.7) : 0;
  const toBody = relative(mind, other.skeleton[BODY]!.position).x;
  const away = Math.abs(toBody) > 1.2 ? -toBody : Math.abs(wish.aimX) > 0.3 ? wish.aimX : -bearing;
  const side = away === 0 ? (chance(mind, 0.5) ? 1 : -1) : Math.sign(away);
  const wound = chance(mind, 0.1) ? { x: 0, y: 0.9 } : { x: side * 0.8, y: -0.25 };

  let mark = chooseMark(mind, wound);
  let patience = thoughtsIn(cunning ? 1.6 : 0);
  let chosen: Trick | undefined;
  const done = yield* until(4.5, () => {
    chosen = me.view.windUp < 0.4 ? trick() : undefined;
    if (chosen || (wary && other.view.heldSeat === me.seat)) return true;
    // What it sees of the other's wind-up is old news, so it allows for that.
    const theirs = isThreatened(mind) ? other.view.windUp + skill.reactionSeconds / mind.tuning.windUpSeconds : 0;
    const behind = wary && theirs > me.view.windUp;
    if (behind && me.view.windUp < 0.2) Object.assign(wound, { x: guardSide(mind) * 0.8, y: -0.25 });
    const sameSide = headAside(mind) * wound.x > 0.4;
    // An upright neck is best hit from afar, at the top of the swing's speed; otherwise it must get in to the body.
    const upright = Math.abs(headAside(mind)) < 0.8 && (me.view.windUp < 1 || mark.miss < IN_REACH);
    holdStance(mind, upright ? NECK_RANGE : BODY_RANGE, bearing);
    // A wind-up held across the whole arena would only tire it.
    if (range(mind) < SAFE_RANGE + 1.2) aim(mind, wound.x, wound.y);
    else aim(mind, 0, 0);
    // Off its guard and about to be hit, it throws what it has.
    const enough = wary && !sameSide && theirs > 0.7 ? 0.55 : skill.windUp;
    if (me.view.windUp < enough) return isTangled(mind);
    // Of two necks wound up on the same side, the first to throw is blocked.
    const guarded = sameSide && theirs > 0 && other.view.dizziness + other.view.blindness === 0;
    mark = chooseMark(mind, wound, cunning && guarded);
    return mark.miss < IN_REACH + skill.aimError && (!guarded || patience-- <= 0);
  });
  if (done && !chosen && !isTangled(mind) && me.view.windUp > 0) yield* throwAt(mind, wound, mark);
  return chosen;
}

/** Eats if there are leaves nearby, and otherwise backs off for breath. */
function* recover(mind: Mind): Script {
  const { me, skill } = mind;
  const branch = nearestBranch(mind, "low");
  if (skill.cheek > 0 && branch !== NOBODY && metresTo(mind, leavesAt(mind, branch)) < LEAF_TRIP) {
    const pressed = (): boolean => isThreatened(mind) && range(mind) < NECK_RANGE;
    return yield* eat(mind, branch, () => me.view.stamina > 0.75 || me.view.keepingAway || pressed(), 5);
  }
  yield* until(3, () => {
    holdStance(mind, SAFE_RANGE);
    aim(mind, isThreatened(mind) ? guardSide(mind) * 0.4 : 0, 0, 0.5);
    return me.view.stamina > skill.reserve + 0.2 || me.view.keepingAway;
  });
}

/** Stays tender for as long as the other does, and is not hit. */
function* answerCaress(mind: Mind): Script {
  const { me, other } = mind;
  const { poise } = me.view;
  const hurt = (): boolean => me.view.poise < poise - 0.01;
  while (yield* until(2.5, () => (caress(mind), other.view.caressing || hurt()))) {
    if (hurt()) break;
    yield;
  }
}
