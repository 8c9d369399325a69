import { addScaled, vec3 } from "../../shared/math/vector.ts";
import { Framing, type SafeArea } from "./framing.ts";
import { includeEveryone, middleOf } from "./group.ts";
import { SUN_BEARING, type Shot } from "./shot.ts";
import { orient, setLens, standBack } from "./viewpoint.ts";

const POSTER: SafeArea = { side: 0.96, top: 0.8, bottom: 0.92 };

/** Behind the menus: low, into the sun, drifting. On a wide screen the giraffes leave the left side to the menu. */
export function createBackdropShot(): Shot {
  const framing = new Framing();
  const middle = vec3();
  let seconds = 0;
  return {
    film(view, cast, dtSeconds): void {
      if (dtSeconds !== Infinity && !cast.calm) seconds += dtSeconds;
      const wide = view.aspect > 1.2;
      setLens(view, 0.32);
      orient(view, SUN_BEARING - (wide ? 0.16 : 0) + 0.07 * Math.sin(seconds / 9), -0.09);
      standBack(view, middleOf(middle, cast, 2.9), 11);
      if (wide) addScaled(view.position, view.position, view.right, -1.35 * view.aspect);
      framing.begin(view, POSTER);
      includeEveryone(framing, cast, 0);
      framing.finish();
    },
  };
}
