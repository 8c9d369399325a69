import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { boundTo, ChoiceField } from "../../parts/fields.tsx";
import { keyLabel } from "../../../input/key-labels.ts";
import { isReservedKey, rebindKey } from "../../../input/rebinding.ts";
import {
  KEY_ACTIONS,
  ROLES,
  type InputSettings,
  type KeyAction,
  type KeyBindings,
  type KeyLayout,
} from "../../../input/settings.ts";
import { shortcutKeys, steeringKeys } from "../../../input/shortcuts.ts";
import {
  bindingName,
  BindingNote,
  Bindings,
  BUTTON_LABELS,
  directionRow,
  InversionFields,
  ROLE_LABELS,
  VertebraField,
  type BindingRow,
  type SectionProps,
} from "./fields.tsx";

const LAYOUTS = [
  ["whole", "One player"],
  ["left", "Left of two"],
  ["right", "Right of two"],
] as const;

const [BODY, NECK, ...EXTRA_AIMS] = ROLES.map((role) => directionRow(role, ROLE_LABELS[role]));
const ROWS: readonly BindingRow<KeyAction>[] = [
  BODY!,
  NECK!,
  {
    label: "Hold to",
    cells: [
      ["grab", BUTTON_LABELS.grab],
      ["lick", BUTTON_LABELS.lick],
      ["gentle", "Be gentle"],
    ],
  },
  ...EXTRA_AIMS,
];

const SHORTCUT_NAMES = [
  ["c", "Camera"],
  ["n", "Net graph"],
  ["r", "Ready"],
  ["p", "Pause"],
] as const;

function movedWords(name: string, code: string | undefined): string {
  return code ? `${name} is now on ${keyLabel(code)}.` : `${name} has no key.`;
}

export function KeyboardOptions({ value, change }: SectionProps<InputSettings["keyboard"]>): JSX.Element {
  const layout = useSignal<KeyLayout>("whole");
  const waiting = useSignal<KeyAction | undefined>();
  const warning = useSignal<string | undefined>();
  const bindings = value.keys[layout.value];

  function wait(action: KeyAction | undefined): void {
    waiting.value = action;
    warning.value = undefined;
  }

  function refusalOf(code: string, rebound: KeyBindings): string | undefined {
    const neighbour = { whole: {}, left: value.keys.right, right: value.keys.left }[layout.value];
    const label = keyLabel(code);
    const emptied = othersChangedIn(rebound).find((action) => rebound[action]!.length === 0);
    if (isReservedKey(code)) return `${label || "That key"} is kept for the browser and the menus.`;
    if (/^Digit[1-6]$/.test(code)) return `${label} is kept for drills and cheers.`;
    if (Object.values(neighbour).flat().includes(code)) return `${label} is the other player's.`;
    return emptied && `${label} is the only key for ${bindingName(ROWS, emptied)}.`;
  }

  function othersChangedIn(rebound: KeyBindings): KeyAction[] {
    return KEY_ACTIONS.filter((action) => action !== waiting.value && rebound[action] !== bindings[action]);
  }

  function shortcutsUnder(keyboard: typeof value): ReturnType<typeof shortcutKeys> {
    const together = layout.value === "whole" ? (["whole"] as const) : (["left", "right"] as const);
    return shortcutKeys(together.flatMap((each) => steeringKeys(keyboard, each)));
  }

  /** Makes a change, and names whatever else it moves. */
  function apply(changes: Partial<typeof value>, remarks: string[] = []): void {
    const [before, after] = [shortcutsUnder(value), shortcutsUnder({ ...value, ...changes })];
    const moved = SHORTCUT_NAMES.filter(([shortcut]) => before.get(shortcut) !== after.get(shortcut));
    change(changes);
    waiting.value = undefined;
    warning.value = [...remarks, ...moved.map(([shortcut, name]) => movedWords(name, after.get(shortcut)))].join(" ");
  }

  function capture(event: KeyboardEvent): void {
    const { code } = event;
    event.preventDefault();
    event.stopPropagation();
    if (event.repeat) return;
    if (code === "Escape") return wait(undefined);
    const action = waiting.value!;
    const rebound = rebindKey(bindings, action, code === "Backspace" ? undefined : code);
    const refusal = refusalOf(code, rebound);
    if (refusal) return void (warning.value = `${refusal} Press another.`);
    const told = code === "Backspace" ? [action] : othersChangedIn(rebound);
    const remarks = told.map((each) => movedWords(bindingName(ROWS, each), rebound[each]![0]));
    apply({ keys: { ...value.keys, [layout.value]: rebound } }, remarks);
    // Firefox would press the focused button again when Space goes up.
    addEventListener("keyup", (up) => up.preventDefault(), { once: true });
  }

  useLayoutEffect(() => {
    if (waiting.value) addEventListener("keydown", capture, true);
    return () => removeEventListener("keydown", capture, true);
  });

  return (
    <>
      <ChoiceField label="Keys for" action="keys" options={LAYOUTS} {...boundTo(layout)} />
      <BindingNote warning={warning.value}>
        Choose a box, then press its new key. Backspace clears it and Escape keeps it.
      </BindingNote>
      <Bindings
        rows={ROWS}
        waiting={waiting.value}
        boundTo={(action) => bindings[action]?.slice(0, 1).map(keyLabel).join()}
        onWait={wait}
      />
      <VertebraField value={value} change={apply} />
      <InversionFields value={value} change={change} />
    </>
  );
}
