import { clamp } from "../math/scalar.ts";
import { recordOf } from "./giraffe-fields.ts";

/** The value of an axis pushed all the way. */
export const FULL = 127;

const AXIS = [-FULL, FULL] as const;

/** Each field's least and greatest value, in wire order. */
export const INTENT_RANGES = {
  /** Forward (+) or back. */
  drive: AXIS,
  /** Right (+) or left. */
  turn: AXIS,
  /** The first neck aim: bend to the giraffe's right (+) or left. */
  aimX: AXIS,
  /** The first neck aim: rear up and back (+), or reach forward and down. */
  aimY: AXIS,
  secondAimX: AXIS,
  secondAimY: AXIS,
  /** Bit `n` makes vertebra `n` (0 at the shoulders) follow the second aim. */
  secondAimMask: [0, 0b111_1111],
  /** How far the tongue is out. */
  tongueReach: [0, FULL],
  /** Turns head and tongue right (+) or left. */
  tongueX: AXIS,
  /** Turns head and tongue up (+) or down. */
  tongueY: AXIS,
  /** 1: the tongue grabs what it meets. 0: it licks. */
  grip: [0, 1],
  /** 1 forfeits the match, irreversibly. The server sets it for a fighter who has left. */
  forfeit: [0, 1],
} as const;

/** What one giraffe wants on one tick. Every field is an integer, so all machines read it alike. */
export type Intent = { -readonly [Field in keyof typeof INTENT_RANGES]: number };

export const INTENT_FIELDS = Object.keys(INTENT_RANGES) as readonly (keyof Intent)[];

/** Standing still, neck upright, tongue in. */
export const RELAXED: Readonly<Intent> = recordOf(INTENT_FIELDS, () => 0);

export function relaxedIntent(): Intent {
  return { ...RELAXED };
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
