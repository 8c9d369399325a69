import { TICK_SECONDS } from "../../protocol/tick.ts";
import type { Giraffe, Match } from "../types.ts";
import { DIZZY_SECONDS } from "./swing.ts";

/** Advances every countdown and fading meter by one tick. */
export function runTimers(match: Match, { state, view }: Giraffe): void {
  if (state.spentTicks > 0) state.spentTicks--;
  if (state.groomTicks > 0) state.groomTicks--;
  if (state.bumpTicks > 0) state.bumpTicks--;
  if (state.holdTicks > 0) state.holdTicks--;
  if (state.blinkTicks > 0) state.blinkTicks--;
  if (state.chewTicks > 0) state.chewTicks--;
  view.dizziness = Math.max(0, view.dizziness - TICK_SECONDS / DIZZY_SECONDS);
  view.holdRest = Math.max(0, view.holdRest - TICK_SECONDS / match.tuning.holdRestSeconds);
  view.blindness = Math.max(0, view.blindness - TICK_SECONDS / match.tuning.blindSeconds);
}
