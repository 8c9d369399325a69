/** One oscillator or noise through a filter and an envelope. A list of frequencies is a glide through them. */
export interface SynthLayer {
  readonly wave: "sine" | "triangle" | "square" | "sawtooth" | "noise";
  readonly hz?: readonly number[];
  /** Seconds after the patch begins. */
  readonly at?: number;
  readonly seconds: number;
  readonly gain: number;
  /** Seconds to full gain. */
  readonly attack?: number;
  /** The share of its length for which it stays at full gain before it dies away. */
  readonly sustain?: number;
  readonly filter?: { readonly type: BiquadFilterType; readonly hz: readonly number[]; readonly q?: number };
  readonly vibrato?: { readonly hz: number; readonly cents: number };
  /** Chops the sound this many times a second: a flutter, a rasp or a bubble. */
  readonly flutterHz?: number;
}

/** A sound, as data. */
export type Patch = readonly SynthLayer[];

const NOISE_SECONDS = 4;
const SILENT = 0.002;
const noises = new WeakMap<BaseAudioContext, AudioBuffer>();

/** Endless white noise, already started. */
export function startNoise(context: BaseAudioContext, when = 0): AudioBufferSourceNode {
  let buffer = noises.get(context);
  if (!buffer) {
    buffer = context.createBuffer(1, NOISE_SECONDS * context.sampleRate, context.sampleRate);
    const samples = new Float32Array(buffer.length);
    for (let at = 0; at < samples.length; at++) samples[at] = Math.random() * 2 - 1;
    buffer.copyToChannel(samples, 0);
    noises.set(context, buffer);
  }
  const source = new AudioBufferSourceNode(context, { buffer, loop: true });
  source.start(when, Math.random() * NOISE_SECONDS);
  return source;
}

/** Modulates `param` by ±`depth`. Returns the oscillator, already started. */
export function startWobble(
  context: BaseAudioContext,
  param: AudioParam,
  hz: number,
  depth: number,
  when = 0,
): OscillatorNode {
  const oscillator = new OscillatorNode(context, { frequency: hz });
  oscillator.connect(new GainNode(context, { gain: depth })).connect(param);
  oscillator.start(when);
  return oscillator;
}

/** Schedules a patch; its nodes are released when it ends. `rate` scales speed and pitch, to vary repeats. */
export function playPatch(out: AudioNode, patch: Patch, when = out.context.currentTime, rate = 1): void {
  for (const layer of patch) playLayer(out, layer, when + (layer.at ?? 0) / rate, rate);
}

function playLayer(out: AudioNode, layer: SynthLayer, start: number, rate: number): void {
  const { context } = out;
  const seconds = layer.seconds / rate;
  const end = start + seconds;
  const glide = (param: AudioParam, hz: readonly number[]): void => {
    param.setValueAtTime(hz[0]! * rate, start);
    for (let at = 1; at < hz.length; at++) {
      param.exponentialRampToValueAtTime(hz[at]! * rate, start + (seconds * at) / (hz.length - 1));
    }
  };

  let source: AudioBufferSourceNode | OscillatorNode;
  if (layer.wave === "noise") {
    source = startNoise(context, start);
  } else {
    source = new OscillatorNode(context, { type: layer.wave });
    glide(source.frequency, layer.hz ?? [440]);
    source.start(start);
  }
  source.stop(end);
  if (layer.vibrato) startWobble(context, source.detune, layer.vibrato.hz, layer.vibrato.cents, start).stop(end);

  let chain: AudioNode = source;
  if (layer.filter) {
    const filter = new BiquadFilterNode(context, { type: layer.filter.type, Q: layer.filter.q ?? 1 });
    glide(filter.frequency, layer.filter.hz);
    chain = chain.connect(filter);
  }
  if (layer.flutterHz) {
    const chopper = new GainNode(context, { gain: 0.5 });
    startWobble(context, chopper.gain, layer.flutterHz * rate, 0.5, start).stop(end);
    chain = chain.connect(chopper);
  }

  const envelope = new GainNode(context, { gain: 0 });
  const peak = start + (layer.attack ?? 0.003) / rate;
  envelope.gain.setValueAtTime(0, start);
  envelope.gain.linearRampToValueAtTime(layer.gain, peak);
  envelope.gain.setValueAtTime(layer.gain, Math.max(peak, start + seconds * (layer.sustain ?? 0)));
  envelope.gain.exponentialRampToValueAtTime(layer.gain * SILENT, end);
  chain.connect(envelope).connect(out);
}

export function delayed(seconds: number, patch: Patch): Patch {
  return patch.map((layer) => ({ ...layer, at: (layer.at ?? 0) + seconds }));
}

/** Noise through a resonance that glides. */
export function hiss(hz: readonly number[], q: number, seconds: number, gain: number): SynthLayer {
  return { wave: "noise", seconds, gain, filter: { type: "bandpass", hz, q } };
}

export function tone(hz: readonly number[], seconds: number, gain: number): SynthLayer {
  return { wave: "sine", hz, seconds, gain };
}
