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
    let lock: Promise<WakeLockSentinel | undefined> | undefined;
    const release = (): void => void lock?.then((held) => held?.release());
    // The browser lets go of it whenever the tab is hidden, and may refuse it to save the battery.
    function take(): void {
      release();
      lock = document.hidden ? undefined : navigator.wakeLock.request("screen").catch(() => undefined);
    }
    take();
    document.addEventListener("visibilitychange", take, { signal });
    signal.addEventListener("abort", release);
  });
}
