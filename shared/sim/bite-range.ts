import { VERTEBRAE } from "../protocol/stage.ts";
import { neckBase } from "./rig.ts";
import type { Tuning } from "./tuning.ts";

/** Shoulders to shoulders, in neck lengths. Measured with side swings at an upright rival, face to face. */
const NEAREST = 1.05;
const FURTHEST = 1.55;

/**
 * The distances, in metres between body centres, at which a swing lands at speed. Nearer, the neck strikes before the
 * head does; further, it misses. Needs no physics engine.
 */
export function biteRange(tuning: Tuning): { readonly near: number; readonly far: number } {
  const shoulders = 2 * neckBase(tuning).z;
  const neck = VERTEBRAE * tuning.vertebraLength;
  return { near: shoulders + NEAREST * neck, far: shoulders + FURTHEST * neck };
}
