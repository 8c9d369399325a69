import { emit } from "../rules/events.ts";
import { finish, isTimeUp } from "../rules/phases.ts";
import type { Match, ModeRules } from "../types.ts";

/** Eat enough together before the clock runs out. Nothing grows back, and the low leaves alone are too few. */
export const browse: ModeRules = {
  stakes: "none",
  roundSeconds: (tuning) => tuning.browseSeconds,
  goal: (tuning) => tuning.browseGoal,
  judge(match: Match): void {
    const { view } = match;
    for (const event of match.events) if (event.kind === "pluck") view.progress += event.amount;
    if (view.progress >= view.goal) return finish(match, "harvest", match.giraffes);
    if (!isTimeUp(match)) return;
    emit(match, "timeUp");
    finish(match, "famine", []);
  },
};
