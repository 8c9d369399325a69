import { invert, multiply, quat } from "../../../../shared/math/rotation.ts";
import { clamp, lerp, ramp } from "../../../../shared/math/scalar.ts";
import { toLocal } from "../../../../shared/math/transform.ts";
import { vec3, type Vec3 } from "../../../../shared/math/vector.ts";
import { HEAD } from "../../../../shared/protocol/stage.ts";
import type { Anatomy } from "../anatomy.ts";
import { ease, fromAngles, smoothRamp } from "../curves.ts";
import { EAR, EAR_TIP, EYE, JAW, LOWER_LID, onSide, OSSICONE, UPPER_LID, type Side } from "../joints.ts";
import type { Expression } from "./expression.ts";
import type { Mood } from "./mood.ts";
import type { Posture } from "./posture.ts";
import { Wobble } from "./wobble.ts";

const BLINK_SECONDS = 0.22;
/** How far an eye turns in its socket, in radians. */
const GAZE_ACROSS = 0.45;
const GAZE_UP = 0.3;

const turn = quat();
const undo = quat();
const seen = vec3();

/** Rises from 0 to 1 and falls again over `seconds`, once in each `period`. */
function pulse(clock: number, period: number, seconds: number): number {
  return Math.sin(Math.PI * ramp(clock % period, 0, seconds));
}

/** `tongueOut` is in 0..1. */
export function poseJaw(posture: Posture, expression: Expression, mood: Mood, tongueOut: number): void {
  // An idle giraffe chews the cud now and then.
  const cud = 0.45 * pulse(mood.clock + 5, 11, 3.5) * ramp(expression.jaw, 0.05, 0) * (1 - mood.sad);
  const chew = Math.max(ramp(mood.chewing, 0, 0.2), cud) * (1 - tongueOut);
  const pant = 0.05 * mood.tired * Math.sin(mood.clock * 13);
  const open = Math.max(expression.jaw + pant, 0.22 * tongueOut) + chew * 0.07 * (1 + Math.sin(mood.clock * 11));
  posture.attach(JAW, HEAD, fromAngles(turn, chew * 0.11 * Math.cos(mood.clock * 11), open, 0));
}

/** One side's eye, lids, ear and ossicone. */
export class FaceSide {
  readonly #side: Side;
  readonly #ear: Wobble;
  readonly #ossicone = new Wobble({ reach: 0.25, hertz: 6, damping: 0.12, limit: 0.35 });
  #across = 0;
  #up = 0;

  constructor(anatomy: Anatomy, side: Side) {
    this.#side = side;
    // Give the two ears different frequencies, so that they do not move in step.
    this.#ear = new Wobble({ reach: anatomy.earLength, hertz: 3.1 + 0.2 * side, damping: 0.16, limit: 0.95 });
  }

  poseEye(posture: Posture, expression: Expression, mood: Mood, watched: Vec3, seconds: number): void {
    const side = this.#side;
    const eye = posture.attach(onSide(EYE, side), HEAD);
    toLocal(seen, eye, watched);
    // Signs for love and dizziness are drawn on the eyeball, and read best face on.
    const attention = 1 - Math.max(mood.dizzy, ramp(mood.love, 0.7, 1));
    // An eye that cannot see the rival looks toward the nose.
    const bearing = side * Math.atan2(seen.x, seen.z);
    const across = side * clamp(bearing > 2.2 ? -1 : bearing, -GAZE_ACROSS, GAZE_ACROSS);
    const up = clamp(Math.atan2(seen.y, Math.sqrt(seen.x * seen.x + seen.z * seen.z)), -GAZE_UP, GAZE_UP);
    this.#across = ease(this.#across, across * attention, 16, seconds);
    this.#up = ease(this.#up, up * attention, 16, seconds);
    multiply(eye.rotation, eye.rotation, fromAngles(turn, this.#across, -this.#up, 0));

    const blink = Math.max(pulse(mood.clock, 3.7, BLINK_SECONDS), pulse(mood.clock + 1, 8.3, BLINK_SECONDS));
    const shut = smoothRamp(blink, 0, 0.85) * (1 - Math.max(mood.dizzy, mood.wince));
    const roll = side * expression.frown;
    this.#poseLid(posture, UPPER_LID, -lerp(expression.upperLid, -0.25, shut), roll);
    this.#poseLid(
      posture,
      LOWER_LID,
      lerp(expression.lowerLid, 0.2, shut),
      roll * lerp(0.3, 1, Math.max(shut, mood.blind)),
    );
  }

  poseEar(posture: Posture, expression: Expression, mood: Mood, seconds: number, cut: boolean): void {
    const side = this.#side;
    const flick = 0.5 * pulse(mood.clock + side, 5.9 + side, 0.18) * (1 - mood.out);
    const head = posture.joints[HEAD]!.rotation;
    const ear = posture.attach(onSide(EAR, side), HEAD);
    // Moods turn the ear about the head's axes.
    multiply(ear.rotation, invert(undo, head), ear.rotation);
    multiply(
      ear.rotation,
      fromAngles(turn, side * (expression.earsBack + flick), 0, -side * expression.earsDown * 0.8),
      ear.rotation,
    );
    multiply(ear.rotation, head, ear.rotation);
    this.#ear.follow(ear, seconds, cut);
    this.#ear.bend(ear.rotation, 0.75);
    const droop = fromAngles(turn, -side * 0.35 * expression.earsDown, 0, 0);
    this.#ear.bend(posture.attach(onSide(EAR_TIP, side), onSide(EAR, side), droop).rotation, 0.7);

    const ossicone = posture.attach(onSide(OSSICONE, side), HEAD);
    this.#ossicone.follow(ossicone, seconds, cut);
    this.#ossicone.bend(ossicone.rotation, 1);
  }

  #poseLid(posture: Posture, lid: number, pitch: number, roll: number): void {
    const { rotation } = posture.attach(onSide(lid, this.#side), HEAD, fromAngles(turn, 0, 0, roll));
    multiply(rotation, rotation, fromAngles(turn, 0, pitch, 0));
  }
}
