import { effect } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";

/** Runs `watcher` on mounting, and the moment that a signal it reads changes. `useSignalEffect` waits a picture for both. */
export function useWatch(watcher: () => void): void {
  useLayoutEffect(() => effect(watcher), []);
}
