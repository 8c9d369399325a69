import { computed, effect, type ReadonlySignal } from "@preact/signals";
import type { ServerInfo, Ticket } from "../../../shared/protocol/api.ts";
import { PageError } from "../../page-error.ts";
import type { Api } from "../../session/api.ts";
import type { TabNotes } from "../../settings/tab-notes.ts";
import type { Navigation } from "../model/navigation.ts";
import { roomIn, shownIn } from "../model/page.ts";
import { latestNotice } from "../model/play.ts";
import { PAGE_BUILD } from "../platform/page-build.ts";
import { reloadPage } from "../platform/page-guards.ts";
import { routeOf } from "../platform/route.ts";
import type { LatestAnswer } from "./latest-answer.ts";
import { throughOutage } from "./through-outage.ts";

interface ReloaderParts {
  readonly api: Pick<Api, "server">;
  readonly server: LatestAnswer<ServerInfo>;
  readonly notes: Pick<TabNotes, "claimReload">;
  readonly navigation: Pick<Navigation, "page" | "attempt">;
  /** Whether the match on screen has finished, and its ending has been seen. */
  readonly over: ReadonlySignal<boolean>;
  readonly remember: (ticket: Ticket) => void;
}

/** Reloads a page whose build is not the server's, once for each build. A promise that it gives then never settles. */
export interface Reloader {
  /** Reloading before the socket opens, and not after, costs the fighter none of their pauses. */
  readonly beforeRejoining: (ticket: Ticket) => Promise<Ticket>;
  /** Gives the error to report. For a failed download it first asks the server, which may have other files by now. */
  readonly diagnose: (error: unknown) => Promise<unknown>;
}

export function reloadWhenOutdated({ api, server, notes, navigation, over, remember }: ReloaderParts): Reloader {
  const activity = computed(() => navigation.page.value.activity);
  const room = computed(() => roomIn(activity.value));
  const isInLocalMatch = computed(() => {
    const shown = shownIn(activity.value);
    // Swinging at a partner while waiting in a room is no match.
    return shown?.kind === "local" && !over.value && !(room.value && shown.drill);
  });
  const claimReload = (build: string | undefined): boolean =>
    !!PAGE_BUILD && !!build && build !== PAGE_BUILD && !isInLocalMatch.value && notes.claimReload(build);

  function reload(): Promise<never> {
    reloadPage();
    return new Promise(() => undefined);
  }

  const roomBuild = computed(() =>
    room.value?.current.value.status.kind === "connected" ? latestNotice(room.value, "welcome")?.build : undefined,
  );
  effect(() => (claimReload(roomBuild.value) ? reloadPage() : undefined));

  /** A browser remembers a failed import, so only a reload can fetch that part again. */
  async function isServerBack(): Promise<boolean> {
    const { page } = routeOf(location.href);
    const { kind } = activity.peek();
    if (kind !== "tv" && !(kind === "loading" && (page === "join" || page === "watch"))) return false;
    const attempt = navigation.attempt.peek();
    return (await throughOutage(() => api.server(), attempt).then(Boolean, () => false)) && !attempt.lifetime.aborted;
  }

  return {
    async beforeRejoining(ticket): Promise<Ticket> {
      const info = await server.refresh();
      // A session that has been closed rejoins only to leave.
      if (room.value?.current.value.ticket.matchId !== ticket.matchId || !claimReload(info?.build)) return ticket;
      remember(ticket);
      return reload();
    },
    async diagnose(error): Promise<unknown> {
      if (!(error instanceof PageError && error.code === "download")) return error;
      const info = await server.refresh();
      if (info ? claimReload(info.build) : await isServerBack()) return reload();
      return info ? new PageError("blockedPart", error.message, error.cause) : error;
    },
  };
}
