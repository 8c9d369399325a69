import { signal, type ReadonlySignal } from "@preact/signals";
import * as z from "zod/mini";
import { BOT_IDS, EASIEST_BOT } from "../../shared/bots/registry.ts";
import { isShortEnough } from "../../shared/protocol/names.ts";
import { audioSettingsSchema, DEFAULT_AUDIO_SETTINGS } from "../audio/settings.ts";
import { DEFAULT_INPUT_SETTINGS, inputSettingsSchema } from "../input/settings.ts";
import { DEFAULT_SCENE_SETTINGS, sceneSettingsSchema } from "../scene/settings.ts";
import type { StorageSlot } from "./storage-slot.ts";

/** In `localStorage`. */
export const SETTINGS_KEY = "necking.settings";

/** Raise it, and convert older values in `readSettings`, when a field changes its meaning. A new field needs neither. */
const VERSION = 1;

const settingsSchema = z.object({
  player: z.object({ name: z.string().check(z.refine(isShortEnough)), botLevel: z.enum(BOT_IDS) }),
  hud: z.object({
    captions: z.boolean(),
    callouts: z.boolean(),
    hints: z.boolean(),
    cheers: z.boolean(),
    instantReplays: z.boolean(),
    largeText: z.boolean(),
    netGraph: z.boolean(),
  }),
  scene: sceneSettingsSchema,
  audio: audioSettingsSchema,
  input: inputSettingsSchema,
});

export type Settings = z.infer<typeof settingsSchema>;

export function defaultSettings(prefersReducedMotion: boolean): Settings {
  return {
    player: { name: "", botLevel: EASIEST_BOT },
    hud: {
      captions: true,
      callouts: true,
      hints: true,
      cheers: true,
      instantReplays: true,
      largeText: false,
      netGraph: false,
    },
    scene: { ...DEFAULT_SCENE_SETTINGS, reducedMotion: prefersReducedMotion },
    audio: DEFAULT_AUDIO_SETTINGS,
    input: DEFAULT_INPUT_SETTINGS,
  };
}

export interface SettingsStore {
  /** A section keeps its identity until something in it changes. */
  readonly current: ReadonlySignal<Settings>;
  change<Section extends keyof Settings>(section: Section, changes: Partial<Settings[Section]>): void;
  /** Resets everything but the player's name and choice of bot. */
  reset(): void;
  /** Loads what another tab has stored. */
  reload(): void;
}

export function openSettings(slot: StorageSlot, defaults: Settings): SettingsStore {
  const current = signal(readSettings(slot.read(), defaults));

  function save(settings: Settings): void {
    current.value = settings;
    // Never overwrite a newer version's settings. Changes then last only as long as this page.
    if (versionOf(slot.read()) <= VERSION) slot.write({ version: VERSION, ...settings });
  }

  return {
    current,
    change: (section, changes) => save({ ...current.peek(), [section]: { ...current.peek()[section], ...changes } }),
    reset: () => save({ ...defaults, player: current.peek().player }),
    reload: () => void (current.value = readSettings(slot.read(), defaults)),
  };
}

/** Every stored value that is valid; the default for each one that is missing or damaged. */
function readSettings(stored: unknown, defaults: Settings): Settings {
  if (versionOf(stored) !== VERSION) return defaults;
  const settings = structuredClone(defaults);
  const salvage = (target: Record<string, unknown>, source: unknown): void => {
    if (!isRecord(source)) return;
    for (const [key, fallback] of Object.entries(target)) {
      target[key] = source[key];
      if (settingsSchema.safeParse(settings).success) continue;
      target[key] = fallback;
      if (isRecord(fallback)) salvage(fallback, source[key]);
    }
  };
  salvage(settings, stored);
  return settingsSchema.parse(settings);
}

function versionOf(stored: unknown): number {
  return isRecord(stored) && typeof stored.version === "number" ? stored.version : 0;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
