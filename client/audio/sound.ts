import type { Vec3 } from "../../shared/math/vector.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import type { Cheer } from "../../shared/protocol/party.ts";
import { playBird, startWind } from "./ambience.ts";
import { onGesture } from "./gestures.ts";
import { MatchSound } from "./match-sound.ts";
import { Mixer, type ListenerPose } from "./mixer.ts";
import { isWebKit, openOutput, wasPressedEarly } from "./output.ts";
import { hoof } from "./patches/impacts.ts";
import { CHEER_SOUNDS, RING, RING_SECONDS } from "./patches/party.ts";
import { MENU } from "./patches/stings.ts";
import type { AudioSettings } from "./settings.ts";
import { playPatch } from "./synth.ts";

const BIRD_INTERVAL_MS = 1500;
/** Time for the page to show its answer to a press. */
const ANSWER_MS = 250;
const BIRD_CHANCE = 0.3;
/** Of cheers that come closer together than this, only the first is heard. */
const CHEER_GAP_SECONDS = 0.25;
/** What an audio device may need to start again. */
const WAKING_MS = 500;

/** All of the page's sound but the narrator's voice. Silent until the first gesture, as browsers require. */
export class Sound {
  #settings: AudioSettings;
  #mixer: Mixer<AudioContext> | undefined;
  #match: MatchSound | undefined;
  #mayStartUnasked = false;
  #cheeredAtSeconds = -Infinity;
  #isRinging = false;

  constructor(settings: AudioSettings) {
    this.#settings = settings;
    onGesture(() => this.#wakeForPress());
    if (wasPressedEarly()) this.#wakeForPress();
    document.addEventListener("visibilitychange", () => this.#mixer && this.#wake());
    setInterval(() => {
      if (this.#running && Math.random() < BIRD_CHANCE) playBird(this.#running.ambience, Math.random());
    }, BIRD_INTERVAL_MS);
  }

  /** Call once a picture, and with no frame on leaving a match. */
  update(frame: Frame | undefined, ear: ListenerPose | undefined, localSeats: readonly number[]): void {
    const mixer = this.#running;
    if (!mixer || this.#match?.setup !== frame?.setup) this.#endMatch();
    if (!mixer || !frame) return;
    this.#match ??= new MatchSound(mixer.effects, frame);
    this.#match.update(frame, ear, localSeats);
  }

  /** Call with each frame of an instant replay, after `update`. */
  playSlowly(frame: Frame): void {
    this.#match?.playSlowly(frame);
  }

  /** Tries to start with no gesture. A browser that wants one leaves the sound waiting for it. */
  startUnasked(): void {
    this.#mayStartUnasked = true;
    this.#wake();
  }

  hoof(point: Vec3, strength: number): void {
    if (this.#running) this.#match?.playAt(point, hoof(strength));
  }

  menu(action: keyof typeof MENU): void {
    // A pad's button is a gesture too, but sends no event.
    this.#wakeForPress();
    if (this.#running) playPatch(this.#running.effects, MENU[action]);
  }

  cheer(cheer: Cheer): void {
    const mixer = this.#running;
    if (!mixer || mixer.context.currentTime < this.#cheeredAtSeconds + CHEER_GAP_SECONDS) return;
    this.#cheeredAtSeconds = mixer.context.currentTime;
    playPatch(mixer.effects, CHEER_SOUNDS[cheer]);
  }

  /** Calls the player to a match. It is the one sound that a hidden tab makes. */
  ring(): void {
    if (this.#isRinging || this.#settings.master === 0) return;
    this.#setRinging(true);
    setTimeout(() => this.#setRinging(false), RING_SECONDS * 1000 + WAKING_MS);
    // A hidden tab's voices have stood still since its last picture, and would drone.
    if (document.hidden) this.#endMatch();
    // The context's clock stands still until it has woken, so none of the ring is lost.
    if (this.#mixer) playPatch(this.#mixer.effects, RING);
  }

  applySettings(next: AudioSettings): void {
    this.#settings = next;
    this.#mixer?.applySettings(next);
    if (this.#mixer) this.#wake();
  }

  /** Sounds given to a stopped context would pile up, and all play when it starts. */
  get #running(): Mixer | undefined {
    return this.#mixer?.context.state === "running" ? this.#mixer : undefined;
  }

  /** Resumes the audio context while sound is wanted, and suspends it otherwise. */
  #wake(): void {
    const wanted = (!document.hidden || this.#isRinging) && this.#settings.master > 0;
    // Not every key is a gesture, and a context made without one logs a warning.
    const mayStart = this.#mayStartUnasked || navigator.userActivation?.hasBeenActive !== false;
    if (wanted && mayStart) this.#mixer ??= openMixer(this.#settings);
    // These reject when there is no audio device, and the game stays silent.
    (wanted ? this.#mixer?.context.resume() : this.#mixer?.context.suspend())?.catch(() => {});
  }

  /** Opening the output stalls a slow phone, so it waits until the press is answered. WebKit allows it only during the press. */
  #wakeForPress(): void {
    if (this.#mixer || isWebKit()) this.#wake();
    else setTimeout(() => this.#wake(), ANSWER_MS);
  }

  #setRinging(isRinging: boolean): void {
    this.#isRinging = isRinging;
    this.#wake();
  }

  #endMatch(): void {
    this.#match?.dispose();
    this.#match = undefined;
  }
}

function openMixer(settings: AudioSettings): Mixer<AudioContext> | undefined {
  const output = openOutput();
  const mixer = output && new Mixer(output, settings);
  if (mixer) setTimeout(() => startWind(mixer.ambience), ANSWER_MS);
  return mixer;
}
