import { clamp } from "../math/scalar.ts";
import { distance } from "../math/vector.ts";
import { HEAD } from "../protocol/stage.ts";
import { relative, until, type Mind, type Script } from "./mind.ts";
import { aim, keepDistance } from "./moves.ts";
import { mouthAimFor } from "./reach.ts";

const CARESS_RANGE = 4.3;
const GROOMING_DISTANCE = 1.3;

/** One thought of a caress: a slow reach for the other's head, grooming once it is there. */
export function caress(mind: Mind): void {
  const head = mind.other.skeleton[HEAD]!.position;
  const { x, y } = mouthAimFor(mind.reach, relative(mind, head));
  keepDistance(mind, CARESS_RANGE);
  mind.wish.drive = mind.me.view.caressing ? 0 : mind.wish.drive / 2;
  mind.wish.turn /= 2;
  aim(mind, clamp(x * 0.8, -0.15, 0.15), clamp(y * 0.8, -0.45, -0.25), 0.4 / mind.skill.handSpeed);
  const near = distance(mind.me.skeleton[HEAD]!.position, head) < GROOMING_DISTANCE;
  // A tongue that comes out before the other is being tender too would flick it in the eye.
  mind.wish.tongue = near && mind.other.view.caressing ? "lick" : "in";
}

/** Stays tender for as long as the other does. Once it is hurt for its trust, it trusts no more in that match. */
export function* answerCaress(mind: Mind): Script {
  const { me, other, experience } = mind;
  const { poise } = me.view;
  const betrayed = (): boolean => me.view.poise < poise || me.view.blindness > 0 || other.view.windUp > 0;
  while ((yield* until(2.5, () => (caress(mind), other.view.caressing || betrayed()))) && !betrayed()) yield;
  experience.trusting = !betrayed();
  mind.wish.tongue = "in";
}
