import { effect, useSignal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { every } from "../../app/platform/lifetime.ts";

/** Runs `watcher` on mount, and at once when a signal that it reads changes. `useSignalEffect` waits a picture. */
export function useWatch(watcher: () => void): void {
  useLayoutEffect(() => effect(watcher), []);
}

/** Runs `start` with a lifetime that ends when the component goes, or when `key` changes and it runs again. */
export function useLifetime(start: (lifetime: AbortSignal) => unknown, key?: unknown): void {
  useLayoutEffect(() => {
    const lifetime = new AbortController();
    start(lifetime.signal);
    return () => lifetime.abort();
  }, [key]);
}

/** What `read` gave last. It is asked at once, and then every `ms`. */
export function usePolled<Value>(ms: number, read: (last?: Value) => Value, key?: unknown): Value {
  const latest = useSignal(read());
  useLifetime((lifetime) => every(lifetime, ms, () => (latest.value = read(latest.peek()))), key);
  return latest.value;
}

/** What `load` resolves to: undefined until then, and null if it fails. A new `key` loads it again. */
export function useLoaded<Value>(load: () => Promise<Value>, key?: unknown): Value | null | undefined {
  const loaded = useSignal<Value | null>();
  useLifetime(async (lifetime) => {
    loaded.value = undefined;
    const value = await load().catch(() => null);
    if (!lifetime.aborted) loaded.value = value;
  }, key);
  return loaded.value;
}
