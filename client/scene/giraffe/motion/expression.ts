import { lerp, ramp } from "../../../../shared/math/scalar.ts";
import type { Cheer } from "../../../../shared/protocol/party.ts";
import type { Mood } from "./mood.ts";

/** Angles in radians. */
export const CALM = {
  /** How far each lid is drawn back from the eye's equator. */
  upperLid: 0.68,
  lowerLid: 0.9,
  /** Positive lowers the lids' inner corners: anger. Negative is sorrow. */
  frown: 0,
  jaw: 0,
  earsBack: 0,
  earsDown: 0,
  tailUp: 0,
  /** How far the tail swings. */
  wag: 0.14,
};

export type Expression = typeof CALM;

type Feeling = Exclude<keyof Mood, "clock" | "chewing" | "crowned">;

/** Each is blended over those before it, weighted by its feeling's strength. */
const EXPRESSIONS: readonly (readonly [Feeling, Expression])[] = [
  ["tired", { ...CALM, upperLid: 0.08, frown: -0.25, jaw: 0.2, earsDown: 0.95, wag: 0.03 }],
  ["love", { ...CALM, upperLid: 0.7, lowerLid: 0.7, frown: -0.2, jaw: 0.05, earsDown: 0.45, tailUp: 0.6, wag: 0.4 }],
  ["holding", { ...CALM, upperLid: 0.4, lowerLid: 0.45, frown: 0.25, jaw: 0.2, earsDown: -0.3, tailUp: 0.4 }],
  ["strain", { ...CALM, upperLid: 0.3, lowerLid: 0.4, frown: 0.55, jaw: 0.13, earsBack: 0.95, tailUp: 1.2, wag: 0.05 }],
  ["dizzy", { ...CALM, upperLid: 0.95, lowerLid: 0.95, frown: -0.1, jaw: 0.16, earsDown: 0.6 }],
  [
    "blind",
    { ...CALM, upperLid: -0.08, lowerLid: 0.02, frown: 0.4, jaw: 0.25, earsBack: 0.5, earsDown: 0.5, wag: 0.4 },
  ],
  ["joy", { ...CALM, upperLid: 0.85, lowerLid: 0.35, frown: -0.1, jaw: 0.33, earsDown: -0.45, tailUp: 1.7, wag: 0.55 }],
  ["sad", { ...CALM, upperLid: 0.25, frown: -0.55, earsBack: 0.2, earsDown: 1.25, tailUp: 0.3, wag: 0 }],
  ["wince", { ...CALM, upperLid: 1.25, lowerLid: 1.1, frown: -0.2, jaw: 0.42, earsDown: -0.6, tailUp: 1.5 }],
  ["out", { ...CALM, upperLid: 0.95, lowerLid: 0.95, jaw: 0.22, earsDown: 0.7, tailUp: 0.5, wag: 0 }],
];

/** A cheer or a taunt that a giraffe acts, and how long ago it began. */
export interface Act {
  readonly cheer: Cheer;
  seconds: number;
}

const ACT_SECONDS = 2;
const ACT_FADE_SECONDS = 0.25;

/** Each has a face, and the number of times a second that its jaw flaps. */
const ACTS: Readonly<Record<Cheer, Expression & { readonly flapHz: number }>> = {
  bravo: { ...CALM, upperLid: 0.85, lowerLid: 0.35, jaw: 0.3, earsDown: -0.5, tailUp: 1.7, wag: 0.6, flapHz: 0 },
  wow: { ...CALM, upperLid: 1.25, lowerLid: 1.1, frown: -0.3, jaw: 0.45, earsDown: -0.6, tailUp: 1.5, flapHz: 0 },
  laugh: { ...CALM, upperLid: 0.1, lowerLid: 0.1, frown: -0.2, jaw: 0.42, earsDown: -0.3, wag: 0.6, flapHz: 6 },
  love: { ...CALM, upperLid: 0.3, lowerLid: 0.6, frown: -0.3, earsDown: 0.6, tailUp: 0.8, wag: 0.6, flapHz: 0 },
  comeOn: { ...CALM, upperLid: 0.35, frown: 0.5, jaw: 0.25, earsDown: -0.5, tailUp: 1.2, wag: 0.5, flapHz: 2.5 },
  yawn: { ...CALM, upperLid: -0.08, lowerLid: 0.02, frown: -0.3, jaw: 0.6, earsDown: 1, wag: 0.03, flapHz: 0 },
};

/** An act lies under every feeling, so that it cannot hide a wind-up or fake a calm. */
export function express(out: Expression, mood: Mood, act: Act | undefined): void {
  layOver(out, CALM, 1);
  if (act && act.seconds < ACT_SECONDS) {
    const face = ACTS[act.cheer];
    layOver(out, face, ramp(Math.min(act.seconds, ACT_SECONDS - act.seconds), 0, ACT_FADE_SECONDS));
    out.jaw *= 0.6 + 0.4 * Math.cos(2 * Math.PI * face.flapHz * act.seconds);
  }
  for (let index = 0; index < EXPRESSIONS.length; index++) {
    const entry = EXPRESSIONS[index]!;
    layOver(out, entry[1], ramp(mood[entry[0]], 0, 0.7));
  }
}

function layOver(out: Expression, top: Expression, share: number): void {
  out.upperLid = lerp(out.upperLid, top.upperLid, share);
  out.lowerLid = lerp(out.lowerLid, top.lowerLid, share);
  out.frown = lerp(out.frown, top.frown, share);
  out.jaw = lerp(out.jaw, top.jaw, share);
  out.earsBack = lerp(out.earsBack, top.earsBack, share);
  out.earsDown = lerp(out.earsDown, top.earsDown, share);
  out.tailUp = lerp(out.tailUp, top.tailUp, share);
  out.wag = lerp(out.wag, top.wag, share);
}
