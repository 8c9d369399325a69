/** Browsers send no click for a tap that overlaps another touch, such as a thumb on a stick. This sends it. */
export function answerSecondFingers(): void {
  const pressed = new Map<number, HTMLElement | null>();
  let overlaps = false;
  addEventListener("pointerdown", ({ pointerType, pointerId, isPrimary, target }) => {
    if (pointerType !== "touch") return;
    overlaps = !isPrimary;
    if (isPrimary) pressed.clear();
    pressed.set(pointerId, (target as Element).closest<HTMLElement>("button, a, label"));
  });
  addEventListener("pointerup", ({ pointerId, clientX, clientY }) => {
    const control = pressed.get(pointerId);
    if (overlaps && control?.contains(document.elementFromPoint(clientX, clientY))) control.click();
  });
  // So that no browser adds a click of its own.
  addEventListener("touchend", (event) => overlaps && event.cancelable && event.preventDefault());
}
