import { computed, effect, type ReadonlySignal } from "@preact/signals";
import type { Ticket } from "../../../shared/protocol/api.ts";
import type { Route } from "../../../shared/protocol/links.ts";
import type { EndCause } from "../../session/online/online-session.ts";
import { writeEntry } from "../../settings/history-entry.ts";
import type { TabNotes } from "../../settings/tab-notes.ts";
import { roomIn, type Activity, type PageState } from "../model/page.ts";
import type { OnlinePlay } from "../model/play.ts";
import { addressOf } from "../platform/route.ts";
import type { SeatStore } from "./seat-store.ts";

const REFRESH_MS = 30_000;
/** After these the server may still be keeping the seat. */
const INTERRUPTIONS: readonly EndCause[] = ["unreachable", "outdated", "misbehaved", "passwordNeeded", "wrongPassword"];

/**
 * Keeps the address and the stored seat in step with the page, so that a reload comes back to the same place. Returns
 * a function that does so for a ticket whose socket has yet to open.
 */
export function keepReloadPoint(
  page: ReadonlySignal<PageState>,
  seats: SeatStore,
  notes: Pick<TabNotes, "noteRoom">,
): (ticket: Ticket) => void {
  const activity = computed(() => page.value.activity);
  // A reload must come back to TV, and not to the room that it happens to show.
  const room = computed(() => (activity.value.kind === "tv" ? undefined : roomIn(activity.value)));
  const ticket = computed(() =>
    room.value?.current.value.status.kind === "ended" ? undefined : room.value?.current.value.ticket,
  );
  let entered: OnlinePlay | undefined;

  function remember(next: Ticket): void {
    if (activity.peek().kind === "tv") return;
    seats.hold(next);
    notes.noteRoom(next.matchId);
    showAddress({ page: next.seatToken ? "join" : "watch", id: next.matchId });
  }

  effect(() => {
    const route = routeOf(activity.value);
    if (entered && !ticket.value) seats.release(partingOf(entered));
    entered = ticket.value && room.value;
    if (ticket.value) remember(ticket.value);
    if (!route) return;
    seats.forgetInTab();
    showAddress(route);
  });
  setInterval(() => seats.save("held"), REFRESH_MS);
  addEventListener("pagehide", () => seats.save("away"));
  addEventListener("pageshow", ({ persisted }) => persisted && seats.save("held"));
  return remember;
}

/** Undefined in a room, and until an attempt has worked or been given up: a reload then tries again. */
function routeOf(activity: Activity): Route | undefined {
  if (activity.kind === "room" || activity.kind === "loading" || activity.kind === "failed") return undefined;
  const replay = activity.kind === "replay" ? activity.play : undefined;
  if (replay?.replayId) return { page: "replay", id: replay.replayId, seconds: replay.fromSeconds };
  return { page: activity.kind === "tv" ? "tv" : "title" };
}

function partingOf({ session: { status } }: OnlinePlay): "away" | "left" | "moved" {
  if (status.kind !== "ended") return "left";
  return status.cause === "replaced" ? "moved" : INTERRUPTIONS.includes(status.cause) ? "away" : "left";
}

function showAddress(route: Route): void {
  const address = addressOf(route, location.href);
  if (address !== location.href) writeEntry({ address });
}
