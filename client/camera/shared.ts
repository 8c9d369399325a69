import { vec3 } from "../../shared/math/vector.ts";
import { COMPOSED, Framing, IN_SIGHT } from "./framing.ts";
import { broadside, includeEveryone, middleOf } from "./group.ts";
import { SUN_BEARING, type Shot } from "./shot.ts";
import { blendViewpoint, createViewpoint, easing, orient, setLens, standBack } from "./viewpoint.ts";

/** Slow, because everyone steers by this picture. */
const TURN_SECONDS = 2.5;
/** Not quite side on, so that a sideways swing still moves across the screen. */
const OBLIQUE = 0.45;
const LAG_SECONDS = 0.4;

/** Keeps every giraffe in view, without a cut. */
export function createSharedShot(): Shot {
  const goal = createViewpoint();
  const framing = new Framing();
  const middle = vec3();
  return {
    film(view, subjects, dtSeconds): void {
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
      framing.begin(goal, COMPOSED, subjects.clear);
      includeEveryone(framing, subjects);
      framing.finish();

      blendViewpoint(view, goal, easing(dtSeconds, LAG_SECONDS));
      framing.begin(view, IN_SIGHT, subjects.clear);
      includeEveryone(framing, subjects);
      framing.finish();
    },
  };
}
