import { effect } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";

/** Runs `watcher` on mount, and at once when a signal that it reads changes. `useSignalEffect` waits a picture. */
export function useWatch(watcher: () => void): void {
  useLayoutEffect(() => effect(watcher), []);
}
