import { computed, signal } from "@preact/signals";
import { onChange, watch } from "../platform/lifetime.ts";
import type { Summons } from "./turn-alert.ts";

/** A hidden tab's timers run once a second at most. */
const FLASH_MS = 1000;

/** Rings once for each summons, and flashes the tab's title until it is answered. */
export function drawAttention(lifetime: AbortSignal, read: (hidden: boolean) => Summons, ring: () => void): void {
  const isHidden = (): boolean => document.visibilityState === "hidden";
  const hidden = signal(isHidden());
  document.addEventListener("visibilitychange", () => (hidden.value = isHidden()), { signal: lifetime });
  const summons = computed(() => read(hidden.value));
  const title = computed(() => summons.value.title);

  onChange(
    lifetime,
    () => summons.value.occasion,
    (occasion) => occasion !== undefined && ring(),
  );
  watch(lifetime, () => (title.value === undefined ? undefined : flashTitle(title.value)));
}

/** Returns a function that puts the title back. */
function flashTitle(words: string): () => void {
  const { title } = document;
  const [lit, unlit] = [`● ${words} · ${title}`, `○ ${words} · ${title}`];
  document.title = lit;
  const timer = setInterval(() => (document.title = document.title === lit ? unlit : lit), FLASH_MS);
  return () => {
    clearInterval(timer);
    document.title = title;
  };
}
