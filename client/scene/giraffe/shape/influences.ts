import { clamp } from "../../../../shared/math/scalar.ts";

/** The joints that a vertex follows. */
export type Influences = readonly (readonly [joint: number, weight: number])[];

export function rigid(joint: number): Influences {
  return [[joint, 1]];
}

/** Smooth weights along a chain of joints: a quadratic B-spline, with `place` in joints from the first. */
export function alongChain(first: number, last: number, place: number): Influences {
  const nearest = Math.round(place);
  const off = place - nearest;
  const weights = [(0.5 - off) ** 2 / 2, 0.75 - off * off, (0.5 + off) ** 2 / 2];
  return weights.map((weight, index) => [clamp(first + nearest + index - 1, first, last), weight]);
}

export function mixInfluences(from: Influences, to: Influences, share: number): Influences {
  if (share === 0 || share === 1) return share === 0 ? from : to;
  const mixed = new Map<number, number>();
  for (const [joint, weight] of from) mixed.set(joint, (mixed.get(joint) ?? 0) + weight * (1 - share));
  for (const [joint, weight] of to) mixed.set(joint, (mixed.get(joint) ?? 0) + weight * share);
  return [...mixed];
}
