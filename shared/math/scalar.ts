export function clamp(value: number, min: number, max: number): number {
  return value < min ? min : value > max ? max : value;
}

export function lerp(from: number, to: number, share: number): number {
  return from + (to - from) * share;
}

/** Where `value` lies between `from` and `to`, clamped to 0..1. */
export function ramp(value: number, from: number, to: number): number {
  return from === to ? Number(value >= to) : clamp((value - from) / (to - from), 0, 1);
}

/** Moves toward `goal` by `step` at most. */
export function approach(value: number, goal: number, step: number): number {
  return value + clamp(goal - value, -step, step);
}

/** `Math.hypot` differs between engines; this does not. */
export function hypot(a: number, b: number): number {
  return Math.sqrt(a * a + b * b);
}
