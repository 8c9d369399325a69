import { nextBetween } from "../math/random.ts";
import { distance, vec3 } from "../math/vector.ts";
import { NOBODY } from "../protocol/event.ts";
import { mouth } from "../protocol/pose.ts";
import { BODY, FIRST_VERTEBRA, HEAD } from "../protocol/stage.ts";
import { eat, leavesAt, metresTo, nearestBranch } from "./forage.ts";
import { chance, isBlind, relative, until, type Mind, type Script } from "./mind.ts";
import { aim, bringMouthTo, holdStance, range } from "./moves.ts";
import { chooseMark, IN_REACH, throwAt } from "./strike.ts";
import { caress } from "./tender.ts";

/** Shoulders to shoulders, in metres. */
const STRIKING_RANGE = 1.8;
const SAFE_RANGE = 2.9;
/** The other's wind-up from which a bot takes notice. */
const THREAT = 0.35;
/** It walks this many metres for a leaf, at most. */
const LEAF_TRIP = 5;

/** Plays `duel` and `brawl`. */
export function* fight(mind: Mind): Script {
  const { skill, me, other } = mind;
  const tender = chance(mind, skill.tenderness);
  for (;;) {
    yield* pause(mind, skill.pauseSeconds * nextBetween(mind.random, 0.4, 1.6));
    if (tender && other.view.caressing) yield* answerCaress(mind);
    else if (me.view.stamina < skill.reserve) yield* recover(mind);
    else if (hasTongueOpening(mind) && chance(mind, skill.cheek)) yield* useTongue(mind);
    else yield* attack(mind);
  }
}

function isThreatened(mind: Mind): boolean {
  return !isBlind(mind) && mind.other.view.windUp > THREAT && range(mind) < SAFE_RANGE + 0.5;
}

/** The side, right (1) or left, on which the other's head is. A neck aimed that way blocks its swing. */
function threatSide(mind: Mind): number {
  return relative(mind, mind.other.skeleton[HEAD]!.position).x < 0 ? -1 : 1;
}

/** Between attacks: keeps its stance, and answers a wind-up if it is wary. */
function* pause(mind: Mind, seconds: number): Script {
  const wary = chance(mind, mind.skill.wariness);
  const sway = nextBetween(mind.random, -0.25, 0.25);
  mind.wish.tongue = "in";
  const alarmed = yield* until(seconds, () => {
    holdStance(mind, STRIKING_RANGE + 0.4);
    aim(mind, sway, 0, 0.5);
    return wary && isThreatened(mind);
  });
  if (alarmed && mind.me.view.dizziness > 0) yield* dodge(mind);
  else if (alarmed && chance(mind, 0.4)) yield* dodge(mind);
}

/** Steps back out of range and rears the neck, until the other's wind-up is spent. */
function* dodge(mind: Mind): Script {
  const step = (): void => {
    holdStance(mind, SAFE_RANGE + 0.3);
    aim(mind, 0, 0.7);
  };
  yield* until(2, () => (step(), mind.other.view.windUp < THREAT));
  yield* until(0.25, step);
}

function* attack(mind: Mind): Script {
  const { skill, me, other } = mind;
  const guarding = isThreatened(mind) && chance(mind, skill.wariness);
  const cunning = chance(mind, skill.cunning);
  const bearing = chance(mind, 0.45) ? nextBetween(mind.random, -0.9, 0.9) : 0;
  const body = relative(mind, other.skeleton[BODY]!.position);
  const aside = Math.abs(body.x) > 0.9 ? body.x : bearing;
  const side = guarding ? threatSide(mind) : aside !== 0 ? -Math.sign(aside) : chance(mind, 0.5) ? 1 : -1;
  const overhead = !guarding && chance(mind, 0.15);
  const wound = overhead ? { x: 0, y: 0.9 } : { x: side * 0.8, y: -0.3 };

  let mark = chooseMark(mind, wound);
  const ready = yield* until(4, () => {
    holdStance(mind, STRIKING_RANGE, guarding ? 0 : bearing);
    // A wind-up held all the way across the arena would only tire it.
    if (range(mind) < SAFE_RANGE + 1.2) aim(mind, wound.x, wound.y);
    else aim(mind, 0, 0);
    if (me.view.windUp < skill.windUp) return false;
    mark = chooseMark(mind, wound, cunning && isGuarded(mind, wound.x));
    return mark.miss < IN_REACH + skill.aimError;
  });
  if (ready) yield* throwAt(mind, wound, mark);
  else if (me.view.leaning) yield* until(0.7, () => holdStance(mind, SAFE_RANGE));
}

/** Whether the other's neck is in the path of a swing from this side. */
function isGuarded(mind: Mind, side: number): boolean {
  const head = relative(mind, mind.other.skeleton[HEAD]!.position);
  const shoulders = relative(mind, mind.other.skeleton[FIRST_VERTEBRA]!.position);
  return (head.x - shoulders.x) * side > 0.4;
}

function mouthToHead(mind: Mind): number {
  return distance(mouth(vec3(), mind.me.skeleton, mind.stage.rig), mind.other.skeleton[HEAD]!.position);
}

function hasTongueOpening(mind: Mind): boolean {
  const { view } = mind.other;
  return view.blindness === 0 && view.windUp < THREAT && mouthToHead(mind) < 1.8;
}

/** Goes for the eye, or for a hold. */
function* useTongue(mind: Mind): Script {
  const { me, other, wish } = mind;
  const tongue = chance(mind, 0.6) ? "lick" : "grip";
  const { licks } = me.view.tally;
  const caught = yield* until(1, () => {
    holdStance(mind, STRIKING_RANGE + 0.7);
    bringMouthTo(mind, other.skeleton[HEAD]!.position);
    if (mouthToHead(mind) < 1.2) wish.tongue = tongue;
    return me.view.heldSeat !== NOBODY || me.view.tally.licks > licks;
  });
  if (caught) yield* until(3, () => me.view.heldSeat === NOBODY);
  wish.tongue = "in";
  if (caught) yield* attack(mind);
}

/** Eats if there are leaves nearby, and otherwise backs off for breath. */
function* recover(mind: Mind): Script {
  const { me, skill } = mind;
  const branch = nearestBranch(mind, "low");
  if (branch !== NOBODY && metresTo(mind, leavesAt(mind, branch)) < LEAF_TRIP) {
    const pressed = (): boolean => isThreatened(mind) && range(mind) < STRIKING_RANGE + 0.4;
    return yield* eat(mind, branch, () => me.view.stamina > 0.75 || me.view.keepingAway || pressed(), 5);
  }
  yield* until(3, () => {
    holdStance(mind, SAFE_RANGE);
    aim(mind, isThreatened(mind) ? threatSide(mind) * 0.4 : 0, 0, 0.5);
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
