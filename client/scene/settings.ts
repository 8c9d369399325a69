import * as z from "zod/mini";

/** `auto` starts from a guess about the device and steps down while pictures come too slowly. */
const QUALITIES = ["auto", "low", "medium", "high"] as const;
export type Quality = (typeof QUALITIES)[number];

export const sceneSettingsSchema = z.object({
  quality: z.enum(QUALITIES),
  /** No shake, cuts, slow motion or swaying scenery. */
  reducedMotion: z.boolean(),
  blood: z.boolean(),
});

export type SceneSettings = z.infer<typeof sceneSettingsSchema>;

export const DEFAULT_SCENE_SETTINGS: SceneSettings = { quality: "auto", reducedMotion: false, blood: true };
