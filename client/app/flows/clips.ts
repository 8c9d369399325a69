import { computed, effect, signal, type ReadonlySignal } from "@preact/signals";
import type { ServerInfo } from "../../../shared/protocol/api.ts";
import type { SettingsStore } from "../../settings/settings.ts";
import { download } from "../../download.ts";
import type { Engine } from "../display/engine.ts";
import type { Navigation } from "../model/navigation.ts";
import type { Presenter } from "../display/presenter.ts";
import type { LatestAnswer } from "../online/latest-answer.ts";
import { sharedLink } from "../platform/route.ts";
import { fileNameAt, saveFile } from "../platform/save-file.ts";
import type { Reloader } from "../online/outdated-page.ts";

const SIZES = { low: { width: 854, height: 480 }, other: { width: 1280, height: 720 } };

/** The clip that the `clip` screen shows. */
export interface ClipJob {
  /** Shows each picture as it is made. */
  readonly canvas: HTMLCanvasElement;
  readonly progress: ReadonlySignal<number>;
  /** Undefined while it is being made. */
  readonly outcome: ReadonlySignal<File | Error | undefined>;
}

export interface Clips {
  readonly job: ReadonlySignal<ClipJob | undefined>;
  /** Opens the `clip` screen, films around `tick` and saves the file. Leaving that screen cancels it. */
  save(replayFile: Blob, tick: number): void;
}

interface ClipParts extends Pick<Reloader, "diagnose"> {
  readonly settings: Pick<SettingsStore, "current">;
  readonly engine: ReadonlySignal<Engine | undefined>;
  readonly presenter: Pick<Presenter, "resting">;
  readonly navigation: Pick<Navigation, "screen" | "open">;
  readonly server: LatestAnswer<ServerInfo>;
}

export function createClips({ settings, engine, presenter, navigation, server, diagnose }: ClipParts): Clips {
  const job = signal<ClipJob | undefined>();
  const isOpen = computed(() => navigation.screen.value === "clip");
  let running: AbortController | undefined;
  effect(() => {
    if (isOpen.value) return;
    running?.abort();
    job.value = undefined;
  });
  effect(() => void (presenter.resting.value = job.value !== undefined && job.value.outcome.value === undefined));

  async function save(replayFile: Blob, tick: number): Promise<void> {
    const { signal: cancelled } = (running = new AbortController());
    const { quality } = engine.peek()!.scene.stats();
    const canvas = Object.assign(document.createElement("canvas"), SIZES[quality === "low" ? "low" : "other"]);
    const progress = signal(0);
    const outcome = signal<File | Error | undefined>();
    navigation.open("clip");
    job.value = { canvas, progress, outcome };
    try {
      const { makeClip } = await download(import("../../clip/make-clip.ts"));
      const picture = { quality, reducedMotion: false, blood: settings.current.peek().scene.blood };
      const onProgress = (share: number): void => void (progress.value = share);
      const video = await makeClip({ replayFile, tick, canvas, picture, site: siteName(), cancelled, onProgress });
      cancelled.throwIfAborted();
      const { type } = video;
      const file = new File([video], `${fileNameAt(Date.now())}.${type.split("/")[1]}`, { type });
      saveFile(file, file.name);
      outcome.value = file;
    } catch (error) {
      const found = await diagnose(error);
      outcome.value = found instanceof Error ? found : new Error(String(found));
    }
  }

  /** A clip travels further than a link, so it names only a server that anyone could open, and that has no password. */
  function siteName(): string {
    const info = server.current.peek();
    const { link, reach } = sharedLink({ page: "title" }, location.href, info?.site);
    const { host, pathname, protocol } = new URL(link);
    const isPublic = reach === "site" && protocol === "https:" && info?.passwordNeeded === false;
    return isPublic ? `${host}${pathname}`.replace(/\/(index\.html)?$/, "") : "";
  }

  return { job, save: (replayFile, tick) => void (isOpen.peek() || save(replayFile, tick)) };
}
