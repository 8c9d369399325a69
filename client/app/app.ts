import { computed, effect, signal, type ReadonlySignal } from "@preact/signals";
import type { Route } from "../../shared/protocol/links.ts";
import { createControls, type Controls } from "../input/controls.ts";
import { prepareSpeech } from "../narrator/speech.ts";
import { createApi, type Api, type Passwords } from "../session/api.ts";
import { openCredentials, type CredentialStore } from "../settings/credentials.ts";
import { defaultSettings, openSettings, SETTINGS_KEY, type SettingsStore } from "../settings/settings.ts";
import { openStorageSlot } from "../settings/storage-slot.ts";
import { createClips, type Clips } from "./flows/clips.ts";
import { download } from "./platform/download.ts";
import type { Engine } from "./display/engine.ts";
import { createLauncher, type Launcher } from "./flows/launch.ts";
import { pauseLocalPlay } from "./flows/local.ts";
import { createNavigation, type Navigation } from "./model/navigation.ts";
import { createOwnProfile, type OwnProfile } from "./online/own-profile.ts";
import { asksLowQuality, linkTo } from "./platform/route.ts";
import { createPresenter, type Presenter } from "./display/presenter.ts";
import { reloadPage } from "./platform/page-guards.ts";
import type { SeatOffer } from "./online/seat-offer.ts";
import { createSeating } from "./seats/seating.ts";
import { createServerInfoCache, type ServerInfoCache } from "./online/server-info.ts";
import { troubleOfError } from "./model/failure.ts";
import { createViewing, type Viewing } from "./viewing.ts";

/** The page's state and commands, which the screens use. It renders nothing. */
export interface App {
  readonly settings: SettingsStore;
  readonly api: Api;
  readonly server: ServerInfoCache;
  readonly controls: Controls;
  readonly presenter: Presenter;
  readonly navigation: Navigation;
  readonly launcher: Launcher;
  readonly viewing: Viewing;
  readonly clips: Clips;
  /** On the title: a seat whose tab was closed. */
  readonly seatOffer: ReadonlySignal<SeatOffer | undefined>;
  readonly profile: OwnProfile;
  /** Undefined until it has loaded; the menus work without it. */
  readonly engine: ReadonlySignal<Engine | undefined>;
  readonly engineState: ReadonlySignal<"loading" | "ready" | "failed">;
}

export function startApp(canvas: HTMLCanvasElement, route: Route): App {
  const serverUrl = new URL(".", linkTo({ page: "title" }, location.href)).href;
  const defaults = defaultSettings(matchMedia("(prefers-reduced-motion: reduce)").matches);
  const settings = openSettings(
    openStorageSlot(() => localStorage, SETTINGS_KEY),
    defaults,
  );
  // Servers under different path prefixes share an origin, and so its storage.
  const credentials = openCredentials(openStorageSlot(() => localStorage, `necking.credentials ${serverUrl}`));
  const playerName = (): string => settings.current.peek().player.name.trim();

  const input = computed(() => settings.current.value.input);
  const controls = createControls(input.value);
  // Now and not with the engine: a spectator's only tap may come before that has loaded.
  prepareSpeech();
  const viewing = createViewing(location.href);
  const showsReplays = computed(() => {
    const { hud, scene } = settings.current.value;
    return hud.instantReplays && !scene.reducedMotion;
  });
  const presenter = createPresenter(controls, viewing, showsReplays);
  const navigation = createNavigation(presenter, viewing);
  const api = createApi(serverUrl, askingPasswords(credentials, navigation));
  const server = createServerInfoCache(api);
  void server.refresh();
  const seating = createSeating({ api, server, credentials, presenter, navigation, viewing, playerName });
  const { tickets } = seating;
  const profile = createOwnProfile(api, credentials, presenter.play);

  const engine = signal<Engine | undefined>();
  const engineState = signal<"loading" | "ready" | "failed">("loading");
  let loading = loadEngine(canvas, settings);
  const engineReady = (): Promise<Engine> => loading;
  const launcher = createLauncher({
    api,
    tickets,
    settings,
    controls,
    presenter,
    navigation,
    viewing,
    engineReady,
    playerName,
  });
  const clips = createClips({ settings, engine, presenter, navigation, server });

  function fail(error: unknown): void {
    const trouble = troubleOfError(error);
    // Keep the error, so that starting a match later reports it too.
    loading = Promise.reject(error);
    loading.catch(() => trouble.cause === "crashed" && reportError(error));
    engineState.value = "failed";
    navigation.trouble.value = { ...trouble, applyRemedy: reloadPage };
  }
  loading.then((loaded) => {
    engine.value = loaded;
    engineState.value = "ready";
    presenter.open(loaded, fail);
    // A streaming program's browser never sees a gesture, and needs none.
    if (viewing.clean.peek()) loaded.sound.startUnasked();
  }, fail);

  effect(() => controls.applySettings(input.value));
  effect(() => controls.setEnabled(navigation.screen.value === "match" && presenter.localSeats.value.length > 0));
  pauseLocalPlay(presenter, navigation, controls);
  addEventListener("storage", ({ key }) => key === SETTINGS_KEY && settings.reload());

  if ("id" in route) launcher.follow(route);
  else if (route.page === "tv") launcher.watchTv();
  const seatOffer = seating.watch(computed(() => launcher.visit.value?.play ?? presenter.play.value));
  return {
    settings,
    api,
    server,
    controls,
    presenter,
    navigation,
    launcher,
    viewing,
    clips,
    seatOffer,
    profile,
    engine,
    engineState,
  };
}

async function loadEngine(canvas: HTMLCanvasElement, { current }: SettingsStore): Promise<Engine> {
  const chosen = computed(() => current.value.scene);
  const low = asksLowQuality(location.href);
  const scene = computed(() => (low ? ({ ...chosen.value, quality: "low" } as const) : chosen.value));
  // The engine meets any failure again, and reports it.
  import("./display/bake-ahead.ts").then(({ bakeAhead }) => bakeAhead(scene.value)).catch(() => undefined);
  const { createEngine } = await download(import("./display/engine.ts"));
  const audio = computed(() => current.value.audio);
  return download(createEngine(canvas, scene, audio));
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
