import { hypot } from "../math/scalar.ts";
import { FULL, type Intent } from "../protocol/intent.ts";
import { bendIndex, POSE_TONGUE_LENGTH, type Pose } from "../protocol/pose.ts";
import { BONES, FIRST_TONGUE_LINK, FIRST_VERTEBRA, HEAD, VERTEBRAE } from "../protocol/stage.ts";
import type { Tuning } from "./tuning.ts";

/**
 * Writes the pose that an intent asks for, leaving the root as it is. The motors chase this pose and the target
 * arrows draw it; it needs no physics engine.
 */
export function aimPose(out: Pose, intent: Readonly<Intent>, tuning: Tuning): Pose {
  for (let vertebra = 0; vertebra < VERTEBRAE; vertebra++) {
    const second = (intent.secondAimMask >> vertebra) & 1;
    const x = second ? intent.secondAimX : intent.aimX;
    const y = second ? intent.secondAimY : intent.aimY;
    // Clamp to the unit circle, so that diagonal keys reach no further than a stick.
    const share = bendShare(vertebra, tuning) / Math.max(FULL, hypot(x, y));
    const at = bendIndex(FIRST_VERTEBRA + vertebra);
    out[at] = -y * share * (y < 0 ? tuning.forwardBend : tuning.backBend);
    out[at + 1] = 0;
    out[at + 2] = -x * share * tuning.sideBend;
  }
  for (let bone = HEAD; bone < BONES; bone++) {
    const range = (bone < FIRST_TONGUE_LINK ? tuning.headTurn : tuning.tongueCurl) / FULL;
    const at = bendIndex(bone);
    out[at] = -intent.tongueY * range;
    out[at + 1] = intent.tongueX * range;
    out[at + 2] = 0;
  }
  out[POSE_TONGUE_LENGTH] = (intent.tongueReach / FULL) * tuning.tongueLength;
  return out;
}

/** A vertebra's bend relative to the mean. Low joints bend most, which throws the head wide instead of curling it. */
function bendShare(vertebra: number, tuning: Tuning): number {
  return 1 + tuning.baseBias * (1 - (2 * vertebra) / (VERTEBRAE - 1));
}

/** A neck aim in -1..1: right and up are positive. */
export interface Aim {
  x: number;
  y: number;
}

/** The single aim that comes nearest to a pose: the inverse of `aimPose`. */
export function aimOf(out: Aim, pose: Pose, tuning: Tuning): Aim {
  let bow = 0;
  let roll = 0;
  for (let bone = FIRST_VERTEBRA; bone < HEAD; bone++) {
    bow += pose[bendIndex(bone)]!;
    roll += pose[bendIndex(bone) + 2]!;
  }
  out.x = -roll / (VERTEBRAE * tuning.sideBend);
  out.y = -bow / (VERTEBRAE * (bow > 0 ? tuning.forwardBend : tuning.backBend));
  return out;
}
