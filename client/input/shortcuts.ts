/** Steering keys go by their place and shortcuts by their letter, so some layouts and bindings put both on one key. */
import { keyOf, usualKeyOf } from "./key-labels.ts";
import { KEY_ACTIONS, type InputSettings, type KeyLayout } from "./settings.ts";

/** Ready or reset, camera, net graph, pause, and the testbed's steps. */
const SHORTCUTS = ["r", "c", "n", "p", ",", "."] as const;
export type Shortcut = (typeof SHORTCUTS)[number];

const SPARE_KEYS = "vbmxzqyuotfghijklewasd".split("").map(usualKeyOf);

/** The keys of the second aim steer only once it has vertebrae. */
export function steeringKeys({ keys, secondAimMask }: InputSettings["keyboard"], layout: KeyLayout): string[] {
  const actions = KEY_ACTIONS.filter((action) => secondAimMask !== 0 || !action.startsWith("second"));
  return actions.flatMap((action) => keys[layout][action] ?? []);
}

/** Each shortcut's key: the one with its letter, unless that steers; else the one in its usual place, or a spare. */
export function shortcutKeys(steering: readonly string[]): ReadonlyMap<Shortcut, string | undefined> {
  const taken = new Set([...steering, ...SHORTCUTS.map(keyOf)]);
  return new Map(
    SHORTCUTS.map((shortcut) => {
      if (!steering.includes(keyOf(shortcut))) return [shortcut, keyOf(shortcut)];
      const code = [usualKeyOf(shortcut), ...SPARE_KEYS].find((each) => !taken.has(each));
      if (code) taken.add(code);
      return [shortcut, code];
    }),
  );
}

/** For a press that steered nothing. The letter and the usual place both work, since the layout may be unknown. */
export function shortcutOf(
  { key, code }: Pick<KeyboardEvent, "key" | "code">,
  keys: ReadonlyMap<Shortcut, string | undefined>,
): Shortcut | undefined {
  return (
    SHORTCUTS.find((shortcut) => shortcut === key?.toLowerCase()) ??
    SHORTCUTS.find((shortcut) => keys.get(shortcut) === code) ??
    SHORTCUTS.find((shortcut) => usualKeyOf(shortcut) === code)
  );
}
