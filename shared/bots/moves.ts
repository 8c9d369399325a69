import { clamp, hypot } from "../math/scalar.ts";
import { atan2, wrapAngle } from "../math/trig.ts";
import { distance, type Vec3 } from "../math/vector.ts";
import { BODY, FIRST_VERTEBRA } from "../protocol/stage.ts";
import { relative, type Mind } from "./mind.ts";
import { approachOf } from "./reach.ts";

/** Turns so that a point in the world lies at `bearing` radians to the right of dead ahead. Returns what is left. */
export function face(mind: Mind, point: Vec3, bearing = 0): number {
  const local = relative(mind, point);
  const error = wrapAngle(atan2(local.x, local.z) - bearing);
  mind.wish.turn = clamp(error * 3, -1, 1);
  return Math.abs(error);
}

/** Faces a point and walks until it is `metres` from the body's centre. Returns how far there is to go. */
export function walkUpTo(mind: Mind, point: Vec3, metres: number): number {
  const local = relative(mind, point);
  const error = face(mind, point);
  const gap = hypot(local.x, local.z) - metres;
  mind.wish.drive = error < 0.9 ? clamp(gap * 1.6, -1, 1) : 0;
  return Math.abs(gap) + error;
}

/** From the bot's shoulders to the nearer of the other giraffe's shoulders and middle, in metres. */
export function range(mind: Mind): number {
  const shoulders = mind.me.skeleton[FIRST_VERTEBRA]!.position;
  const middle = mind.other.skeleton[BODY]!.position;
  const toShoulders = distance(shoulders, mind.other.skeleton[FIRST_VERTEBRA]!.position);
  return Math.min(toShoulders, hypot(middle.x - shoulders.x, middle.z - shoulders.z));
}

/** Keeps the other giraffe at a range, and at a bearing once it is close. */
export function holdStance(mind: Mind, metres: number, bearing = 0): void {
  const gap = range(mind) - metres;
  const error = face(mind, mind.other.skeleton[BODY]!.position, gap > 1.5 ? bearing / 3 : bearing);
  mind.wish.drive = error < 1.1 ? clamp(gap * 2, -1, 1) : 0;
}

export function aim(mind: Mind, x: number, y: number, haste = 1): void {
  const over = Math.max(1, hypot(x, y));
  mind.wish.aimX = x / over;
  mind.wish.aimY = y / over;
  mind.wish.haste = haste;
}

/** Brings the mouth as near as it goes to a point in the world, and returns how near that is. */
export function bringMouthTo(mind: Mind, point: Vec3, haste = 1): number {
  const { x, y, miss } = approachOf(mind.mouthReach, relative(mind, point));
  aim(mind, x, y, haste);
  return miss;
}
