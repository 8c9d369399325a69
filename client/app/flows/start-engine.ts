import { computed, signal, type ReadonlySignal } from "@preact/signals";
import { openOutputEarly } from "../../audio/output.ts";
import { download } from "../../download.ts";
import type { Settings, SettingsStore } from "../../settings/settings.ts";
import type { Engine } from "../display/engine.ts";
import type { Presenter } from "../display/presenter.ts";
import { failureOf } from "../model/failure.ts";
import type { Navigation } from "../model/navigation.ts";
import type { Reloader } from "../online/outdated-page.ts";
import { asksLowQuality } from "../platform/route.ts";

export interface EngineStart {
  /** Undefined until it has loaded; the menus work without it. */
  readonly engine: ReadonlySignal<Engine | undefined>;
  readonly engineState: ReadonlySignal<"loading" | "ready" | "failed">;
  /** Rejects once it has failed, so that starting a match later reports that too. */
  readonly engineReady: () => Promise<Engine>;
}

interface EngineParts extends Pick<Reloader, "diagnose"> {
  readonly settings: Pick<SettingsStore, "current">;
  readonly presenter: Pick<Presenter, "open">;
  readonly navigation: Pick<Navigation, "page" | "content" | "send">;
}

/** Loads the engine, and starts the picture loop. */
export function startEngine(
  canvas: HTMLCanvasElement,
  { settings, presenter, navigation, diagnose }: EngineParts,
): EngineStart {
  const engine = signal<Engine | undefined>();
  const engineState = signal<"loading" | "ready" | "failed">("loading");
  let loading = loadEngine(canvas, settings.current).catch(async (error: unknown) =>
    Promise.reject(await diagnose(error)),
  );

  function fail(error: unknown): void {
    const failure = failureOf(error);
    loading = Promise.reject(error);
    loading.catch(() => failure.cause === "crashed" && reportError(error));
    engineState.value = "failed";
    navigation.send({ kind: "crash", failure });
  }
  loading.then((loaded) => {
    engine.value = loaded;
    engineState.value = "ready";
    presenter.open(loaded, navigation, fail);
    // A streaming program's browser never sees a gesture, and needs none.
    if (navigation.page.peek().clean) loaded.sound.startUnasked();
  }, fail);
  return { engine, engineState, engineReady: () => loading };
}

async function loadEngine(canvas: HTMLCanvasElement, settings: ReadonlySignal<Settings>): Promise<Engine> {
  const chosen = computed(() => settings.value.scene);
  const low = asksLowQuality(location.href);
  const scene = computed(() => (low ? ({ ...chosen.value, quality: "low" } as const) : chosen.value));
  const audio = computed(() => settings.value.audio);
  const loaded = new AbortController();
  openOutputEarly(() => audio.peek().master > 0, loaded.signal);
  // The engine meets any failure again, and reports it.
  import("../display/bake-ahead.ts").then(({ bakeAhead }) => bakeAhead(scene.value)).catch(() => undefined);
  const { createEngine } = await download(import("../display/engine.ts"));
  return createEngine(canvas, scene, audio).finally(() => loaded.abort());
}
