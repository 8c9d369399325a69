import type { Box } from "../../camera/clear-area.ts";
type FocusDirection = "up" | "down" | "left" | "right";

const FOCUSABLE = ":is(button, input):enabled, a[href]";
const MAIN = "[data-default=true]";
/** A control that is off to one side counts as this many times further away than one straight ahead. */
const SIDEWAYS_COST = 3;

function focusablesIn(scope: Element): HTMLElement[] {
  return [...scope.querySelectorAll<HTMLElement>(FOCUSABLE)].filter((control) => control.getClientRects().length > 0);
}

/** The control with this `data-action`, or else the scope's default, or else its first that may have the focus. */
export function defaultIn(scope: Element, action?: string): HTMLElement | undefined {
  const controls = focusablesIn(scope);
  return (
    controls.find(({ dataset }) => action !== undefined && dataset.action === action) ??
    controls.find(({ dataset }) => dataset.default === "true") ??
    controls.find(({ dataset }) => dataset.default !== "false")
  );
}

/**
 * Focuses a screen's control, and does so again whenever its contents change and leave nothing focused: a pad has no
 * other way to regain the focus. Calls `onReplaced` when its main button goes. Returns a function that stops all this.
 */
export function keepFocusIn(scope: Element, action: string | undefined, onReplaced: () => void): () => void {
  defaultIn(scope, action)?.focus();
  // With very large text a panel scrolls as a whole, and is read from its top.
  scope.querySelector(".panel")?.scrollTo(0, 0);
  let main = scope.querySelector(MAIN);
  const observer = new MutationObserver(() => {
    if (main?.isConnected === false) onReplaced();
    main = scope.querySelector(MAIN);
    if (document.activeElement === document.body) defaultIn(scope)?.focus({ preventScroll: true });
  });
  observer.observe(scope, { childList: true, subtree: true });
  return () => observer.disconnect();
}

/** Moves the focus as it looks on screen, so that no menu has to declare an order for arrows and pads. */
export function moveFocus(scope: Element, direction: FocusDirection): void {
  const current = document.activeElement;
  if (!current || !scope.contains(current)) return (defaultIn(scope) ?? focusablesIn(scope)[0])?.focus();
  const others = focusablesIn(scope).filter((control) => control !== current);
  // Scrolled-out items lie behind the header or footer, so search within a scrolling list first.
  const list = current.closest(".panel-body");
  for (const controls of [others.filter((control) => list?.contains(control)), others]) {
    const boxes = controls.map(boxOf);
    const next = controls[nearest(boxOf(current), boxes, direction)];
    if (next) return next.focus();
  }
  // Text with no controls in it scrolls instead.
  const step = { up: -1, down: 1, left: 0, right: 0 }[direction];
  for (const text of scope.querySelectorAll(".panel, .panel-body")) text.scrollBy(0, (step * innerHeight) / 4);
}

/** A switch or a slider uses the box of its whole labelled row. */
function boxOf(control: Element): Box {
  return (control.closest("label") ?? control).getBoundingClientRect();
}

/** The index of the box that comes next in a direction; -1 if there is none. */
function nearest(from: Box, boxes: readonly Box[], direction: FocusDirection): number {
  const vertical = direction === "up" || direction === "down";
  const [start, end] = vertical ? (["top", "bottom"] as const) : (["left", "right"] as const);
  const [near, far] = vertical ? (["left", "right"] as const) : (["top", "bottom"] as const);
  const costs = boxes.map((box) => {
    const gap = direction === "down" || direction === "right" ? box[start] - from[end] : from[start] - box[end];
    const aside = Math.max(0, box[near] - from[far], from[near] - box[far]);
    const offCentre = Math.abs(box[near] + box[far] - from[near] - from[far]) / 2;
    // Neighbours may overlap a little while one is enlarged.
    if (gap < -(from[end] - from[start]) / 4) return Infinity;
    // Going down never skips a row, however its controls are aligned.
    return gap + aside * (vertical ? 0.05 : SIDEWAYS_COST) + offCentre * 0.01;
  });
  const least = Math.min(...costs);
  return least === Infinity ? -1 : costs.indexOf(least);
}

/** Does for a pad what the arrow keys do by themselves on a slider. False if the control is not one. */
export function adjust(control: Element | null, step: number): boolean {
  if (!(control instanceof HTMLInputElement && control.type === "range")) return false;
  control.stepUp(step);
  control.dispatchEvent(new Event("input", { bubbles: true }));
  return true;
}
