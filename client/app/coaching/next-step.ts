import { BOT_LEVELS, botLevelOf, type BotLevel, type Drill } from "../../../shared/protocol/setup.ts";
import type { Situation } from "../../situation.ts";
import type { Review } from "./mistakes.ts";

/** What the result screen offers besides a rematch. */
export type NextStep =
  | { readonly kind: "bot"; readonly level: BotLevel }
  | { readonly kind: "person" }
  | { readonly kind: "practice"; readonly drill: Drill };

/** The practice drill for each mistake. The default is `stand`. */
const DRILL_FOR: Readonly<Partial<Record<Review["point"], Drill>>> = {
  blocked: "guard",
  unguarded: "swing",
  caughtOpen: "swing",
  knockedOut: "swing",
};

/** After a win over a bot, the next level. After a loss, practice; or the easier bot if the player won no round. */
export function nextStepOf({ setup, view }: Situation, seat: number, review: Review | undefined): NextStep | undefined {
  if (setup.mode === "tutorial") return { kind: "bot", level: BOT_LEVELS[0] };
  if (setup.mode !== "duel") return undefined;
  const { won, roundsWon } = view.giraffes[seat]!;
  const rival = botLevelOf(setup.seats[1 - seat]!);
  const beside = (rungs: number): BotLevel | undefined => rival && BOT_LEVELS[BOT_LEVELS.indexOf(rival) + rungs];
  const level = won ? beside(1) : roundsWon === 0 ? beside(-1) : undefined;
  if (level) return { kind: "bot", level };
  if (won) return rival && { kind: "person" };
  return { kind: "practice", drill: (review && DRILL_FOR[review.point]) ?? "stand" };
}
