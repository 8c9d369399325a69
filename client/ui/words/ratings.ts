import type { UnratedReason } from "../../../shared/protocol/lobby.ts";
import { RATED_MATCHES_A_DAY } from "../../../shared/protocol/records.ts";

const UNRATED: Readonly<Record<UnratedReason, string>> = {
  early: "Not rated: a fighter left before the first round began.",
  abandoned: "Not rated: nobody stayed to win it.",
  unfinished: "Not rated: the server cut this match short.",
  tuned: "Not rated: this server plays by rules of its own.",
  affection: "Affection moves no rating. It is counted apart.",
  pairLimit: `Not rated: the same two giraffes get ${RATED_MATCHES_A_DAY} rated matches in 24 hours. A new rival counts.`,
  sameGuest: "Not rated: both giraffes were played from the same browser.",
};

/** A newer server may give a reason that this page does not know. */
export function unratedSentence(reason: UnratedReason): string {
  return Object.hasOwn(UNRATED, reason) ? UNRATED[reason] : "This match is not rated.";
}

export function signed(change: number): string {
  return change < 0 ? `−${-change}` : `+${change}`;
}
