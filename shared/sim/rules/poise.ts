import { NOBODY } from "../../protocol/event.ts";
import type { Condition } from "../../protocol/giraffe-fields.ts";
import { applyCondition } from "../condition.ts";
import type { Giraffe, Match } from "../types.ts";
import { emit } from "./events.ts";
import { isStanding } from "./rivals.ts";
import { endSwing } from "./swing.ts";

/** The least poise in the tutorial and in practice, where nobody yields. */
const PRACTICE_POISE = 0.25;

/** Takes poise, and makes the giraffe yield when none is left. */
export function takePoise(match: Match, giraffe: Giraffe, poise: number, by?: Giraffe): void {
  if (!isStanding(giraffe)) return;
  const { view } = giraffe;
  view.poise = Math.max(match.rules.stakes === "real" ? 0 : PRACTICE_POISE, view.poise - poise);
  if (view.poise > 0) return;
  defeat(match, giraffe, "yielded");
  emit(match, "yield", giraffe, { target: by?.seat ?? NOBODY });
}

export function defeat(match: Match, giraffe: Giraffe, condition: Exclude<Condition, "standing">): void {
  giraffe.view.condition = condition;
  giraffe.view.poise = 0;
  cancelActions(giraffe);
  applyCondition(match, giraffe);
}

export function cancelActions(giraffe: Giraffe): void {
  const { view, state } = giraffe;
  endSwing(giraffe);
  state.lockTicks = state.slipTicks = state.caressTicks = state.groomTicks = 0;
  view.windUp = view.guard = 0;
  view.heldSeat = view.heldBranch = NOBODY;
  view.keepingAway = view.leaning = view.caressing = false;
}
