import { nextBetween } from "../math/random.ts";
import { hypot } from "../math/scalar.ts";
import { toLocal, toWorld } from "../math/transform.ts";
import { vec3 } from "../math/vector.ts";
import { NOBODY } from "../protocol/event.ts";
import { BODY } from "../protocol/stage.ts";
import { ticksIn } from "../protocol/tick.ts";
import { attack } from "./attack.ts";
import { eat, leavesAt, metresTo, nearestBranch } from "./forage.ts";
import { chance, until, type Mind, type Script } from "./mind.ts";
import { aim, holdStance, range, walkUpTo } from "./moves.ts";
import { guardSide, isTangled, isThreatened, NECK_RANGE, SAFE_RANGE, THREAT } from "./reading.ts";
import { caress } from "./tender.ts";
import { chooseTrick, restSeconds, useTongue, type Trick } from "./tricks.ts";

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
