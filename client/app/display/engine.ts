import { effect, type ReadonlySignal } from "@preact/signals";
import type { AudioSettings } from "../../audio/settings.ts";
import { Sound } from "../../audio/sound.ts";
import { createNarrator, type Narrator } from "../../narrator/narrator.ts";
import { nextTask } from "../../next-task.ts";
import { startAttract } from "../../scene/attract.ts";
import { createGameScene, type GameScene } from "../../scene/game-scene.ts";
import type { SceneSettings } from "../../scene/settings.ts";
import { InstantReplay } from "../../session/instant-replay.ts";
import type { Session } from "../../session/session.ts";

/** The scene, sound and narrator: needed for a match, but not for the menus. Import this file only dynamically. */
export interface Engine {
  readonly scene: GameScene;
  readonly sound: Sound;
  readonly narrator: Narrator;
  readonly instantReplay: InstantReplay;
  /** What is drawn behind the menus. */
  readonly backdrop: Session;
}

export async function createEngine(
  canvas: HTMLCanvasElement,
  picture: ReadonlySignal<SceneSettings>,
  audio: ReadonlySignal<AudioSettings>,
): Promise<Engine> {
  // Apart from the task that ran Babylon's code.
  await nextTask();
  const scene = await createGameScene(canvas, picture.value);
  const sound = new Sound(audio.value);
  const narrator = createNarrator(audio.value);
  scene.onHoofFall = (point, strength) => sound.hoof(point, strength);
  effect(() => scene.applySettings(picture.value));
  effect(() => {
    sound.applySettings(audio.value);
    narrator.applySettings(audio.value);
  });
  const backdrop = startAttract();
  await scene.prepare(backdrop.frame()!);
  return { scene, sound, narrator, instantReplay: new InstantReplay(), backdrop };
}
