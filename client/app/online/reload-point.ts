import { computed, effect, untracked, type ReadonlySignal } from "@preact/signals";
import type { Ticket } from "../../../shared/protocol/api.ts";
import type { Route } from "../../../shared/protocol/links.ts";
import type { EndCause, OnlineSession } from "../../session/online/online-session.ts";
import { writeEntry } from "../../settings/history-entry.ts";
import type { Navigation } from "../model/navigation.ts";
import type { Play } from "../model/play.ts";
import { addressOf } from "../platform/route.ts";
import type { Viewing } from "../viewing.ts";
import type { SeatKeeper } from "./seat-store.ts";

const REFRESH_MS = 30_000;
/** After these the server may still be keeping the seat. */
const INTERRUPTIONS: readonly EndCause[] = ["unreachable", "outdated", "misbehaved", "passwordNeeded", "wrongPassword"];

/** Makes a reload come back to the ticket's seat, or its place in the audience. */
export function rememberTicket(keeper: SeatKeeper, ticket: Ticket): void {
  keeper.hold(ticket);
  showAddress({ page: ticket.seatToken ? "join" : "watch", id: ticket.matchId });
}

/** Keeps the URL and the stored seat in step with the current match. A failed attempt leaves both, for a retry. */
export function keepWhereabouts(
  play: ReadonlySignal<Play | undefined>,
  { loading, trouble }: Pick<Navigation, "loading" | "trouble">,
  { tv }: Pick<Viewing, "tv">,
  keeper: SeatKeeper,
): void {
  const settled = computed(() => !loading.value && !trouble.value);
  const online = computed(() => (play.value?.kind === "online" && !tv.value ? play.value : undefined));
  const ticket = computed(() => {
    const link = online.value?.link.value;
    return link?.status.kind === "ended" ? undefined : link?.ticket;
  });
  let session: OnlineSession | undefined;

  effect(() => {
    const current = ticket.value;
    if (!current && session) keeper.release(partingOf(session));
    session = current && untracked(() => online.value?.session);
    if (current) rememberTicket(keeper, current);
  });
  effect(() => {
    if (!settled.value || online.value) return;
    // A ticket that never led into its room.
    keeper.release("away");
    keeper.forgetInTab();
    const replay = play.value?.kind === "replay" ? play.value : undefined;
    if (tv.value) showAddress({ page: "tv" });
    else
      showAddress(
        replay?.replayId ? { page: "replay", id: replay.replayId, seconds: replay.fromSeconds } : { page: "title" },
      );
  });
  setInterval(() => keeper.refresh(), REFRESH_MS);
  addEventListener("pagehide", () => keeper.setLoaded(false));
  addEventListener("pageshow", ({ persisted }) => persisted && keeper.setLoaded(true));
}

function partingOf({ status }: OnlineSession): "away" | "left" | "moved" {
  if (status.kind !== "ended") return "left";
  return status.cause === "replaced" ? "moved" : INTERRUPTIONS.includes(status.cause) ? "away" : "left";
}

function showAddress(route: Route): void {
  const address = addressOf(route, location.href);
  if (address !== location.href) writeEntry({ address });
}
