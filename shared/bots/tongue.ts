/** What a fighting bot does with its tongue: it licks the eye of a rival who has no guard, and grabs one who has. */
import { rotate } from "../math/rotation.ts";
import { clamp } from "../math/scalar.ts";
import { toLocal, toWorld } from "../math/transform.ts";
import { addScaled, distance, length, subtract, vec3, type Vec3 } from "../math/vector.ts";
import { NOBODY } from "../protocol/event.ts";
import { mouth } from "../protocol/pose.ts";
import { FIRST_TONGUE_LINK, FIRST_VERTEBRA, HEAD } from "../protocol/stage.ts";
import { ticksIn } from "../protocol/tick.ts";
import { aimOf } from "../sim/aim.ts";
import { LEAST_WIND_UP } from "../sim/rules/swing.ts";
import { isUnready } from "./defence.ts";
import { until, type Mind, type Script } from "./mind.ts";
import { bringMouthTo, keepDistance } from "./moves.ts";
import { distanceIn, driftIn, isEyeOpen } from "./reading.ts";

const APPROACH_SECONDS = 1;
const FLICK_SECONDS = 0.35;
/** It stops its mouth this many metres short of the goal, so that its head does not knock the other's away. */
const STAND_OFF = 0.45;

/** Flicks at the other's eye. It gives up if the eye shuts first. */
export function* lick(mind: Mind): Script {
  const { me, other, experience } = mind;
  const eye = (): Vec3 => toWorld(vec3(), other.skeleton[HEAD]!, vec3(0, 0.14, 0.22));
  const { licks } = me.view.tally;
  const caught = yield* lunge(
    mind,
    "lick",
    eye,
    () => !isEyeOpen(mind, 0.15),
    () => me.view.tally.licks > licks,
  );
  experience.lickFromTick = mind.view.tick + ticksIn(caught ? mind.tuning.blinkSeconds : 0.7);
}

/** Grabs the nearest part of the other's neck, and hangs on. It gives up if the guard that it came for goes down. */
export function* grab(mind: Mind): Script {
  const { me, other } = mind;
  const nearest = (): Vec3 => {
    const lips = mouth(vec3(), me.skeleton, mind.stage.rig);
    const bones = other.skeleton.slice(FIRST_VERTEBRA + 2, HEAD + 1).map(({ position }) => position);
    return bones.reduce((best, next) => (distance(next, lips) < distance(best, lips) ? next : best));
  };
  const guarded = other.view.guard !== 0;
  const holding = (): boolean => me.view.heldSeat !== NOBODY;
  if (!(yield* lunge(mind, "grip", nearest, () => guarded && other.view.guard === 0, holding))) return;
  mind.wish.tongue = "grip";
  yield* until(mind.tuning.holdSeconds + 0.2, () => {
    reachFor(mind, nearest());
    return !holding();
  });
  mind.wish.tongue = "in";
}

/** Brings its mouth within reach of a goal, puts its tongue out, and tells whether that caught anything. */
function* lunge(
  mind: Mind,
  tongue: "lick" | "grip",
  goal: () => Vec3,
  tooLate: () => boolean,
  caught: () => boolean,
): Script<boolean> {
  const { me, wish, tuning } = mind;
  const reach = tuning.tongueLength + tuning.tongueStretch;
  const wound = aimOf({ x: 0, y: 0 }, me.view.pose, tuning);
  let near = false;
  yield* until(APPROACH_SECONDS, () => {
    if (tooLate() || isUnready(mind)) return true;
    const toGoal = reachFor(mind, goal());
    // Only a tongue that is out lets a wind-up go without throwing it.
    const wouldThrow = me.view.windUp >= LEAST_WIND_UP && wish.aimX * wound.x + wish.aimY * Math.max(0, wound.y) < 0;
    near = length(toGoal) < reach + 0.1 && toGoal.z > 0;
    wish.tongue = wouldThrow ? tongue : "in";
    return near;
  });
  wish.tongue = near ? tongue : "in";
  const done = near && (yield* until(FLICK_SECONDS, () => (reachFor(mind, goal()), caught())));
  if (!done || tongue === "lick") wish.tongue = "in";
  return done;
}

/** One thought of bringing neck, head and legs to bear on a point. Returns the way to it from the lips, in the head's frame. */
function reachFor(mind: Mind, seen: Vec3): Vec3 {
  const { me, wish, stage } = mind;
  const point = addScaled(vec3(), seen, driftIn(mind, 0.1), 1);
  const ahead = rotate(vec3(), me.skeleton[0]!.rotation, vec3(0, 0, 1));
  bringMouthTo(mind, addScaled(vec3(), point, ahead, -STAND_OFF));
  // A neck has its full reach whichever way it bends, so the legs must bring the point to that distance.
  const neck = distance(me.skeleton[FIRST_VERTEBRA]!.position, mouth(vec3(), me.skeleton, stage.rig));
  const short = distance(me.skeleton[FIRST_VERTEBRA]!.position, point) - neck - STAND_OFF;
  keepDistance(mind, distanceIn(mind, 0.1) - short);
  const way = subtract(vec3(), toLocal(vec3(), me.skeleton[HEAD]!, point), stage.rig.bones[FIRST_TONGUE_LINK]!.anchor);
  wish.headX = clamp(way.x, -1, 1);
  wish.headY = clamp(way.y, -1, 1);
  return way;
}
