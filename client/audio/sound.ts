import type { Vec3 } from "../../shared/math/vector.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import type { Cheer } from "../../shared/protocol/party.ts";
import { playBird, startWind } from "./ambience.ts";
import { onGesture } from "./gestures.ts";
import { MatchSound } from "./match-sound.ts";
import { Mixer, type ListenerPose } from "./mixer.ts";
import { hoof } from "./patches/impacts.ts";
import { CHEER_SOUNDS, RING, RING_SECONDS } from "./patches/party.ts";
import { MENU } from "./patches/stings.ts";
import type { AudioSettings } from "./settings.ts";
import { playPatch } from "./synth.ts";

/** All of the page's sound but the narrator's voice. Silent until the first gesture, as browsers require. */
export interface Sound {
  /** Call once a picture, and with no frame on leaving a match. */
  update(frame: Frame | undefined, ear: ListenerPose | undefined, localSeats: readonly number[]): void;
  /** Call with each frame of an instant replay, after `update`. */
  playSlowly(frame: Frame): void;
  /** Tries to start with no gesture. A browser that wants one leaves the sound waiting for it. */
  startUnasked(): void;
  hoof(point: Vec3, strength: number): void;
  menu(action: keyof typeof MENU): void;
  cheer(cheer: Cheer): void;
  /** Calls the player to a match. It is the one sound that a hidden tab makes. */
  ring(): void;
  applySettings(settings: AudioSettings): void;
}

const BIRD_INTERVAL_MS = 1500;
/** Time for the page to show its answer to a press. */
const ANSWER_MS = 250;
const BIRD_CHANCE = 0.3;
/** Of cheers that come closer together than this, only the first is heard. */
const CHEER_GAP_SECONDS = 0.25;
/** What an audio device may need to start again. */
const WAKING_MS = 500;

interface Output {
  readonly context: AudioContext;
  readonly mixer: Mixer;
}

/** Undefined where privacy settings remove Web Audio, or make it throw. */
function openOutput(settings: AudioSettings): Output | undefined {
  try {
    const context = new AudioContext();
    const mixer = new Mixer(context, settings);
    setTimeout(() => startWind(mixer.ambience), ANSWER_MS);
    return { context, mixer };
  } catch {
    return undefined;
  }
}

export function createSound(initial: AudioSettings): Sound {
  let settings = initial;
  let output: Output | undefined;
  let match: MatchSound | undefined;
  let mayStartUnasked = false;
  let cheeredAtSeconds = -Infinity;
  let isRinging = false;

  /** Resumes the audio context while sound is wanted, and suspends it otherwise. */
  function wake(): void {
    const wanted = (!document.hidden || isRinging) && settings.master > 0;
    // Not every key is a gesture, and a context made without one logs a warning.
    const mayStart = mayStartUnasked || navigator.userActivation?.hasBeenActive !== false;
    if (!output && wanted && mayStart) output = openOutput(settings);
    // These reject when there is no audio device, and the game stays silent.
    (wanted ? output?.context.resume() : output?.context.suspend())?.catch(() => {});
  }

  /** Opening the output stalls a slow phone, so it waits until the press is answered. WebKit allows it only during the press. */
  function wakeForPress(): void {
    if (output || navigator.vendor.startsWith("Apple")) wake();
    else setTimeout(wake, ANSWER_MS);
  }

  /** Sounds given to a stopped context would pile up, and all play when it starts. */
  function running(): typeof output {
    return output?.context.state === "running" ? output : undefined;
  }

  function endMatch(): void {
    match?.dispose();
    match = undefined;
  }

  function endRing(): void {
    isRinging = false;
    wake();
  }

  onGesture(wakeForPress);
  document.addEventListener("visibilitychange", () => output && wake());
  setInterval(() => {
    const live = running();
    if (live && Math.random() < BIRD_CHANCE) playBird(live.mixer.ambience, live.context.currentTime + Math.random());
  }, BIRD_INTERVAL_MS);

  return {
    update(frame, ear, localSeats): void {
      const live = running();
      if (!live || match?.setup !== frame?.setup) endMatch();
      if (!live || !frame) return;
      match ??= new MatchSound(live.mixer.effects, frame);
      match.update(frame, ear, localSeats);
    },
    playSlowly: (frame) => match?.playSlowly(frame),
    startUnasked(): void {
      mayStartUnasked = true;
      wake();
    },
    hoof(point, strength): void {
      if (running()) match?.playAt(point, hoof(strength));
    },
    menu(action): void {
      // A pad's button is a gesture too, but sends no event.
      wakeForPress();
      const live = running();
      if (live) playPatch(live.mixer.effects, MENU[action], live.context.currentTime);
    },
    cheer(cheer): void {
      const live = running();
      if (!live || live.context.currentTime < cheeredAtSeconds + CHEER_GAP_SECONDS) return;
      cheeredAtSeconds = live.context.currentTime;
      playPatch(live.mixer.effects, CHEER_SOUNDS[cheer], cheeredAtSeconds);
    },
    ring(): void {
      if (isRinging || settings.master === 0) return;
      isRinging = true;
      setTimeout(endRing, RING_SECONDS * 1000 + WAKING_MS);
      // A hidden tab's voices have stood still since its last picture, and would drone.
      if (document.hidden) endMatch();
      wake();
      // The context's clock stands still until it has woken, so none of the ring is lost.
      if (output) playPatch(output.mixer.effects, RING, output.context.currentTime);
    },
    applySettings(next): void {
      settings = next;
      output?.mixer.applySettings(next);
      if (output) wake();
    },
  };
}
