/** Where the player was on a screen that they have left to watch something. */
import { signal, type Signal } from "@preact/signals";

const kept = new Map<string, Signal<unknown>>();

/** A signal that outlives its component, until `forgetPlaces`. */
export function keptSignal<Value>(key: string, initial: Value): Signal<Value> {
  if (!kept.has(key)) kept.set(key, signal(initial));
  return kept.get(key) as Signal<Value>;
}

export function forgetPlaces(): void {
  kept.clear();
}

/** Notes the screen's scroll and button at each press. On a return, it first brings back those of the last. */
export function keepPlaceIn(scope: Element, screen: string, isReturn: boolean): void {
  const place = keptSignal(`place ${screen}`, { action: "", nth: 0, scrolls: [0] });
  const scrolling = (): Element[] => [...scope.querySelectorAll(".panel, .panel-body")];
  const buttons = (action: string): HTMLElement[] => [
    ...scope.querySelectorAll<HTMLElement>(`[data-action="${action}"]`),
  ];
  if (isReturn) {
    const { action, nth, scrolls } = place.peek();
    buttons(action)[nth]?.focus();
    scrolling().forEach((part, index) => part.scrollTo(0, scrolls[index] ?? 0));
  }
  function note({ target }: Event): void {
    const button = (target as Element).closest("button");
    if (!button) return;
    const action = button.dataset.action ?? "";
    const scrolls = scrolling().map(({ scrollTop }) => scrollTop);
    place.value = { action, nth: buttons(action).indexOf(button), scrolls };
  }
  scope.addEventListener("click", note, { capture: true });
}
