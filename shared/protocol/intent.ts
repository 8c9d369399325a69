import { clamp } from "../math/scalar.ts";

/** The value of an axis pushed all the way. */
export const FULL = 127;

/** What one giraffe wants on one tick. Every field is an integer, so all machines read it alike. */
export interface Intent {
  /** Forward (+) or back. */
  drive: number;
  /** Right (+) or left. */
  turn: number;
  /** The first neck aim: bend to the giraffe's right (+) or left. */
  aimX: number;
  /** The first neck aim: rear up and back (+), or reach forward and down. */
  aimY: number;
  secondAimX: number;
  secondAimY: number;
  /** Bit `n` makes vertebra `n` (0 at the shoulders) follow the second aim. */
  secondAimMask: number;
  /** How far the tongue is out. */
  tongueReach: number;
  /** Turns head and tongue right (+) or left. */
  tongueX: number;
  /** Turns head and tongue up (+) or down. */
  tongueY: number;
  /** 1: the tongue grabs what it meets. 0: it licks. */
  grip: number;
  /** 1 forfeits the match, irreversibly. The server sets it for a fighter who has left. */
  forfeit: number;
}

/** Each field's least and greatest value, in wire order. */
export const INTENT_RANGES: Readonly<Record<keyof Intent, readonly [min: number, max: number]>> = {
  drive: [-FULL, FULL],
  turn: [-FULL, FULL],
  aimX: [-FULL, FULL],
  aimY: [-FULL, FULL],
  secondAimX: [-FULL, FULL],
  secondAimY: [-FULL, FULL],
  secondAimMask: [0, 0b111_1111],
  tongueReach: [0, FULL],
  tongueX: [-FULL, FULL],
  tongueY: [-FULL, FULL],
  grip: [0, 1],
  forfeit: [0, 1],
};

export const INTENT_FIELDS = Object.keys(INTENT_RANGES) as readonly (keyof Intent)[];

/** Standing still, neck upright, tongue in. */
export function relaxedIntent(): Intent {
  return {
    drive: 0,
    turn: 0,
    aimX: 0,
    aimY: 0,
    secondAimX: 0,
    secondAimY: 0,
    secondAimMask: 0,
    tongueReach: 0,
    tongueX: 0,
    tongueY: 0,
    grip: 0,
    forfeit: 0,
  };
}

/** Rounds and clamps every field; a missing or NaN field becomes 0. */
export function clampIntent(wish: Readonly<Partial<Intent>>): Intent {
  const intent = relaxedIntent();
  for (const field of INTENT_FIELDS) {
    const [min, max] = INTENT_RANGES[field];
    intent[field] = Math.round(clamp(wish[field] ?? 0, min, max)) | 0;
  }
  return intent;
}

/** An axis value from a deflection in -1..1. */
export function axis(deflection: number): number {
  return Math.round(clamp(deflection, -1, 1) * FULL) | 0;
}
