import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { boundTo, ChoiceField } from "../../parts/fields.tsx";
import { keyLabel } from "../../../input/key-labels.ts";
import { isReservedKey, rebindKey } from "../../../input/rebinding.ts";
import { ROLES, type InputSettings, type KeyAction, type KeyLayout } from "../../../input/settings.ts";
import {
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

export function KeyboardOptions({ value, change }: SectionProps<InputSettings["keyboard"]>): JSX.Element {
  const layout = useSignal<KeyLayout>("whole");
  const waiting = useSignal<KeyAction | undefined>();
  const refusal = useSignal<string | undefined>();
  const bindings = value.keys[layout.value];

  function wait(action: KeyAction | undefined): void {
    waiting.value = action;
    refusal.value = undefined;
  }

  function refusalOf(code: string): string | undefined {
    const neighbour = { whole: {}, left: value.keys.right, right: value.keys.left }[layout.value];
    if (isReservedKey(code))
      return `${keyLabel(code) || "That key"} is kept for the browser and the menus. Press another.`;
    if (Object.values(neighbour).flat().includes(code))
      return `${keyLabel(code)} is the other player's. Press another.`;
    return undefined;
  }

  function capture(event: KeyboardEvent): void {
    const { code } = event;
    event.preventDefault();
    event.stopPropagation();
    if (event.repeat) return;
    if (code === "Escape") return wait(undefined);
    refusal.value = refusalOf(code);
    if (refusal.value) return;
    const rebound = rebindKey(bindings, waiting.value!, code === "Backspace" ? undefined : code);
    change({ keys: { ...value.keys, [layout.value]: rebound } });
    wait(undefined);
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
      <p class={refusal.value ? "warning" : "note"} role="status">
        {refusal.value ?? "Choose a box, then press its new key. Backspace clears it and Escape keeps it."}
      </p>
      <Bindings
        rows={ROWS}
        waiting={waiting.value}
        boundTo={(action) => bindings[action]?.slice(0, 1).map(keyLabel).join()}
        onWait={wait}
      />
      <VertebraField value={value} change={change} />
      <InversionFields value={value} change={change} />
    </>
  );
}
