import { onGesture } from "../../audio/gestures.ts";
import { during, PAGE_LIFETIME } from "./lifetime.ts";

let isOwnReload = false;

/** Reloads with no warning. */
export function reloadPage(): void {
  isOwnReload = true;
  location.reload();
}

/** Has the browser ask before the page closes. */
export function warnBeforeClosing(isWanted: () => boolean): void {
  // Only while it is needed: a page with this listener stays out of Firefox's back-forward cache.
  during(PAGE_LIFETIME, isWanted, (_, signal) =>
    addEventListener("beforeunload", (event) => isOwnReload || event.preventDefault(), { signal }),
  );
}

/** Browsers offer this on HTTPS and localhost only. */
export function keepScreenAwake(isWanted: () => boolean): void {
  if (!("wakeLock" in navigator)) return;
  during(PAGE_LIFETIME, isWanted, (_, signal) => {
    let held: WakeLockSentinel | undefined;
    const isHeld = (): boolean => held?.released === false;
    async function take(): Promise<void> {
      if (document.hidden || isHeld()) return;
      const lock = await navigator.wakeLock.request("screen").catch(() => undefined);
      if (signal.aborted || isHeld()) await lock?.release();
      else held = lock;
    }
    void take();
    // The browser lets go of it whenever the tab is hidden. WebKit grants it only in a gesture.
    document.addEventListener("visibilitychange", () => void take(), { signal });
    onGesture(() => void take(), signal);
    signal.addEventListener("abort", () => void held?.release());
  });
}
