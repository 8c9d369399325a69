import { emit } from "../rules/events.ts";
import { finish, isTimeUp } from "../rules/phases.ts";
import type { Match, ModeRules } from "../types.ts";

/** Eat enough together before the clock runs out. Nothing grows back, and the low leaves alone are too few. */
export const browse: ModeRules = {
  name: "Browse",
  description: "Two friends against the clock: one pulls a branch down and the other eats.",
  invitation: "invites you to dine as a giraffe",
  seats: { min: 2, max: 2 },
  isContest: false,
  isForaging: true,
  botScript: "browse",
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
