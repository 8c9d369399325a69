import { delayed, hiss, tone, type SynthLayer, type Patch } from "../synth.ts";

/** Resonant noise, chopped so that it sounds wet. */
function slurp(hz: readonly number[], seconds: number, gain: number): SynthLayer {
  return { ...hiss(hz, 7, seconds, gain), attack: seconds * 0.2, sustain: 0.65, flutterHz: 34 };
}

const POP: Patch = [tone([280, 1100], 0.08, 0.3), hiss([1500, 2200], 3, 0.03, 0.5)];

/** One of these is drawn each time: a slurp, a raspberry, a gargle. */
export const TONGUE_OUT: readonly Patch[] = [
  [slurp([500, 2300], 0.26, 1.1), { ...tone([190, 520], 0.24, 0.12), sustain: 0.6, vibrato: { hz: 27, cents: 300 } }],
  [
    {
      wave: "sawtooth",
      hz: [125, 92, 112],
      seconds: 0.36,
      gain: 0.7,
      attack: 0.02,
      sustain: 0.7,
      flutterHz: 29,
      filter: { type: "bandpass", hz: [500, 1100], q: 1.5 },
    },
    slurp([1800, 2600], 0.32, 0.4),
  ],
  [
    { ...tone([240, 430, 330], 0.32, 0.16), wave: "triangle", sustain: 0.7, vibrato: { hz: 15, cents: 650 } },
    slurp([700, 1500, 1000], 0.3, 0.8),
  ],
];

export const TONGUE_IN: Patch = [slurp([2400, 600], 0.15, 0.9), ...delayed(0.13, POP)];

/** A suction cup. */
export const HOLD: Patch = [
  hiss([2600, 500], 3, 0.14, 1.2),
  tone([720, 150], 0.16, 0.35),
  { ...tone([190, 330], 0.12, 0.25), at: 0.1 },
];

export const HOLD_BROKEN: Patch = [
  ...POP,
  { ...tone([150, 330, 290], 0.75, 0.28), wave: "triangle", at: 0.04, sustain: 0.2, vibrato: { hz: 21, cents: 420 } },
];

/** A squeegee on a wet window. */
export const EYE_LICK: Patch = [
  slurp([600, 1400, 3200], 0.42, 1.4),
  { ...tone([1100, 1900, 1500], 0.16, 0.15), at: 0.3, attack: 0.03, sustain: 0.6, vibrato: { hz: 45, cents: 90 } },
  { ...tone([1400, 2500], 0.14, 0.15), at: 0.47, attack: 0.03, sustain: 0.6, vibrato: { hz: 45, cents: 90 } },
];

export const GROOM: Patch = [slurp([700, 1500], 0.24, 1.2), { ...slurp([800, 1800], 0.24, 1), at: 0.3 }];

/** A rustle, three chews and a gulp. */
export const PLUCK: Patch = [
  { ...hiss([4800, 3000], 0.9, 0.25, 0.3), flutterHz: 47 },
  ...[0, 1, 2].map((chew) => ({ ...hiss([1900, 800], 1.5, 0.12, 0.7), flutterHz: 75, at: 0.2 + chew * 0.16 })),
  { ...tone([330, 120, 380], 0.2, 0.28), at: 0.72, attack: 0.02, sustain: 0.5 },
];
