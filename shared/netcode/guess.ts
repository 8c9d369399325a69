import { clamp } from "../math/scalar.ts";
import { FULL, type Intent } from "../protocol/intent.ts";
import type { IntentLog } from "./intent-log.ts";

/** The axes that a mouse or a stick moves continuously. Driving is mostly on or off. */
const SWEPT = ["aimX", "aimY", "secondAimX", "secondAimY", "tongueX", "tongueY"] as const;
/** The share of its speed that a sweep is assumed to keep from one tick to the next. */
const PERSISTENCE = 0.8;

/**
 * The likeliest intent for a tick past the end of a log. An aim that has moved the same way on two ticks running is a
 * mouse or a stick, and is extrapolated. A single jump is a key. That, like every other field, is repeated.
 */
export function guessIntent(log: IntentLog, tick: number): Readonly<Intent> {
  const { latest, through } = log;
  if (!log.has(through - 2)) return latest;
  const previous = log.at(through - 1);
  if (previous === latest) return latest;
  const earlier = log.at(through - 2);

  let coast = 0;
  for (let ahead = through; ahead < tick; ahead++) coast = (coast + 1) * PERSISTENCE;
  const guess = { ...latest };
  for (const field of SWEPT) {
    const step = latest[field] - previous[field];
    const stepBefore = previous[field] - earlier[field];
    if (step * stepBefore <= 0) continue;
    const speed = Math.abs(step) < Math.abs(stepBefore) ? step : stepBefore;
    guess[field] = Math.round(clamp(latest[field] + speed * coast, -FULL, FULL)) | 0;
  }
  return guess;
}
