/** What a bot makes of its rival's distance and neck. All that it sees is a reaction time old, and it allows for that. */
import { hypot } from "../math/scalar.ts";
import { toLocal, toWorld } from "../math/transform.ts";
import { addScaled, scale, vec3, type Vec3 } from "../math/vector.ts";
import { POSE_TONGUE_LENGTH } from "../protocol/pose.ts";
import { BODY, HEAD } from "../protocol/stage.ts";
import { aimOf, type Aim } from "../sim/aim.ts";
import { biteRange } from "../sim/bite-range.ts";
import { LOADED, OVERHEAD_METRES } from "../sim/rules/guard.ts";
import { DIZZY_SECONDS } from "../sim/rules/swing.ts";
import { relative, type Mind, type SeenGiraffe } from "./mind.ts";
import { postureAt } from "./reach.ts";

/** In seconds. */
const LONG_ENOUGH = 0.7;

/** How far the other will have moved in `seconds` from now, against the bot's own movement. */
export function driftIn({ me, other, skill }: Mind, seconds: number): Vec3 {
  const drift = scale(vec3(), other.velocity, skill.reactionSeconds + seconds);
  return addScaled(drift, drift, me.velocity, -seconds);
}

/** Body to body, in metres, `seconds` from now. */
export function distanceIn(mind: Mind, seconds: number): number {
  const theirs = mind.other.skeleton[BODY]!.position;
  const own = mind.me.skeleton[BODY]!.position;
  const drift = driftIn(mind, seconds);
  return hypot(theirs.x + drift.x - own.x, theirs.z + drift.z - own.z);
}

/** Body to body, in metres: beyond this no swing can land. */
export function safeDistance(mind: Mind): number {
  return biteRange(mind.tuning).far + 0.5;
}

/** The other's wind-up in `seconds` from now, if it goes on winding. */
export function windUpIn({ other, skill, tuning }: Mind, seconds: number): number {
  const { windUp, dizziness } = other.view;
  if (windUp === 0 || dizziness > 0) return windUp;
  return Math.min(1, windUp + (skill.reactionSeconds + seconds) / tuning.windUpSeconds);
}

/** A swing is stored or on its way, and near enough to matter. */
export function isThreatened(mind: Mind): boolean {
  const { swinging, windUp } = mind.other.view;
  return (swinging || windUp > 0) && distanceIn(mind, 0.5) < safeDistance(mind);
}

/** Whether the other has been known to grab, and could within the next second. */
export function couldGrab({ other: { view }, tuning }: Mind): boolean {
  return view.tally.holds > 0 && !view.exhausted && view.holdRest * tuning.holdRestSeconds < 1;
}

/** Whether the other's eye will be open to a lick in `seconds`. */
export function isEyeOpen(mind: Mind, seconds: number): boolean {
  return guardIn(mind, seconds) === 0 && (windUpIn(mind, seconds) < 1 || openSeconds(mind) > seconds);
}

/** Whether a swing that the other throws soon would reach it, even with its neck reared. */
export function isWithinReach(mind: Mind): boolean {
  return distanceIn(mind, 0.5) < biteRange(mind.tuning).far;
}

export function isTongueOut({ view }: SeenGiraffe): boolean {
  return view.pose[POSE_TONGUE_LENGTH]! > 0;
}

/** For how many more seconds the other cannot guard. */
export function openSeconds({ other: { view }, skill, tuning }: Mind): number {
  const winded = view.exhausted ? (tuning.tiredBelow - view.stamina) / (tuning.staminaRecovery * tuning.restBoost) : 0;
  return Math.max(view.dizziness * DIZZY_SECONDS, view.blindness * tuning.blindSeconds, winded) - skill.reactionSeconds;
}

/** Whether the other stays open for long enough to be worth a wind-up. */
export function isWideOpen(mind: Mind): boolean {
  return openSeconds(mind) > LONG_ENOUGH;
}

/** How far to the bot's right the other holds its head, in metres. */
export function headAside(mind: Mind): number {
  return relative(mind, mind.other.skeleton[HEAD]!.position).x;
}

/**
 * The side that the other will guard in `seconds`, or 0. A neck that is bent aside guards as soon as it is able to,
 * and no longer once it is half wound up.
 */
export function guardIn(mind: Mind, seconds: number): number {
  const { other, tuning } = mind;
  if (windUpIn(mind, seconds) >= LOADED || other.view.swinging || isTongueOut(other)) return 0;
  if (other.view.guard !== 0) return other.view.guard;
  const { x } = aimOf({ x: 0, y: 0 }, other.view.pose, tuning);
  const recovering = other.view.dizziness > 0 || other.view.blindness > 0 || other.view.exhausted;
  return recovering && openSeconds(mind) + tuning.guardSeconds < seconds && Math.abs(x) > tuning.blockAim
    ? Math.sign(x)
    : 0;
}

/** Whether a guard on this side of the other would stop a swing from this wind-up. */
export function wouldStop(mind: Mind, guard: number, wound: Aim): boolean {
  const { me, other } = mind;
  const head = toWorld(vec3(), me.skeleton[BODY]!, postureAt(mind.reach, wound.x, wound.y).skull);
  return guard !== 0 && guard * toLocal(head, other.skeleton[BODY]!, head).x > -1.5 * OVERHEAD_METRES;
}
