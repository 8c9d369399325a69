import { clamp, hypot, lerp, ramp } from "../math/scalar.ts";
import { atan2, wrapAngle } from "../math/trig.ts";
import { dot, length, subtract, vec3, type Vec3 } from "../math/vector.ts";
import { BODY, FIRST_VERTEBRA } from "../protocol/stage.ts";
import { EDGE_MARGIN } from "../sim/body.ts";
import { LEAST_WIND_UP } from "../sim/rules/swing.ts";
import { relative, type Mind } from "./mind.ts";
import { mouthAimFor } from "./reach.ts";
import { distanceIn } from "./reading.ts";

/** In metres: the room behind it at which it feels cornered, and free; and how near it then lets the other's chest come. */
const CORNERED = 0.8;
const FREE = 2.2;
const PRESSING_GAP = 0.6;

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

/** Faces the other giraffe's shoulders, and keeps it `metres` away, body to body. */
export function keepDistance(mind: Mind, metres: number): void {
  const error = face(mind, mind.other.skeleton[FIRST_VERTEBRA]!.position);
  mind.wish.drive = error < 1.1 ? clamp((distanceIn(mind, 0.1) - metres) * 3, -1, 1) : 0;
}

/** How far it could back away from the other before the edge, in metres. */
export function roomBehind({ me, other, stage }: Mind): number {
  const own = me.skeleton[BODY]!.position;
  const away = subtract(vec3(), own, other.skeleton[BODY]!.position);
  const along = dot(own, away) / length(away);
  const radius = stage.arena.radius - EDGE_MARGIN;
  return Math.sqrt(Math.max(0, along * along + radius * radius - dot(own, own))) - along;
}

/** Keeps a distance while there is room behind it. Near the edge it presses forward, to have a step back when it swings. */
export function holdGround(mind: Mind, metres: number): void {
  const pressing = mind.tuning.torsoLength + PRESSING_GAP;
  keepDistance(mind, lerp(pressing, metres, ramp(roomBehind(mind), CORNERED, FREE)));
}

/** Aims the whole neck, with the head straight. */
export function aim(mind: Mind, x: number, y: number, haste = 1): void {
  const over = Math.max(1, hypot(x, y));
  mind.wish.aimX = x / over;
  mind.wish.aimY = y / over;
  mind.wish.haste = haste;
  mind.wish.rear = mind.wish.headX = mind.wish.headY = 0;
}

/** One thought of letting a wind-up go without throwing it, which a flick of the tongue does. */
export function dropWindUp({ me, wish }: Mind): void {
  wish.tongue = me.view.windUp >= LEAST_WIND_UP / 2 ? "flick" : "in";
}

/** Brings the mouth as near as it goes to a point in the world, and returns how near that is. */
export function bringMouthTo(mind: Mind, point: Vec3, haste = 1): number {
  const { x, y, miss } = mouthAimFor(mind.reach, relative(mind, point));
  aim(mind, x, y, haste);
  return miss;
}
