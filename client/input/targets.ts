const TEXT_FIELDS = "input:not([type=checkbox], [type=range], [type=file]), textarea, select, [contenteditable]";
const WIDGETS = `${TEXT_FIELDS}, input, button, a, label, summary, dialog, [role=dialog], [data-no-steer]`;

/** Whether a key press is meant for a field of the page. */
export function isTyping(event: Event): boolean {
  return isWithin(event, TEXT_FIELDS);
}

/** Whether a click or a touch is meant for a part of the page. */
export function isOnWidget(event: Event): boolean {
  return isWithin(event, WIDGETS);
}

/** Whether the pointer is over buttons that are used in mid-match, where its place must not aim the neck. */
export function isOffAim(event: Event): boolean {
  return isWithin(event, "[data-no-steer]");
}

function isWithin({ target }: Event, selector: string): boolean {
  return Boolean((target as Partial<Element> | null)?.closest?.(selector));
}
