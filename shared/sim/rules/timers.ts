import { TICK_SECONDS } from "../../protocol/tick.ts";
import type { Giraffe, Match } from "../types.ts";
import { DIZZY_SECONDS } from "./swing.ts";

/** Advances every timer and fading meter by one tick. */
export function runTimers(match: Match, { state, view, intent }: Giraffe): void {
  if (state.spentTicks > 0) state.spentTicks--;
  if (state.strokeTicks > 0) state.strokeTicks--;
  if (state.recoilTicks > 0) state.recoilTicks--;
  if (state.groomTicks > 0) state.groomTicks--;
  if (state.bumpTicks > 0) state.bumpTicks--;
  if (state.holdTicks > 0) state.holdTicks--;
  if (state.blinkTicks > 0) state.blinkTicks--;
  if (state.chewTicks > 0) state.chewTicks--;
  state.tongueOutTicks = intent.tongueReach > 0 ? state.tongueOutTicks + 1 : 0;
  view.dizziness = Math.max(0, view.dizziness - TICK_SECONDS / DIZZY_SECONDS);
  view.holdRest = Math.max(0, view.holdRest - TICK_SECONDS / match.tuning.holdRestSeconds);
  view.blindness = Math.max(0, view.blindness - TICK_SECONDS / match.tuning.blindSeconds);
}
