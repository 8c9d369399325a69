import { WHOLE_PICTURE } from "./framing.ts";
import type { SafeArea } from "./shot.ts";
import { easing } from "./viewpoint.ts";

/** In CSS pixels, as `getBoundingClientRect` gives it. */
export type Box = Pick<DOMRect, "left" | "right" | "top" | "bottom">;

/** The least clear share from the centre to an edge. A HUD that would leave less may cover a head. */
const LEAST = 0.1;
/** Advice and captions come and go, and the camera must not bob with them. */
const RELEASE_SECONDS = 8;

/** The central area of a screen that no box covers. Each box moves in the edge that loses the least area. */
export function clearAreaOf(boxes: readonly Box[], width: number, height: number): SafeArea {
  let { side, top, bottom } = WHOLE_PICTURE;
  for (const box of boxes) {
    if (box.right <= box.left || box.bottom <= box.top) continue;
    const fromTop = box.bottom / height;
    const fromBottom = 1 - box.top / height;
    const fromSides = (2 * Math.min(box.right, width - box.left)) / width;
    const least = Math.min(fromTop, fromBottom, fromSides);
    if (least === fromTop) top = Math.min(top, 1 - 2 * fromTop);
    else if (least === fromBottom) bottom = Math.min(bottom, 1 - 2 * fromBottom);
    else side = Math.min(side, 1 - fromSides);
  }
  return { side: Math.max(LEAST, side), top: Math.max(LEAST, top), bottom: Math.max(LEAST, bottom) };
}

/** Shrinks the clear area at once, and grows it back slowly. */
export function followClearArea(out: Record<keyof SafeArea, number>, goal: SafeArea, dtSeconds: number): void {
  const share = easing(dtSeconds, RELEASE_SECONDS);
  out.side = Math.min(goal.side, out.side + (goal.side - out.side) * share);
  out.top = Math.min(goal.top, out.top + (goal.top - out.top) * share);
  out.bottom = Math.min(goal.bottom, out.bottom + (goal.bottom - out.bottom) * share);
}
