import { computed, effect, untracked } from "@preact/signals";
import { latestNotice, type NoticeOf, type OnlinePlay } from "../model/play.ts";

/** Runs `watcher` now, and whenever a signal that it reads changes, until `lifetime` aborts. */
export function watch(lifetime: AbortSignal, watcher: () => void | (() => void)): void {
  lifetime.addEventListener("abort", effect(watcher));
}

/** Calls `listener` now, and whenever the value that `read` gives changes. */
export function onChange<Value>(lifetime: AbortSignal, read: () => Value, listener: (value: Value) => void): void {
  const current = computed(read);
  watch(lifetime, () => {
    const { value } = current;
    untracked(() => listener(value));
  });
}

/** Calls `listener` with each notice of a kind. */
export function onNotice<Kind extends NoticeOf["kind"]>(
  lifetime: AbortSignal,
  play: OnlinePlay,
  kind: Kind,
  listener: (notice: NoticeOf<Kind>) => void,
): void {
  onChange(
    lifetime,
    () => latestNotice(play, kind),
    (notice) => notice && listener(notice),
  );
}
