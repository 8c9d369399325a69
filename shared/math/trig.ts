/**
 * Trigonometry from `+ - * /` and `sqrt` alone, good to 1e-9. The built-in functions give different last bits in
 * different engines, which is enough to split two simulations.
 */

export const TURN = 2 * Math.PI;

/** The same direction, in -π..π. */
export function wrapAngle(radians: number): number {
  return radians - TURN * Math.floor(radians / TURN + 0.5);
}

export function sin(radians: number): number {
  let x = wrapAngle(radians);
  if (x > Math.PI / 2) x = Math.PI - x;
  else if (x < -Math.PI / 2) x = -Math.PI - x;
  let series = 1;
  for (let n = 14; n >= 2; n -= 2) series = 1 - (series * x * x) / (n * (n + 1));
  return x * series;
}

export function cos(radians: number): number {
  return sin(radians + Math.PI / 2);
}

export function atan2(y: number, x: number): number {
  const radius = Math.sqrt(x * x + y * y);
  if (radius === 0) return 0;
  // Halving the angle three times leaves a tangent below 0.2, where the series converges fast.
  let tangent = y / (radius + Math.abs(x));
  tangent /= 1 + Math.sqrt(1 + tangent * tangent);
  tangent /= 1 + Math.sqrt(1 + tangent * tangent);
  let series = 0;
  for (let n = 13; n >= 1; n -= 2) series = 1 / n - series * tangent * tangent;
  const angle = 8 * tangent * series;
  return x >= 0 ? angle : (y >= 0 ? Math.PI : -Math.PI) - angle;
}
