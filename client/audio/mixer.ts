import { clamp } from "../../shared/math/scalar.ts";
import { dot, length, subtract, vec3, type Vec3 } from "../../shared/math/vector.ts";
import type { AudioSettings } from "./settings.ts";

/** Where the camera is, and which way its right is. */
export interface ListenerPose {
  readonly position: Vec3;
  readonly right: Vec3;
}

/** Nothing is attenuated within this distance, and only mildly beyond it. */
const NEAR_METRES = 9;
const MIN_DISTANT_GAIN = 0.45;
/** The field of view is narrow, so panning is exaggerated by this factor. */
const PAN_SPREAD = 1.8;
const MAX_PAN = 0.8;
/** The limiter's curve covers sums up to this many times full scale. */
const HEADROOM = 4;

const offset = vec3();

export function panOf(ear: ListenerPose, point: Vec3): number {
  subtract(offset, point, ear.position);
  return clamp((dot(offset, ear.right) / Math.max(length(offset), 1)) * PAN_SPREAD, -MAX_PAN, MAX_PAN);
}

export function nearnessOf(ear: ListenerPose, point: Vec3): number {
  return clamp(Math.sqrt(NEAR_METRES / length(subtract(offset, point, ear.position))), MIN_DISTANT_GAIN, 1);
}

/** Two buses into a soft limiter, so that simultaneous sounds never clip. */
export class Mixer<Context extends BaseAudioContext = BaseAudioContext> {
  readonly context: Context;
  readonly effects: GainNode;
  readonly ambience: GainNode;
  readonly #master: GainNode;

  constructor(context: Context, settings: AudioSettings) {
    this.context = context;
    this.effects = new GainNode(context);
    this.ambience = new GainNode(context);
    this.#master = new GainNode(context);
    const curve = Float32Array.from({ length: 2049 }, (_, at) => Math.tanh((at / 1024 - 1) * HEADROOM));
    const sum = new GainNode(context, { gain: 1 / HEADROOM });
    this.effects.connect(sum);
    this.ambience.connect(sum);
    sum.connect(new WaveShaperNode(context, { curve })).connect(this.#master).connect(context.destination);
    this.applySettings(settings);
  }

  /** Squared, so that a slider's middle sounds about half as loud. */
  applySettings({ master, effects, ambience }: AudioSettings): void {
    this.#master.gain.value = master ** 2;
    this.effects.gain.value = effects ** 2;
    this.ambience.gain.value = ambience ** 2;
  }
}

/** An input to `bus` with the given pan and gain. */
export function placed(bus: AudioNode, pan: number, gain: number): AudioNode {
  // Panning one channel costs 3 dB in the middle; this gives it back.
  const input = new GainNode(bus.context, { gain: gain * Math.SQRT2 });
  input.connect(new StereoPannerNode(bus.context, { pan })).connect(bus);
  return input;
}
