/** Keeps a press that was meant for what stood there a moment ago from reaching what stands there now. */
import type { ReadonlySignal } from "@preact/signals";

/** A screen that comes up by itself takes no press for this long. */
const SETTLE_MS = 400;
/** After a match it is this long, and each press starts it again: the player may be hammering Grab. */
const AFTER_MATCH_MS = 700;
/** The longest usual gap within a double click. */
const DOUBLE_PRESS_MS = 500;

let timer: ReturnType<typeof setTimeout> | undefined;
let isAfterMatch = false;
let isAnsweringPress = false;

/** The styles keep the pointer from the screen's controls meanwhile. */
export function settle(): void {
  if (isAnsweringPress) return;
  clearTimeout(timer);
  document.body.dataset.settling = "true";
  timer = setTimeout(endSettling, isAfterMatch ? AFTER_MATCH_MS : SETTLE_MS);
}

function endSettling(): void {
  clearTimeout(timer);
  delete document.body.dataset.settling;
  isAfterMatch = false;
}

/** Call for each press. True if it is to be ignored. */
export function isStray(): boolean {
  if (isAfterMatch) settle();
  return "settling" in document.body.dataset;
}

/** The screen that comes up within this task is the player's own doing. */
export function expectScreen(): void {
  isAnsweringPress = true;
  setTimeout(() => (isAnsweringPress = false));
}

export function ignoreStrayPresses(screen: ReadonlySignal<string>): void {
  let last = screen.peek();
  screen.subscribe((next) => {
    if (next === last) return;
    if (isAnsweringPress || next === "match") endSettling();
    else {
      isAfterMatch ||= last === "match";
      settle();
    }
    last = next;
    isAnsweringPress = false;
  });

  let toggledMs = -Infinity;
  function onClick(event: MouseEvent): void {
    const control = (event.target as Element).closest<HTMLElement>("button, .switch");
    if (!control) return;
    expectScreen();
    if (event.detail > 0 && control.dataset.twice !== "repeats") shield(event);
    // A key or a pad has no place to shield, and may work through other buttons as fast as it likes.
    if (event.detail > 0 || control.dataset.twice !== "ignored") return;
    if (event.timeStamp - toggledMs < DOUBLE_PRESS_MS) event.stopPropagation();
    else toggledMs = event.timeStamp;
  }
  addEventListener("click", onClick, { capture: true });
  addEventListener("pointerdown", isStray, { capture: true });
}

/** Covers the spot of a click, so that the second half of a double click meets neither this control nor its successor. */
function shield({ clientX, clientY }: MouseEvent): void {
  const cover = Object.assign(document.createElement("div"), { className: "click-shield" });
  cover.style.cssText = `left:${clientX}px;top:${clientY}px`;
  // It would take the focus away.
  cover.addEventListener("mousedown", (event) => event.preventDefault());
  document.body.append(cover);
  setTimeout(() => cover.remove(), DOUBLE_PRESS_MS);
}
