import { lerp } from "../../shared/math/scalar.ts";
import { placed } from "./mixer.ts";
import { hiss, playPatch, startNoise, startWobble, tone, type SynthLayer, type Patch } from "./synth.ts";

function call(count: number, gap: number, note: (index: number) => SynthLayer): Patch {
  return Array.from({ length: count }, (_, index) => ({ attack: 0.02, sustain: 0.5, at: index * gap, ...note(index) }));
}

/** A dove, a weaver, a falling whistle, a trill and a cicada. */
export const BIRDS: readonly Patch[] = [
  call(6, 0.36, (n) => ({ ...tone([520, n % 3 === 1 ? 680 : 570, 500], 0.32, 0.05), attack: 0.07 })),
  call(5, 0.11, (n) => tone([3100 + n * 90, 4300, 3300], 0.08, 0.03)),
  call(3, 0.42, (n) => tone([2500 - n * 220, 2650 - n * 220, 1900 - n * 150], 0.34, 0.035)),
  call(1, 0, () => ({ ...tone([3500, 3900, 3000], 0.9, 0.035), flutterHz: 19 })),
  call(1, 0, () => ({ ...hiss([5200, 5600], 14, 3.5, 0.22), attack: 1.2, flutterHz: 52 })),
];

/** Stereo wind. The gusts' periods have no common multiple nearby, so it never audibly loops. */
export function startWind(bus: AudioNode): void {
  const { context } = bus;
  for (const side of [-1, 1]) {
    const filter = new BiquadFilterNode(context, { type: "bandpass", frequency: 420, Q: 1.1 });
    const gusts = new GainNode(context, { gain: 0.1 });
    startWobble(context, filter.frequency, 0.071 + side * 0.013, 170);
    startWobble(context, gusts.gain, 0.113 + side * 0.021, 0.035);
    startWobble(context, gusts.gain, 0.037, 0.03);
    const air = new BiquadFilterNode(context, { type: "lowpass", frequency: 1500 });
    startNoise(context)
      .connect(filter)
      .connect(air)
      .connect(gusts)
      .connect(placed(bus, side * 0.7, 1));
  }
}

/** Plays a random bird from a random direction. */
export function playBird(bus: AudioNode, delaySeconds: number): void {
  const bird = BIRDS[Math.floor(Math.random() * BIRDS.length)]!;
  const out = placed(bus, lerp(-0.9, 0.9, Math.random()), lerp(0.4, 1, Math.random()));
  playPatch(out, bird, bus.context.currentTime + delaySeconds, lerp(0.9, 1.1, Math.random()));
}
