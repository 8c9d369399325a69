import type { UnratedReason } from "../../../shared/protocol/lobby.ts";
import { RATED_MATCHES_A_DAY } from "../../../shared/protocol/records.ts";

export const UNRATED: Readonly<Record<UnratedReason, string>> = {
  early: "Not rated: a fighter left before the first round began.",
  abandoned: "Not rated: nobody stayed to win it.",
  unfinished: "Not rated: the server cut this match short.",
  tuned: "Not rated: this server plays by rules of its own.",
  affection: "Affection moves no rating. It is counted apart.",
  idle: "Not rated: nobody struck a blow.",
  pairLimit: `Not rated: the same two giraffes get ${RATED_MATCHES_A_DAY} rated matches in 24 hours. A new rival counts.`,
  sameGuest: "Not rated: both giraffes were played from the same browser.",
};

export function signed(change: number): string {
  return change < 0 ? `−${-change}` : `+${change}`;
}
