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

/** The characters of the three rows of letters, from the left. */
const QWERTY = "qwertyuiopasdfghjkl;zxcvbnm,.";
const AZERTY = "azertyuiopqsdfghjklmwxcvbn,;:";
const DVORAK = "',.pyfgcrlaoeuidhtns;qjkxbmwv";
const COLEMAK = "qwfpgjluy;arstdhneiozxcvbkm,.";

/** The physical key that types a character on a US keyboard. */
export function usualKeyOf(character: string): string {
  return Object.keys(NAMES).find((code) => NAMES[code] === character) ?? `Key${character.toUpperCase()}`;
}

function layoutOf(rows: string): ReadonlyMap<string, string> {
  return new Map(rows.split("").map((character, at) => [usualKeyOf(QWERTY[at]!), character]));
}

/** The character that each physical key types, as far as it is known. */
const printed = signal<ReadonlyMap<string, string>>(new Map());

/** The physical key that types a character, or else its usual one. */
export function keyOf(character: string): string {
  return [...printed.value].findLast(([, each]) => each === character)?.[0] ?? usualKeyOf(character);
}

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
  const guesses = [QWERTY, AZERTY, DVORAK, COLEMAK].map(layoutOf);
  if (/^fr(-FR|-BE)?$/.test(page.navigator.language)) guesses.unshift(layoutOf(AZERTY));
  let isLatin = true;
  const publish = (): void => {
    const fitting = guesses.find((guess) => [...typed].every(([code, each]) => (guess.get(code) ?? each) === each));
    printed.value = new Map([...(fitting ?? []), ...typed]);
  };
  publish();
  (page.navigator as LayoutNavigator).keyboard?.getLayoutMap?.().then(
    (layout) => {
      if (layout.size > 0 && ![...layout.values()].some(isOtherScript)) guesses.unshift(new Map(layout));
      publish();
    },
    // An iframe may be refused the layout; keep the guess.
    () => {},
  );
  context.listen("keydown", (event) => {
    const modified = event.shiftKey || event.altKey || event.ctrlKey || event.metaKey;
    // A browser that fills in a form sends key events with no key, and a phone's keyboard with no code.
    if (modified || !/^\S$/u.test(event.key) || !event.code || event.code.startsWith("Numpad")) return;
    const character = event.key.toLowerCase();
    if (/\p{L}/u.test(character)) isLatin = !isOtherScript(character);
    if (typed.get(event.code) === character) return;
    // The player has switched layouts.
    if (typed.has(event.code) || !isLatin) typed.clear();
    if (isLatin) typed.set(event.code, character);
    publish();
  });
}

/** Such keyboards bear Latin letters too, and labels keep to those: the Russian Т, on the key N, would be misread. */
function isOtherScript(character: string): boolean {
  return /(?!\p{Script=Latin})\p{L}/u.test(character);
}
