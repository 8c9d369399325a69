import { signal } from "@preact/signals";
import type { SourceContext } from "./source.ts";

interface LayoutNavigator {
  readonly keyboard?: { getLayoutMap?(): Promise<ReadonlyMap<string, string>> };
}

const NAMES: Readonly<Record<string, string>> = {
  ArrowUp: "↑",
  ArrowLeft: "←",
  ArrowDown: "↓",
  ArrowRight: "→",
  Backquote: "`",
  Minus: "-",
  Equal: "=",
  BracketLeft: "[",
  BracketRight: "]",
  Backslash: "\\",
  Semicolon: ";",
  Quote: "'",
  Comma: ",",
  Period: ".",
  Slash: "/",
};

const AZERTY = new Map(Object.entries({ KeyQ: "a", KeyW: "z", KeyA: "q", KeyZ: "w", KeyM: ",", Semicolon: "m" }));

/** The character that each physical key types, as far as it is known. */
const printed = signal<ReadonlyMap<string, string>>(new Map());

/** The label of a physical key. A component that calls this redraws when more labels become known. */
export function keyLabel(code: string): string {
  // Label the digit row with its digits, even on layouts where they need Shift.
  const character = code.startsWith("Digit") ? undefined : printed.value.get(code);
  if (character) return character === "ß" ? character : character.toUpperCase();
  const words = code.replace(/^(Key|Digit)/, "").replace(/^(Shift|Control|Alt|Meta)(Left|Right)$/, "$2$1");
  return NAMES[code] ?? words.replace(/([a-z])([A-Z0-9])/g, "$1 $2");
}

/** Only Chromium reports the layout, and only to secure pages. Elsewhere it is guessed, and typing corrects it. */
export function learnKeyLabels(context: SourceContext): void {
  const { page } = context;
  const typed = new Map<string, string>();
  let told: ReadonlyMap<string, string> | undefined;
  let azerty = /^fr(-FR|-BE)?$/.test(page.navigator.language);
  const publish = (): void => {
    printed.value = new Map([...(told ?? (azerty ? AZERTY : [])), ...typed]);
  };
  publish();
  (page.navigator as LayoutNavigator).keyboard?.getLayoutMap?.().then(
    (layout) => {
      if (layout.size > 0) told = layout;
      publish();
    },
    // An iframe may be refused the layout; keep the guess.
    () => {},
  );
  context.listen("keydown", (event) => {
    const modified = event.shiftKey || event.altKey || event.ctrlKey || event.metaKey;
    // A browser that fills in a form sends key events with no key.
    if (modified || !/^\S$/u.test(event.key) || event.code.startsWith("Numpad")) return;
    const character = event.key.toLowerCase();
    if (typed.get(event.code) === character) return;
    typed.set(event.code, character);
    if (AZERTY.has(event.code)) azerty = AZERTY.get(event.code) === character;
    publish();
  });
}
