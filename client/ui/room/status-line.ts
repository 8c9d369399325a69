import type { RoomVisit } from "../../app/room/visit.ts";
import { statusInCustom, statusInParty, statusInQueue, type StatusLineWords } from "./words.ts";

/** A component that calls this stays up to date. */
export function statusLineOf({ play, kind, readiness, online, ending }: RoomVisit): StatusLineWords {
  const status = play.current.value;
  if (ending.value) return { words: `${ending.value.title}.`, urgent: true };
  if (kind.value === "quick" && status.status.kind === "reconnecting") return { words: "Reconnecting…", urgent: false };
  if (kind.value === "party") return statusInParty(status);
  if (kind.value === "quick") return statusInQueue(status, readiness.stoodUp.value, online.value);
  return statusInCustom(status, play.session.frame()?.setup.seats.filter((seat) => seat === "human").length ?? 0);
}
