import { nextBetween } from "../math/random.ts";
import { hypot } from "../math/scalar.ts";
import { toWorld } from "../math/transform.ts";
import { vec3 } from "../math/vector.ts";
import { BODY, FIRST_VERTEBRA, HEAD } from "../protocol/stage.ts";
import type { Aim } from "../sim/aim.ts";
import { relative, until, type Mind, type Script } from "./mind.ts";
import { aim } from "./moves.ts";
import { approachOf, type Approach } from "./reach.ts";

/** A mark further than this from the skull's path, in metres, would be missed. */
export const IN_REACH = 0.4;
/** How far past the mark a swing is aimed, so that it arrives at speed. */
const FOLLOW_THROUGH = 0.9;

/** The best place on the other giraffe to hit from a wind-up, as the aim that puts the skull there. */
export function chooseMark(mind: Mind, wound: Aim, spareNeck = false): Approach {
  const { other, tuning } = mind;
  const back = tuning.torsoHeight + tuning.torsoDepth * 0.3;
  const half = tuning.torsoLength / 2;
  const marks = [
    { bone: BODY, at: vec3(0, back + 0.2, half * 0.7), worth: 1 },
    { bone: BODY, at: vec3(0, back, 0), worth: 1 },
    { bone: BODY, at: vec3(0, back - 0.15, -half * 0.65), worth: tuning.rumpWorth },
    { bone: FIRST_VERTEBRA + 2, at: vec3(), worth: tuning.neckWorth },
    { bone: FIRST_VERTEBRA + 5, at: vec3(), worth: tuning.neckWorth },
    { bone: HEAD, at: vec3(0, 0, 0.15), worth: tuning.headWorth },
  ];
  let best: Approach = { x: 0, y: 0, miss: Infinity };
  let most = -Infinity;
  for (const { bone, at, worth } of marks) {
    const approach = approachOf(mind.skullReach, relative(mind, toWorld(at, other.skeleton[bone]!, at)));
    // A mark too near the wind-up is met before the head has any speed.
    const runUp = Math.min(1, hypot(approach.x - wound.x, approach.y - wound.y));
    const value = worth * runUp * (spareNeck && bone !== BODY ? 0.3 : 1) - Math.max(0, approach.miss - 0.25) * 2;
    if (value <= most) continue;
    most = value;
    best = approach;
  }
  return best;
}

/** Throws the neck from a wind-up through a mark, and follows through. */
export function* throwAt(mind: Mind, wound: Aim, mark: Aim): Script {
  const { aimError } = mind.skill;
  const x = mark.x + nextBetween(mind.random, -aimError, aimError);
  const y = mark.y + nextBetween(mind.random, -aimError, aimError);
  const past = FOLLOW_THROUGH / Math.max(0.1, hypot(x - wound.x, y - wound.y));
  const goal = { x: x + (x - wound.x) * past, y: y + (y - wound.y) * past };
  // A throw counts only once the aim has crossed the middle.
  if (Math.abs(wound.x) > 0.3) goal.x = -Math.sign(wound.x) * Math.max(0.35, Math.abs(goal.x));
  yield* until(0.65, () => aim(mind, goal.x, goal.y));
}
