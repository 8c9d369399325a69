import { computed, type ReadonlySignal } from "@preact/signals";
import type { ListedMatch, Ticket } from "../../../shared/protocol/api.ts";
import type { Api } from "../../session/api.ts";
import type { OutageCause } from "../../session/online/reconnect.ts";
import type { CredentialStore } from "../../settings/credentials.ts";
import { openSeatList } from "../../settings/seat-list.ts";
import { openSeatMemory } from "../../settings/seat-memory.ts";
import { openStorageSlot } from "../../settings/storage-slot.ts";
import { openTabNotes } from "../../settings/tab-notes.ts";
import { tabStorage } from "../../settings/tab-storage.ts";
import type { Navigation } from "../model/navigation.ts";
import { outageWords } from "../model/outage-words.ts";
import type { Play } from "../model/play.ts";
import type { Presenter } from "../display/presenter.ts";
import type { ServerInfoCache } from "../online/server-info.ts";
import { createTicketClient, type SeatChoice, type TicketClient } from "../online/tickets.ts";
import { followUpgrades, type Upgrades } from "../online/outdated-page.ts";
import type { Viewing } from "../viewing.ts";
import { meetOtherTabs, openTabChannel } from "../online/other-tabs.ts";
import { keepScreenAwake, warnBeforeClosing } from "../platform/page-guards.ts";
import { createSeatKeeper } from "../online/seat-store.ts";
import { watchSeatOffer, type SeatOffer } from "../online/seat-offer.ts";
import { keepWhereabouts, rememberTicket } from "../online/reload-point.ts";

/** Gets this person into a seat, and keeps it theirs through a closed tab, a reload, an outage and an upgrade. */
export interface Seating {
  readonly tickets: TicketClient;
  /**
   * Call it once, after the page's link has been followed. `play` is the online room if the page is in one, and
   * otherwise whatever is shown. It gives the seat that the title offers.
   */
  watch(play: ReadonlySignal<Play | undefined>): ReadonlySignal<SeatOffer | undefined>;
}

interface SeatingParts {
  readonly api: Api;
  readonly server: ServerInfoCache;
  readonly credentials: CredentialStore;
  readonly presenter: Presenter;
  readonly navigation: Navigation;
  readonly viewing: Viewing;
  readonly playerName: () => string;
}

export function createSeating(parts: SeatingParts): Seating {
  const { api, server, credentials, presenter, navigation, viewing, playerName } = parts;
  const shared = `necking.seats ${api.serverUrl}`;
  const notes = openTabNotes(openStorageSlot(tabStorage, "necking.tab"));
  const seats = createSeatKeeper({
    memory: openSeatMemory(openStorageSlot(tabStorage, "necking.seat")),
    notes,
    list: openSeatList(openStorageSlot(() => localStorage, shared)),
    tabs: meetOtherTabs(openTabChannel(shared)),
  });
  function remember(ticket: Ticket): void {
    // A reload must come back to TV, and not to the match that it happens to show.
    if (!viewing.tv.peek()) rememberTicket(seats, ticket);
  }
  let upgrades: Upgrades | undefined;

  function showOutage(cause: OutageCause): void {
    const doubt = cause === "unanswered" ? " If this lasts, check your own connection." : "";
    navigation.loading.value = { label: `${outageWords(cause)}${doubt} Trying again`, share: 0.7 };
  }

  function ask(match: ListedMatch, cancelled: AbortSignal): Promise<SeatChoice> {
    cancelled.throwIfAborted();
    return new Promise<SeatChoice>((answer, reject) => {
      cancelled.addEventListener("abort", () => reject(cancelled.reason as Error));
      navigation.seatPrompt.value = { match, answer };
    }).finally(() => (navigation.seatPrompt.value = undefined));
  }

  return {
    tickets: createTicketClient({
      api,
      credentials,
      seats,
      playerName,
      ask,
      showOutage,
      // The player may have cancelled meanwhile.
      onEntering: (ticket) => navigation.loading.peek() && remember(ticket),
      beforeRejoining: async (ticket) => upgrades?.beforeRejoining(ticket),
    }),
    watch(play): ReadonlySignal<SeatOffer | undefined> {
      keepWhereabouts(play, navigation, viewing, seats);
      upgrades = followUpgrades({
        api,
        server,
        notes,
        presenter,
        navigation,
        viewing,
        play,
        rememberTicket: remember,
        showOutage,
      });
      warnBeforeClosing(play, presenter.readout);
      keepScreenAwake(play, navigation.screen, viewing.tv);
      return watchSeatOffer(
        seats,
        api,
        computed(() => navigation.screen.value === "title"),
      );
    },
  };
}
