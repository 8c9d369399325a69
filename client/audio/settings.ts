import * as z from "zod/mini";

const volume = z.number().check(z.gte(0), z.lte(1));

/** Volumes, each in 0..1. `master` scales the others; a `narrator` at 0 leaves only captions. */
export const audioSettingsSchema = z.object({ master: volume, effects: volume, ambience: volume, narrator: volume });

export type AudioSettings = z.infer<typeof audioSettingsSchema>;

export const DEFAULT_AUDIO_SETTINGS: AudioSettings = { master: 0.8, effects: 1, ambience: 0.7, narrator: 0.9 };
