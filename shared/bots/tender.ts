import { distance } from "../math/vector.ts";
import { HEAD } from "../protocol/stage.ts";
import { relative, type Mind } from "./mind.ts";
import { aim, holdStance } from "./moves.ts";
import { approachOf } from "./reach.ts";

const CARESS_RANGE = 2.7;
const GROOMING_DISTANCE = 1.3;

/** One thought of a caress: a slow reach for the other's head, grooming once it is there. */
export function caress(mind: Mind): void {
  const head = mind.other.skeleton[HEAD]!.position;
  const { x, y } = approachOf(mind.mouthReach, relative(mind, head));
  holdStance(mind, CARESS_RANGE);
  mind.wish.drive = mind.me.view.caressing ? 0 : mind.wish.drive / 2;
  mind.wish.turn /= 2;
  aim(mind, x * 0.8, Math.min(y * 0.8, -0.18), 0.4 / mind.skill.handSpeed);
  const near = distance(mind.me.skeleton[HEAD]!.position, head) < GROOMING_DISTANCE;
  // A tongue that comes out before the other is being tender too would flick it in the eye.
  mind.wish.tongue = near && mind.other.view.caressing ? "lick" : "in";
}
