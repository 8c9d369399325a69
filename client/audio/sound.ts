import type { Vec3 } from "../../shared/math/vector.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import { playBird, startWind } from "./ambience.ts";
import { MatchSound } from "./match-sound.ts";
import { Mixer, type ListenerPose } from "./mixer.ts";
import { hoof } from "./patches/impacts.ts";
import { MENU } from "./patches/stings.ts";
import type { AudioSettings } from "./settings.ts";
import { playPatch } from "./synth.ts";

/** All of the page's sound but the narrator's voice. Silent until the first gesture, as browsers require. */
export interface Sound {
  /** Call once a picture, and with no frame on leaving a match. */
  update(frame: Frame | undefined, ear: ListenerPose | undefined, localSeats: readonly number[]): void;
  hoof(point: Vec3, strength: number): void;
  menu(action: keyof typeof MENU): void;
  applySettings(settings: AudioSettings): void;
  dispose(): void;
}

const BIRD_INTERVAL_MS = 1500;
const BIRD_CHANCE = 0.3;

export function createSound(initial: AudioSettings): Sound {
  const lifetime = new AbortController();
  let settings = initial;
  let output: { readonly context: AudioContext; readonly mixer: Mixer } | undefined;
  let match: MatchSound | undefined;

  /** Resumes the audio context while sound is wanted, and suspends it otherwise. */
  function wake(): void {
    const wanted = !document.hidden && settings.master > 0;
    // Not every key is a gesture, and a context made without one logs a warning.
    if (!output && wanted && "AudioContext" in window && navigator.userActivation?.hasBeenActive !== false) {
      const context = new AudioContext();
      output = { context, mixer: new Mixer(context, settings) };
      startWind(output.mixer.ambience);
    }
    // These reject when there is no audio device, and the game stays silent.
    (wanted ? output?.context.resume() : output?.context.suspend())?.catch(() => {});
  }

  /** Sounds given to a stopped context would pile up, and all play when it starts. */
  function running(): typeof output {
    return output?.context.state === "running" ? output : undefined;
  }

  const options = { capture: true, signal: lifetime.signal };
  for (const gesture of ["keydown", "pointerup", "click"]) window.addEventListener(gesture, wake, options);
  document.addEventListener("visibilitychange", () => output && wake(), options);
  const birds = setInterval(() => {
    const live = running();
    if (live && Math.random() < BIRD_CHANCE) playBird(live.mixer.ambience, live.context.currentTime + Math.random());
  }, BIRD_INTERVAL_MS);

  return {
    update(frame, ear, localSeats): void {
      const live = running();
      if (match && (!live || match.setup !== frame?.setup)) {
        match.dispose();
        match = undefined;
      }
      if (!live || !frame) return;
      match ??= new MatchSound(live.mixer.effects, frame);
      match.update(frame, ear, localSeats);
    },
    hoof(point, strength): void {
      if (running()) match?.playAt(point, hoof(strength));
    },
    menu(action): void {
      // A pad's button is a gesture too, but sends no event.
      wake();
      const live = running();
      if (live) playPatch(live.mixer.effects, MENU[action], live.context.currentTime);
    },
    applySettings(next): void {
      settings = next;
      output?.mixer.applySettings(next);
      if (output) wake();
    },
    dispose(): void {
      lifetime.abort();
      clearInterval(birds);
      void output?.context.close();
      output = match = undefined;
    },
  };
}
