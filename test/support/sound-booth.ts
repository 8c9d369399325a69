/** Runs in a browser: renders the game's sound to samples, through the real mixer at its default volumes. */
import { startWind } from "../../client/audio/ambience.ts";
import { MatchSound } from "../../client/audio/match-sound.ts";
import { Mixer } from "../../client/audio/mixer.ts";
import { DEFAULT_AUDIO_SETTINGS, type AudioSettings } from "../../client/audio/settings.ts";
import { playPatch, type Patch } from "../../client/audio/synth.ts";
import { nextUnit, seeded } from "../../shared/math/random.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import { TICK_SECONDS } from "../../shared/protocol/tick.ts";

const SAMPLE_RATE = 24_000;

export interface Recording {
  readonly sampleRate: number;
  readonly left: Float32Array;
  readonly right: Float32Array;
}

async function record(
  seconds: number,
  perform: (mixer: Mixer, context: OfflineAudioContext) => void,
  volumes = {},
): Promise<Recording> {
  // The game's noise differs on every play, and a test's must not.
  const random = seeded(1);
  Math.random = () => nextUnit(random);
  const context = new OfflineAudioContext(2, Math.ceil(seconds * SAMPLE_RATE), SAMPLE_RATE);
  perform(new Mixer(context, { ...DEFAULT_AUDIO_SETTINGS, ...volumes }), context);
  const buffer = await context.startRendering();
  return { sampleRate: SAMPLE_RATE, left: buffer.getChannelData(0), right: buffer.getChannelData(1) };
}

export function recordPatch(patch: Patch, volumes?: Partial<AudioSettings>): Promise<Recording> {
  const seconds = Math.max(...patch.map((layer) => (layer.at ?? 0) + layer.seconds));
  return record(seconds + 0.05, (mixer) => playPatch(mixer.effects, patch, 0), volumes);
}

export function recordWind(seconds: number): Promise<Recording> {
  return record(seconds, (mixer) => startWind(mixer.ambience));
}

/** One frame a tick, and then a second in which none comes. */
export function recordFrames(frames: readonly Frame[]): Promise<Recording> {
  return record(frames.length * TICK_SECONDS + 1, (mixer, context) => {
    const sound = new MatchSound(mixer.effects, frames[0]!);
    frames.forEach((frame, tick) => {
      void context.suspend(tick * TICK_SECONDS).then(() => {
        sound.update(frame, undefined, []);
        return context.resume();
      });
    });
  });
}
