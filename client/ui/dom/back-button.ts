import { effect, signal, type ReadonlySignal } from "@preact/signals";
import { entryState, writeEntry } from "../../settings/history-entry.ts";

/** Marks the one entry that the page adds to the tab's history. */
const CATCH = "necking.catchesBack";

/**
 * While `isCaught`, the browser's Back calls `onBack` and the page stays. The page keeps one spare entry for Back to
 * consume, however many screens deep the player is.
 */
export function catchBack(isCaught: ReadonlySignal<boolean>, onBack: () => void): void {
  const hasSpare = signal(entryState()[CATCH] !== undefined);

  function onTravel({ state }: PopStateEvent): void {
    const isOnSpare = (state as Record<string, unknown> | null)?.[CATCH] !== undefined;
    const wentBack = hasSpare.peek() && !isOnSpare;
    writeEntry({ state: { [CATCH]: isOnSpare ? "" : undefined } });
    if (wentBack && isCaught.peek()) onBack();
    // The spare was left over from an earlier screen, and the player means to leave.
    else if (wentBack) history.back();
    hasSpare.value = isOnSpare;
  }

  effect(() => {
    if (!isCaught.value || hasSpare.value) return;
    writeEntry({ state: { [CATCH]: "" }, push: true });
    hasSpare.value = true;
  });
  addEventListener("popstate", onTravel);
}
