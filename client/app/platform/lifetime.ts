/** Work that lasts as long as an `AbortSignal`, called its lifetime. */
import { computed } from "@preact/signals";

/** For work that ends only with the page. */
export const PAGE_LIFETIME = new AbortController().signal;

/** Calls `listener` now, and whenever the value that `read` gives changes. */
export function onChange<Value>(lifetime: AbortSignal, read: () => Value, listener: (value: Value) => void): void {
  if (!lifetime.aborted) lifetime.addEventListener("abort", computed(read).subscribe(listener));
}

/** Calls `run` with each truthy value that `read` gives, and a shorter lifetime that ends when the value changes. */
export function during<Value>(
  lifetime: AbortSignal,
  read: () => Value | false | undefined,
  run: (value: Value, lasting: AbortSignal) => unknown,
): void {
  let lasting: AbortController | undefined;
  lifetime.addEventListener("abort", () => lasting?.abort());
  onChange(lifetime, read, (value) => {
    lasting?.abort();
    lasting = new AbortController();
    if (value) run(value, lasting.signal);
  });
}

export function every(lifetime: AbortSignal, ms: number, task: () => unknown): void {
  const timer = setInterval(task, ms);
  lifetime.addEventListener("abort", () => clearInterval(timer));
}

/** Gives a function that has `task` run `ms` after its latest call. */
export function debounced(lifetime: AbortSignal, ms: number, task: () => unknown): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  lifetime.addEventListener("abort", () => clearTimeout(timer));
  return () => {
    clearTimeout(timer);
    timer = setTimeout(task, ms);
  };
}
