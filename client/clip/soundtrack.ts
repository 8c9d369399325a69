import type { Vec3 } from "../../shared/math/vector.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import { startWind } from "../audio/ambience.ts";
import { MatchSound } from "../audio/match-sound.ts";
import { Mixer, type ListenerPose } from "../audio/mixer.ts";
import { hoof } from "../audio/patches/impacts.ts";
import { DEFAULT_AUDIO_SETTINGS } from "../audio/settings.ts";

export const SAMPLE_RATE = 48_000;
export const CHANNELS = 2;
const FADE_SECONDS = 0.3;

/** A clip's sound, scheduled picture by picture and rendered at the end. It ignores the player's own volumes. */
export class Soundtrack {
  /** The time of the picture that is being made. */
  seconds = 0;
  readonly context: OfflineAudioContext;
  readonly #match: MatchSound;

  constructor(first: Frame, lengthSeconds: number) {
    this.context = new OfflineAudioContext(CHANNELS, Math.ceil(lengthSeconds * SAMPLE_RATE), SAMPLE_RATE);
    const mixer = new Mixer(this.context, { ...DEFAULT_AUDIO_SETTINGS, master: 0.95 });
    startWind(mixer.ambience);
    for (const { gain } of [mixer.effects, mixer.ambience]) {
      gain.setTargetAtTime(0, lengthSeconds - FADE_SECONDS, FADE_SECONDS / 4);
    }
    this.#match = new MatchSound(mixer.effects, first, () => this.seconds);
  }

  add(shown: Frame, ear: ListenerPose): void {
    if (shown.replayed) this.#match.playSlowly(shown);
    else this.#match.update(shown, ear, []);
  }

  addHoof(point: Vec3, strength: number): void {
    this.#match.playAt(point, hoof(strength));
  }
}
