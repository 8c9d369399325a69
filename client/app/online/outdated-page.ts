import { computed, effect, type ReadonlySignal } from "@preact/signals";
import type { Ticket } from "../../../shared/protocol/api.ts";
import type { Api } from "../../session/api.ts";
import type { OutageCause } from "../../session/online/reconnect.ts";
import type { TabNotes } from "../../settings/tab-notes.ts";
import { onMissingPart } from "../platform/download.ts";
import type { Navigation } from "../model/navigation.ts";
import { latestNotice, type Play } from "../model/play.ts";
import type { Presenter } from "../display/presenter.ts";
import { PAGE_BUILD } from "../platform/page-build.ts";
import { routeOf } from "../platform/route.ts";
import { reloadPage } from "../platform/page-guards.ts";
import type { ServerInfoCache } from "./server-info.ts";
import { throughOutage } from "./through-outage.ts";
import type { Viewing } from "../viewing.ts";

interface UpgradeParts {
  readonly api: Pick<Api, "server">;
  readonly server: ServerInfoCache;
  readonly notes: TabNotes;
  readonly presenter: Pick<Presenter, "play" | "readout" | "over">;
  readonly navigation: Pick<Navigation, "loading">;
  readonly viewing: Pick<Viewing, "tv">;
  /** The online room if the page is in one, even behind a warm-up, and otherwise whatever is shown. */
  readonly play: ReadonlySignal<Play | undefined>;
  readonly rememberTicket: (ticket: Ticket) => void;
  readonly showOutage: (cause: OutageCause) => void;
}

/** Reloads a page that the server has left behind, once for each build of the server. */
export interface Upgrades {
  /** Reloading before the socket opens, and not after, costs the fighter none of their pauses. */
  beforeRejoining(ticket: Ticket): Promise<void>;
}

/** What a step gives while the page unloads, so that nothing follows it. */
const UNLOADING = new Promise<never>(() => undefined);

export function followUpgrades(parts: UpgradeParts): Upgrades {
  const { api, server, notes, presenter, navigation, viewing, play } = parts;
  const isInLocalMatch = computed(() => {
    if (presenter.play.value?.kind !== "local" || presenter.over.value) return false;
    // Swinging at a partner while waiting in a room is no match.
    return !(play.value?.kind === "online" && presenter.readout.value?.setup.mode === "practice");
  });
  const claimReload = (build: string | undefined): boolean =>
    !!PAGE_BUILD && !!build && build !== PAGE_BUILD && !isInLocalMatch.value && notes.claimReload(build);

  const roomBuild = computed(() => {
    const current = play.value;
    const isConnected = current?.kind === "online" && current.link.value.status.kind === "connected";
    return isConnected ? latestNotice(current, "welcome")?.build : undefined;
  });
  effect(() => {
    if (claimReload(roomBuild.value)) reloadPage();
  });

  /** A browser remembers a failed import, so only a reload can fetch that part again. */
  async function waitForServer(): Promise<boolean> {
    const opening = new AbortController();
    const stop = effect(() => {
      if (!navigation.loading.value && !viewing.tv.value) opening.abort();
    });
    const answered = await throughOutage(() => api.server(), opening.signal, parts.showOutage).catch(() => undefined);
    stop();
    return answered !== undefined && !opening.signal.aborted;
  }

  onMissingPart(async () => {
    const info = await server.refresh();
    const { page } = routeOf(location.href);
    const isOpeningMatch =
      viewing.tv.value || ((page === "join" || page === "watch") && navigation.loading.value !== undefined);
    if (!(info ? claimReload(info.build) : isOpeningMatch && (await waitForServer()))) return info !== undefined;
    reloadPage();
    return UNLOADING;
  });

  return {
    async beforeRejoining(ticket): Promise<void> {
      const info = await server.refresh();
      // A session that has been closed rejoins only to leave.
      const isStaying = play.value?.kind === "online" && play.value.link.value.ticket.matchId === ticket.matchId;
      if (!isStaying || !claimReload(info?.build)) return;
      parts.rememberTicket(ticket);
      reloadPage();
      await UNLOADING;
    },
  };
}
