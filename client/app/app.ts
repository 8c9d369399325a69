import { computed, effect, signal, type ReadonlySignal } from "@preact/signals";
import { createControls, type Controls } from "../input/controls.ts";
import { createApi, type Api, type Passwords } from "../session/api.ts";
import { openCredentials, type CredentialStore } from "../settings/credentials.ts";
import { openSeatMemory, type SeatMemory } from "../settings/seat-memory.ts";
import { defaultSettings, openSettings, type SettingsStore } from "../settings/settings.ts";
import { openShelf } from "../settings/shelf.ts";
import { download } from "./download.ts";
import type { Engine } from "./engine.ts";
import { createLauncher, type Launcher } from "./launcher.ts";
import { createNavigation, type Navigation } from "./navigation.ts";
import type { Play } from "./play.ts";
import { addressOf, asksLowQuality, linkTo, type Route } from "./route.ts";
import { createTheatre, type Theatre } from "./theatre.ts";
import { createTicketOffice } from "./tickets.ts";
import { troubleOfError } from "./trouble.ts";

const SETTINGS_KEY = "necking.settings";

/** The page without its looks: all that the screens read and command. */
export interface App {
  readonly settings: SettingsStore;
  readonly api: Api;
  readonly controls: Controls;
  readonly theatre: Theatre;
  readonly navigation: Navigation;
  readonly launcher: Launcher;
  /** The menus work without it. */
  readonly engine: ReadonlySignal<Engine | undefined>;
  readonly engineState: ReadonlySignal<"loading" | "ready" | "failed">;
}

export function startApp(canvas: HTMLCanvasElement, route: Route): App {
  const serverUrl = new URL(".", linkTo({ page: "title" }, location.href)).href;
  const defaults = defaultSettings(matchMedia("(prefers-reduced-motion: reduce)").matches);
  const settings = openSettings(
    openShelf(() => localStorage, SETTINGS_KEY),
    defaults,
  );
  // Servers under different path prefixes share an origin, and so its storage.
  const credentials = openCredentials(openShelf(() => localStorage, `necking.credentials ${serverUrl}`));
  const seats = openSeatMemory(openShelf(() => sessionStorage, "necking.seat"));
  const playerName = (): string => settings.current.peek().player.name.trim();

  const input = computed(() => settings.current.value.input);
  const controls = createControls(input.value);
  const theatre = createTheatre(controls);
  const navigation = createNavigation(theatre);
  const api = createApi(serverUrl, askingPasswords(credentials, navigation));
  const tickets = createTicketOffice(api, credentials, seats, playerName);

  const engine = signal<Engine | undefined>();
  const engineState = signal<"loading" | "ready" | "failed">("loading");
  const engineReady = loadEngine(canvas, settings);
  const launcher = createLauncher({ api, tickets, controls, theatre, navigation, engineReady, playerName });

  function fail(error: unknown): void {
    const trouble = troubleOfError(error);
    if (trouble.cause === "crashed") reportError(error);
    engineState.value = "failed";
    navigation.setback.value = { ...trouble, applyRemedy: () => location.reload() };
  }
  engineReady.then((loaded) => {
    engine.value = loaded;
    engineState.value = "ready";
    theatre.open(loaded, fail);
  }, fail);

  effect(() => controls.applySettings(input.value));
  effect(() => controls.setEnabled(navigation.screen.value === "match" && theatre.localSeats.value.length > 0));
  effect(() => {
    const play = theatre.play.value;
    if (play?.kind === "local") play.session.paused = !["match", "result", "loading"].includes(navigation.screen.value);
  });
  addEventListener("storage", ({ key }) => key === SETTINGS_KEY && settings.reload());
  document.addEventListener("visibilitychange", () => {
    const playing = theatre.play.value?.kind === "local" && navigation.screen.value === "match";
    if (playing && document.visibilityState === "hidden") navigation.open("pause");
  });

  if ("id" in route) launcher.follow(route);
  surviveReloads(theatre, navigation, seats);
  return { settings, api, controls, theatre, navigation, launcher, engine, engineState };
}

async function loadEngine(canvas: HTMLCanvasElement, { current }: SettingsStore): Promise<Engine> {
  const { createEngine } = await download(import("./engine.ts"));
  const chosen = computed(() => current.value.scene);
  const low = asksLowQuality(location.href);
  const scene = computed(() => (low ? ({ ...chosen.value, quality: "low" } as const) : chosen.value));
  return createEngine(
    canvas,
    scene,
    computed(() => current.value.audio),
  );
}

function askingPasswords(credentials: CredentialStore, navigation: Navigation): Passwords {
  let asking: Promise<boolean> | undefined;
  return {
    current: () => credentials.read().password,
    ask: (lastWasWrong) =>
      (asking ??= new Promise((resolve) => {
        navigation.passwordPrompt.value = {
          lastWasWrong,
          answer(password): void {
            if (password === undefined) navigation.clear();
            else credentials.change({ password });
            asking = navigation.passwordPrompt.value = undefined;
            resolve(password !== undefined);
          },
        };
      })),
  };
}

/** Keeps the address and the remembered seat in step with the play. A failed attempt leaves both for another try. */
function surviveReloads(theatre: Theatre, navigation: Navigation, seats: SeatMemory): void {
  const settled = computed(() => !navigation.loading.value && !navigation.setback.value);
  const ticket = computed(() =>
    theatre.play.value?.kind === "online" ? theatre.play.value.link.value.ticket : undefined,
  );
  effect(() => {
    if (!settled.value) return;
    seats.keep(ticket.value);
    history.replaceState(null, "", addressOf(routeTo(theatre.play.value), location.href));
  });
  addEventListener("pagehide", () => seats.markInUse(false));
  addEventListener("pageshow", ({ persisted }) => persisted && seats.markInUse(true));
}

function routeTo(play: Play | undefined): Route {
  if (play?.kind === "replay" && play.replayId) return { page: "replay", id: play.replayId };
  if (play?.kind !== "online") return { page: "title" };
  const { matchId, seatToken } = play.session.ticket;
  return { page: seatToken ? "join" : "watch", id: matchId };
}
