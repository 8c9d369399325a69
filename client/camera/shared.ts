import { vec3 } from "../../shared/math/vector.ts";
import { framing } from "./framing.ts";
import { broadside, includeEveryone, middleOf } from "./group.ts";
import { SUN_BEARING, type Shot } from "./shot.ts";
import { easing, orient, setLens, standBack, Viewpoint } from "./viewpoint.ts";

/** Slow, because everyone steers by this picture. */
const TURN_SECONDS = 2.5;
/** Not quite side on, so that a sideways swing still moves across the screen. */
const OBLIQUE = 0.45;
const LAG_SECONDS = 0.4;

/** Keeps every giraffe in view, without a cut. */
export function createSharedShot(): Shot {
  const goal = new Viewpoint();
  const middle = vec3();
  return (view, subjects, dtSeconds) => {
    const crowd = subjects.skeletons.length > 2;
    const upright = view.aspect < 1;
    middleOf(middle, subjects, 2.9);
    const from = dtSeconds === Infinity ? SUN_BEARING : goal.yaw;
    const turn =
      (broadside(middle, subjects, from - OBLIQUE) + OBLIQUE - from) *
      easing(dtSeconds, TURN_SECONDS * (crowd ? 3 : 1));
    goal.aspect = view.aspect;
    setLens(goal, 0.36);
    orient(goal, from + turn, (crowd ? 0.2 : 0.06) + (upright ? 0.1 : 0));
    standBack(goal, middle, 9);
    framing.follow(view, goal, easing(dtSeconds, LAG_SECONDS), subjects, includeEveryone);
  };
}
