/** Calls `listener` during each event in which a browser may let sound or speech begin. */
export function onGesture(listener: () => void, lifetime?: AbortSignal): void {
  for (const gesture of ["keydown", "pointerup", "touchend", "click"]) {
    window.addEventListener(gesture, listener, { capture: true, signal: lifetime });
  }
}
