import { distance } from "../../math/vector.ts";
import { BODY } from "../../protocol/stage.ts";
import type { Giraffe, Match } from "../types.ts";

export function isStanding(giraffe: Giraffe): boolean {
  return giraffe.view.condition === "standing";
}

export function isHeld(match: Match, giraffe: Giraffe): boolean {
  return match.giraffes.some(({ view }) => view.heldSeat === giraffe.seat);
}

/** Held by a tongue that caught it on guard: it hangs limp until it is let go. */
export function isWrenched(match: Match, giraffe: Giraffe): boolean {
  return match.giraffes.some(({ view, state }) => view.heldSeat === giraffe.seat && state.wrenching);
}

/** Between the bodies' centres. */
export function bodyDistance(a: Giraffe, b: Giraffe): number {
  return distance(a.skeleton[BODY]!.position, b.skeleton[BODY]!.position);
}

/** The nearest other giraffe that still stands. */
export function nearestRival(match: Match, giraffe: Giraffe): Giraffe | undefined {
  let nearest: Giraffe | undefined;
  for (const other of match.giraffes) {
    if (other === giraffe || !isStanding(other)) continue;
    if (!nearest || bodyDistance(giraffe, other) < bodyDistance(giraffe, nearest)) nearest = other;
  }
  return nearest;
}
