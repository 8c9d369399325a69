/** Plays `duel` and `brawl`: one exchange after another, and what a bot does between them. */
import { nextBetween } from "../math/random.ts";
import { hypot } from "../math/scalar.ts";
import { toLocal, toWorld } from "../math/transform.ts";
import { vec3 } from "../math/vector.ts";
import { BODY } from "../protocol/stage.ts";
import { biteRange } from "../sim/bite-range.ts";
import { answerCaress } from "./caress.ts";
import { getClear } from "./defence.ts";
import { canSnack, exchange } from "./exchange.ts";
import { chance, until, type Mind, type Script } from "./mind.ts";
import { aim, keepDistance, walkUpTo } from "./moves.ts";
import { isThreatened, isWideOpen, safeDistance } from "./reading.ts";

export function* fight(mind: Mind): Script {
  const { skill, other, experience } = mind;
  for (;;) {
    const began = mind.view.tick;
    if (skill.sporting) yield* comeRound(mind);
    yield* pause(mind, skill.pauseSeconds * nextBetween(mind.random, 0.4, 1.6));
    yield* getClear(mind);
    if (other.view.caressing && (experience.trusting ??= chance(mind, skill.tenderness))) yield* answerCaress(mind);
    else if (needsBreath(mind)) yield* recover(mind);
    else yield* exchange(mind);
    if (mind.view.tick === began) yield;
  }
}

function needsBreath(mind: Mind): boolean {
  return mind.me.view.stamina < mind.skill.reserve && !isThreatened(mind) && !isWideOpen(mind) && !canSnack(mind);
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
