import { wrapAngle } from "../../shared/math/trig.ts";
import type { Trackball } from "./trackball.ts";
import type { Spot } from "./viewpoint.ts";

/** A press that moves less and ends sooner than this is a click or a tap. */
const TAP = { pixels: 8, ms: 500 };
const DOUBLE_TAP = { pixels: 30, ms: 400 };
const ZOOM_PER_WHEEL_PIXEL = 0.0015;
const PIXELS_PER_WHEEL_LINE = 32;
const MIDDLE_BUTTON = 1;
const RIGHT_BUTTON = 2;

/** Turns mouse and touch on `surface` into the moves of `TRACKBALL_GESTURES`, until `signal` aborts. */
export function listenForGestures(surface: HTMLElement, trackball: Trackball, signal: AbortSignal): void {
  const pointers = new Map<number, Spot>();
  let press = { ms: 0, button: 0, travel: 0, fingers: 0 };
  let lastTap = { ms: -Infinity, x: 0, y: 0 };

  function down(event: PointerEvent): void {
    // Another handler, such as the testbed's grab, has claimed this pointer.
    if (event.defaultPrevented) return;
    if (pointers.size === 0) press = { ms: event.timeStamp, button: event.button, travel: 0, fingers: 0 };
    pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
    press.fingers = Math.max(press.fingers, pointers.size);
    if (!document.pointerLockElement) surface.setPointerCapture(event.pointerId);
  }

  function move(event: PointerEvent): void {
    const from = pointers.get(event.pointerId);
    if (!from) return;
    const to = { x: event.clientX, y: event.clientY };
    pointers.set(event.pointerId, to);
    press.travel += Math.hypot(to.x - from.x, to.y - from.y) / pointers.size;
    // Each finger sends its own events, so each contributes a share of the movement.
    const unit = (surface.clientHeight / 2) * pointers.size;
    const x = (to.x - from.x) / unit;
    const y = (from.y - to.y) / unit;
    if (pointers.size === 2) {
      const other = [...pointers.values()].find((spot) => spot !== to)!;
      trackball.slide(x, y);
      trackball.zoom(span(other, to) / span(other, from));
      trackball.roll(twist(other, from, to));
    } else if (pointers.size > 2 || press.button === MIDDLE_BUTTON || event.altKey) trackball.lookAround(x, y);
    else if (event.ctrlKey || event.metaKey) trackball.roll(twist(centre(), from, to));
    else if (press.button === RIGHT_BUTTON || event.shiftKey) trackball.slide(x, y);
    else if (press.fingers === 1 && press.travel > TAP.pixels / 2) trackball.orbit(x, y);
  }

  function up(event: PointerEvent): void {
    if (!pointers.delete(event.pointerId) || pointers.size > 0) return;
    if (event.type === "pointercancel" || press.travel > TAP.pixels || event.timeStamp - press.ms > TAP.ms) return;
    if (press.fingers === 2 || press.button === RIGHT_BUTTON) trackball.toggleOrthographic();
    else if (press.fingers === 1 && press.button === 0)
      tap({ ms: event.timeStamp, x: event.clientX, y: event.clientY });
  }

  function tap(now: typeof lastTap): void {
    const middle = centre();
    if (now.ms - lastTap.ms < DOUBLE_TAP.ms && span(lastTap, now) < DOUBLE_TAP.pixels) trackball.reset();
    else
      trackball.focusAt(
        (2 * (now.x - middle.x)) / surface.clientWidth,
        (2 * (middle.y - now.y)) / surface.clientHeight,
      );
    lastTap = now;
  }

  function wheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_WHEEL_LINE);
    trackball.zoom(Math.exp(-pixels * ZOOM_PER_WHEEL_PIXEL));
  }

  function centre(): Spot {
    const { left, top, width, height } = surface.getBoundingClientRect();
    return { x: left + width / 2, y: top + height / 2 };
  }

  surface.addEventListener("pointerdown", down, { signal });
  surface.addEventListener("pointermove", move, { signal });
  surface.addEventListener("pointerup", up, { signal });
  surface.addEventListener("pointercancel", up, { signal });
  surface.addEventListener("wheel", wheel, { signal, passive: false });
  surface.addEventListener("contextmenu", (event) => event.preventDefault(), { signal });
}

function span(a: Spot, b: Spot): number {
  return Math.max(1, Math.hypot(a.x - b.x, a.y - b.y));
}

/** How far a pointer went clockwise about `pivot`, in radians. */
function twist(pivot: Spot, from: Spot, to: Spot): number {
  return wrapAngle(Math.atan2(to.y - pivot.y, to.x - pivot.x) - Math.atan2(from.y - pivot.y, from.x - pivot.x));
}
