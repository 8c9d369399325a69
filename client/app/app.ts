import { computed, effect, type ReadonlySignal } from "@preact/signals";
import type { ServerInfo } from "../../shared/protocol/api.ts";
import { asksClean, type Route } from "../../shared/protocol/links.ts";
import type { Profile } from "../../shared/protocol/records.ts";
import { createControls, type Controls } from "../input/controls.ts";
import { prepareSpeech } from "../narrator/speech.ts";
import { Api } from "../session/api.ts";
import { openCredentials } from "../settings/credentials.ts";
import { defaultSettings, openSettings, SETTINGS_KEY, type SettingsStore } from "../settings/settings.ts";
import { openStorageSlot, type StorageSlot } from "../settings/storage-slot.ts";
import { openTabNotes } from "../settings/tab-notes.ts";
import { tabStorage } from "../settings/tab-storage.ts";
import { createPresenter, type Presenter } from "./display/presenter.ts";
import { createClips, type Clips } from "./flows/clips.ts";
import { guardMatches } from "./flows/guards.ts";
import { launchPlans } from "./flows/launch.ts";
import { keepLocalName, pauseLocalPlay } from "./flows/local.ts";
import { startEngine, type EngineStart } from "./flows/start-engine.ts";
import { createNavigation, type Navigation } from "./model/navigation.ts";
import { firstPage } from "./model/update.ts";
import { keepLatestAnswer, type LatestAnswer } from "./online/latest-answer.ts";
import { meetOtherTabs, openTabChannel } from "./online/other-tabs.ts";
import { reloadWhenOutdated } from "./online/outdated-page.ts";
import { keepOwnProfile } from "./online/own-profile.ts";
import { askingPasswords } from "./online/passwords.ts";
import { keepReloadPoint } from "./online/reload-point.ts";
import { watchSeatOffer, type SeatOffer } from "./online/seat-offer.ts";
import { openSeatStore } from "./online/seat-store.ts";
import { createTicketClient } from "./online/tickets.ts";
import { watchWaiters, type Waiters } from "./online/waiters.ts";
import { linkTo } from "./platform/route.ts";
import type { RoomVisit } from "./room/visit.ts";

/** What the screens may use. It renders nothing. */
export interface App extends Pick<EngineStart, "engine" | "engineState"> {
  readonly settings: SettingsStore;
  readonly api: Api;
  readonly server: LatestAnswer<ServerInfo>;
  readonly controls: Controls;
  readonly presenter: Omit<Presenter, "show" | "open">;
  readonly navigation: Navigation;
  /** The online room that the page is in. It stays while a warm-up is shown in its place. */
  readonly visit: ReadonlySignal<RoomVisit | undefined>;
  readonly clips: Clips;
  /** On the title: a seat whose tab was closed. */
  readonly seatOffer: ReadonlySignal<SeatOffer | undefined>;
  /** On the title, and on the result of a local match. */
  readonly waiters: Waiters;
  readonly profile: LatestAnswer<Profile>;
}

export function startApp(canvas: HTMLCanvasElement, route: Route): App {
  const serverUrl = new URL(".", linkTo({ page: "title" }, location.href)).href;
  const inBrowser = (key: string): StorageSlot => openStorageSlot(() => localStorage, key);
  const defaults = defaultSettings(matchMedia("(prefers-reduced-motion: reduce)").matches);
  const settings = openSettings(inBrowser(SETTINGS_KEY), defaults);
  // Servers under different path prefixes share an origin, and so its storage.
  const credentials = openCredentials(inBrowser(`necking.credentials ${serverUrl}`));
  const seatsKey = `necking.seats ${serverUrl}`;
  const otherTabs = meetOtherTabs(openTabChannel(seatsKey));
  const seats = openSeatStore(inBrowser(seatsKey), openStorageSlot(tabStorage, "necking.seat"), otherTabs);
  const notes = openTabNotes(openStorageSlot(tabStorage, "necking.tab"));
  const playerName = (): string => settings.current.peek().player.name.trim();
  addEventListener("storage", ({ key }) => key === SETTINGS_KEY && settings.reload());

  const input = computed(() => settings.current.value.input);
  const controls = createControls(input.value);
  // Now and not with the engine: a spectator's only tap may come before that has loaded.
  prepareSpeech();
  const showsReplays = computed(
    () => settings.current.value.hud.instantReplays && !settings.current.value.scene.reducedMotion,
  );
  const presenter = createPresenter(controls, showsReplays);
  const isClean = asksClean(new URL(location.href).searchParams) && route.page !== "title";
  const navigation = createNavigation(firstPage(isClean), presenter);
  // Before the address is kept in step with the page, which would otherwise begin at the title.
  if (route.page === "replay") navigation.start({ kind: "replay", source: route.id, seconds: route.seconds });
  else if ("id" in route) navigation.start({ kind: route.page, id: route.id });
  else if (route.page === "tv") navigation.start({ kind: "tv" });

  const api = new Api(serverUrl, askingPasswords(credentials, navigation.attempt), credentials);
  const server = keepLatestAnswer(() => api.server());
  void server.refresh();
  const tickets = createTicketClient({ api, seats, notes, playerName });
  const remember = keepReloadPoint(navigation.page, seats, notes);
  const reloader = reloadWhenOutdated({ api, server, notes, navigation, over: presenter.over, remember });
  // Each part declares the few of these that it needs.
  const basics = { settings, api, server, controls, presenter, navigation, diagnose: reloader.diagnose };
  const parts = { ...basics, ...startEngine(canvas, basics) };
  const visit = launchPlans({ ...parts, tickets, notes, reloader, intents: controls.intents, remember, playerName });

  effect(() => controls.applySettings(input.value));
  effect(() => controls.setEnabled(navigation.screen.value === "match" && presenter.localSeats.value.length > 0));
  presenter.play.subscribe((play) => controls.assign(play?.kind === "local" ? play.controllerIds : undefined));
  pauseLocalPlay(presenter, navigation, controls);
  keepLocalName(presenter, settings);
  guardMatches(navigation, presenter);
  const clips = createClips(parts);
  const seatOffer = watchSeatOffer(seats, api, () => navigation.screen.value === "title");
  const waiters = watchWaiters({ api, seats, credentials, server: server.current }, () => {
    const screen = navigation.screen.value;
    return screen === "title" || (screen === "result" && navigation.page.value.activity.kind === "local");
  });
  const profile = keepOwnProfile(api, credentials, presenter.play);
  return { ...parts, visit, clips, seatOffer, waiters, profile };
}
