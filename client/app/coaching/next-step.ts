import { BOT_IDS, EASIEST_BOT } from "../../../shared/bots/registry.ts";
import { botIdOf, type BotId, type Drill } from "../../../shared/protocol/setup.ts";
import { modeOf } from "../../../shared/sim/modes/modes.ts";
import type { Situation } from "../../situation.ts";
import type { Review } from "./mistakes.ts";

/** What the result screen offers besides a rematch. */
export type NextStep =
  | { readonly kind: "bot"; readonly bot: BotId }
  | { readonly kind: "person" }
  | { readonly kind: "practice"; readonly drill: Drill };

/** The practice drill for each mistake. The default is `stand`. */
const DRILL_FOR: Readonly<Partial<Record<Review["point"], Drill>>> = {
  blocked: "guard",
  unguarded: "swing",
  caughtOpen: "swing",
  knockedOut: "swing",
};

/** After a win over a bot, the next one. After a loss, practice; or the easier bot if the player won no round. */
export function nextStepOf({ setup, view }: Situation, seat: number, review: Review | undefined): NextStep | undefined {
  const { hasLessons, isContest } = modeOf(setup.mode);
  if (hasLessons) return { kind: "bot", bot: EASIEST_BOT };
  if (!isContest || setup.seats.length > 2) return undefined;
  const { won, roundsWon } = view.giraffes[seat]!;
  const rung = BOT_IDS.findIndex((id) => id === botIdOf(setup.seats[1 - seat]!));
  const bot = rung >= 0 && (won || roundsWon === 0) && BOT_IDS[won ? rung + 1 : rung - 1];
  if (bot) return { kind: "bot", bot };
  if (won) return rung < 0 ? undefined : { kind: "person" };
  return { kind: "practice", drill: (review && DRILL_FOR[review.point]) ?? "stand" };
}
