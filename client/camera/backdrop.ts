import { vec3 } from "../../shared/math/vector.ts";
import { framing, WHOLE_PICTURE } from "./framing.ts";
import { includeEveryone, middleOf } from "./group.ts";
import { SUN_BEARING, type SafeArea, type Shot } from "./shot.ts";
import { orient, setLens, standBack } from "./viewpoint.ts";

/** A menu takes one side of a wide screen and the bottom half of an upright one. */
const WIDE: SafeArea = { side: 0.97, top: 0.8, bottom: 0.9 };
const UPRIGHT: SafeArea = { side: 1, top: 0.4, bottom: 0.3 };

/**
 * Behind the menus: low, into the sun, drifting. On a wide screen the giraffes keep to `across`, from -1 at the left
 * edge to 1 at the right.
 */
export function createBackdropShot(across: number, metres = 13.5): Shot {
  const middle = vec3();
  let seconds = 0;
  return (view, subjects, dtSeconds) => {
    if (dtSeconds !== Infinity && !subjects.reducedMotion) seconds += dtSeconds;
    const wide = view.aspect > 1;
    const yaw = SUN_BEARING + 0.05 * Math.sin(seconds / 9);
    setLens(view, 0.3);
    orient(view, yaw, wide ? -0.1 : 0.02);
    standBack(view, middleOf(middle, subjects, 3), metres);
    if (wide) orient(view, yaw - Math.atan(across * view.slope * view.aspect), view.pitch);
    framing.fit(view, wide ? WIDE : UPRIGHT, subjects, includeEveryone, WHOLE_PICTURE);
  };
}
