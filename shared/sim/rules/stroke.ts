/**
 * Outside a swing, a neck scores only in a stroke: just after its player has moved the aim outward. So a neck that
 * springs back, is knocked aside, or is carried into a rival by its legs scores nothing.
 */
import { hypot } from "../../math/scalar.ts";
import { ticksIn } from "../../protocol/tick.ts";
import type { Giraffe, Match } from "../types.ts";
import { isWrenched } from "./rivals.ts";

/** In full aims: a smaller movement is the tremble of a hand, and an aim nearer to the middle is a guard or a rest. */
const LEAST_MOVE = 0.25;
const LEAST_AIM = 0.5;
/** Long enough for a neck to catch up with its aim. */
const STROKE_TICKS = ticksIn(0.6);

export function updateStroke(match: Match, giraffe: Giraffe): void {
  const { state, aim } = giraffe;
  // An aim that a rule imposes is no movement of the player's, and nor is the return from it.
  if (state.slipTicks > 0 || isWrenched(match, giraffe)) return void (state.strokeTicks = 0);
  const x = aim.x - state.strokeAimX;
  const y = aim.y - state.strokeAimY;
  if (hypot(x, y) < LEAST_MOVE) return;
  const outward = hypot(aim.x, aim.y) > LEAST_AIM && x * aim.x + y * aim.y > 0;
  state.strokeTicks = outward && state.recoilTicks === 0 && state.spentTicks === 0 ? STROKE_TICKS : 0;
  state.strokeAimX = aim.x;
  state.strokeAimY = aim.y;
}
