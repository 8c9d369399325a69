import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { usePolled } from "../../dom/effects.ts";
import { binderOf, ChoiceField } from "../../parts/fields.tsx";
import { Button } from "../../parts/button.tsx";
import { findPushed, inputLabel, layoutOf, type PadState } from "../../../input/pad-layout.ts";
import { clashesOf, rebindPad } from "../../../input/rebinding.ts";
import { PAD_STICKS, type InputSettings, type PadControl, type PadInput } from "../../../input/settings.ts";
import { connectedPads, rebindingPad, STICK_LABELS } from "../../../input/sources/gamepad.ts";
import { listOf } from "../../words/formats.ts";
import { isolated } from "../../../isolated.ts";
import {
  bindingName,
  BindingNote,
  Bindings,
  BUTTON_LABELS,
  directionRow,
  DRIVES,
  FeelFields,
  Gaps,
  VertebraField,
  type BindingRow,
  type SectionProps,
} from "./fields.tsx";

type PadProps = SectionProps<InputSettings["pad"]>;
type ListedPad = Pick<Gamepad, "id" | "index" | "mapping" | "axes">;

/** Every input is a candidate, so someone with only a pad cancels by waiting. */
const WAIT_MS = 6000;
const LIST_REFRESH_MS = 250;

const S_CURVE = {
  secondAimMask: 0b000_0111,
  drives: { leftStick: "second", rightStick: "neck", dpad: "body" },
} as const;

const ROWS: readonly BindingRow<PadControl>[] = [
  {
    label: "Tongue",
    cells: [
      ["grab", BUTTON_LABELS.grab],
      ["lick", BUTTON_LABELS.lick],
    ],
  },
  {
    label: "Menus",
    cells: [
      ["confirm", "Confirm"],
      ["back", "Back"],
      ["camera", "Camera"],
      ["pause", "Pause"],
    ],
  },
  { label: "Practice", cells: [["drill", "Next drill"]] },
  { label: "Online", cells: [["ready", "Ready"]] },
  ...PAD_STICKS.map((stick) => directionRow(stick, STICK_LABELS[stick])),
];

export function padLabel({ id }: Pick<Gamepad, "id">): string {
  return id.replace(/\s*\(.*/, "").slice(0, 24);
}

/** Every pad that the browser lists, moved or not, with its axes as they were when the list last changed. */
export function usePluggedPads(): readonly ListedPad[] {
  return usePolled<readonly ListedPad[]>(LIST_REFRESH_MS, (last) => {
    const now = connectedPads(window).flatMap((pad) =>
      pad ? { id: pad.id, index: pad.index, mapping: pad.mapping, axes: [...pad.axes] } : [],
    );
    return last?.map(padLabel).join() === now.map(padLabel).join() ? last : now;
  });
}

export function PadOptions({ pads, value, change }: PadProps & { readonly pads: readonly ListedPad[] }): JSX.Element {
  const chosen = useSignal<number | undefined>();
  const pad = pads.find(({ index }) => index === chosen.value) ?? pads[0];
  const drives = binderOf(value.drives, (changes) => change({ drives: { ...value.drives, ...changes } }));
  const names = pads.map((each) => [each.index, isolated(padLabel(each))] as const);
  return (
    <>
      {PAD_STICKS.map((stick) => (
        <ChoiceField options={DRIVES} key={stick} label={STICK_LABELS[stick]} action={stick} {...drives(stick)} />
      ))}
      <Gaps needs={["body", "neck"]} chosen={Object.values(value.drives)} secondAimMask={value.secondAimMask} />
      <VertebraField value={value} change={change} />
      <Button action="s-curve" onPress={() => change(S_CURVE)}>
        Set up a two-stick S-curve
      </Button>
      <FeelFields value={value} change={change} />
      {pads.length > 1 && (
        <ChoiceField
          label="Rebind"
          action="pad"
          options={names}
          value={pad?.index}
          onChange={(index) => (chosen.value = index)}
        />
      )}
      {pad ? (
        <PadBindings key={pad.index} pad={pad} value={value} change={change} />
      ) : (
        <p class="note">To rebind a pad, connect it and press one of its buttons.</p>
      )}
    </>
  );
}

function PadBindings({ pad, value, change }: PadProps & { readonly pad: ListedPad }): JSX.Element {
  const waiting = useSignal<PadControl | undefined>();
  const warning = useSignal<string | undefined>();
  const layout = layoutOf(pad, value);

  useLayoutEffect(() => {
    const control = waiting.value;
    if (!control) return undefined;
    warning.value = undefined;
    return awaitInput(pad.index, (input) => {
      waiting.value = undefined;
      if (!input) return void (warning.value = `Nothing was pushed, so ${bindingName(ROWS, control)} is unchanged.`);
      const robbed = clashesOf(layout, control, input).map((other) => bindingName(ROWS, other));
      const changes = rebindPad(layout, control, input);
      if (!changes)
        return void (warning.value = `${inputLabel(input, pad.mapping)} is needed for ${listOf(robbed)}. Move that first.`);
      warning.value = robbed.map((name) => `${name} is now on ${inputLabel(layout[control]!, pad.mapping)}.`).join(" ");
      change({ rebound: { ...value.rebound, [pad.id]: { ...value.rebound[pad.id], ...changes } } });
    });
  }, [waiting.value]);

  return (
    <>
      <BindingNote warning={warning.value}>
        {pad.mapping !== "standard" && "The browser does not know this pad, so its layout is a guess. "}
        Choose a box, then push its new button or stick.
      </BindingNote>
      <Bindings
        rows={ROWS}
        waiting={waiting.value}
        boundTo={(control) => (layout[control] ? inputLabel(layout[control], pad.mapping) : undefined)}
        onWait={(control) => (waiting.value = control)}
      />
    </>
  );
}

/** Reports the next input that is pushed, or undefined on a timeout. Returns a function that cancels the wait. */
function awaitInput(index: number, report: (input: PadInput | undefined) => void): () => void {
  // Some browsers update a pad in place, so its state is copied.
  const read = (): PadState => {
    const { axes = [], buttons = [] } = connectedPads(window)[index] ?? {};
    return { axes: [...axes], buttons: buttons.map(({ value, pressed }) => ({ value, pressed })) };
  };
  const deadline = performance.now() + WAIT_MS;
  let rest = read();
  let request = requestAnimationFrame(function poll() {
    const now = read();
    const input = findPushed(now, rest);
    // The button that chose the box can be bound too, once it has been let go.
    rest = { axes: rest.axes, buttons: now.buttons };
    if (input || performance.now() > deadline) report(input);
    else request = requestAnimationFrame(poll);
  });
  rebindingPad.value = true;
  return () => {
    cancelAnimationFrame(request);
    // One more picture lets the pad see that the newly bound input is already down.
    requestAnimationFrame(() => (rebindingPad.value = false));
  };
}
