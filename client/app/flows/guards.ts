import { isUnderWay } from "../../../shared/protocol/view.ts";
import type { OnlineStatus } from "../../session/online/online-session.ts";
import type { Presenter } from "../display/presenter.ts";
import type { Navigation } from "../model/navigation.ts";
import { roomIn } from "../model/page.ts";
import { keepScreenAwake, warnBeforeClosing } from "../platform/page-guards.ts";

/** Keeps the browser from ending a match by accident. */
export function guardMatches(
  { page, screen }: Pick<Navigation, "page" | "screen">,
  { localSeats, readout }: Pick<Presenter, "localSeats" | "readout">,
): void {
  const room = (): OnlineStatus | undefined => roomIn(page.value.activity)?.current.value;
  // Closing would leave another person in the middle of a match.
  warnBeforeClosing(
    () => isFightingPerson(room()) || (localSeats.value.length > 1 && readout.value?.phase.value !== "finished"),
  );
  // A pad, or a match that is only watched, does not count as activity.
  keepScreenAwake(() => {
    if (page.value.activity.kind === "tv") return true;
    return room() ? room()!.status.kind !== "ended" : screen.value === "match";
  });
}

function isFightingPerson(online: OnlineStatus | undefined): boolean {
  if (!online || online.status.kind === "ended" || !isUnderWay(online.phase)) return false;
  const people = online.room.members.filter(({ kind, seat }) => kind === "human" && seat >= 0);
  return people.length > 1 && people.some(({ id }) => id === online.ticket.member);
}
