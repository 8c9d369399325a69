import { TICK_SECONDS } from "../../protocol/tick.ts";
import { regrowLeaves } from "../rules/branches.ts";
import type { Match, ModeRules } from "../types.ts";

/** Poise a second. */
const RECOVERY = 0.08;

/** Seat 0 tries things on a partner that never tires, with no clock and no end. Its own stamina is as in a duel. */
export const practice: ModeRules = {
  name: "Practice",
  description: "A partner who never tires, and no clock.",
  invitation: "invites you to practise",
  seats: { min: 2, max: 2 },
  isContest: false,
  isEndless: true,
  partnerName: "Partner",
  botScript: "practise",
  stakes: "practice",
  roundSeconds: () => undefined,
  goal: () => 0,
  judge(match: Match): void {
    regrowLeaves(match);
    for (const { view } of match.giraffes) view.poise = Math.min(1, view.poise + RECOVERY * TICK_SECONDS);
    match.giraffes[1]!.view.stamina = 1;
  },
};
