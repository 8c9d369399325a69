import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useApp } from "../../hooks/use-app.ts";
import { ConfirmButton } from "../../parts/confirm-button.tsx";
import { binderOf, boundTo, Choice, ChoiceField, Switch } from "../../parts/fields.tsx";
import { DEFAULT_INPUT_SETTINGS, MOUSE_BUTTONS, type InputSettings } from "../../../input/settings.ts";
import { padName } from "../../../input/sources/gamepad.ts";
import { BUTTON_NAMES } from "../../../input/sources/mouse.ts";
import { THUMB_LABELS, THUMBS } from "../../../input/sources/touch.ts";
import { isolated } from "../../../isolated.ts";
import { BUTTON_LABELS, DRIVES, FeelFields, Gaps, VertebraField, type SectionProps } from "./fields.tsx";
import { KeyboardOptions } from "./keyboard-options.tsx";
import { padLabel, PadOptions, usePluggedPads } from "./pad-options.tsx";
import "./options.css";

const DEVICES = [
  ["keyboard", "Keyboard"],
  ["mouse", "Mouse"],
  ["pad", "Gamepad"],
  ["touch", "Touch"],
] as const;
const MOUSE_ACTIONS = [
  ["grab", BUTTON_LABELS.grab],
  ["lick", BUTTON_LABELS.lick],
  ["pick", "Drag a vertebra"],
  ["none", "Off"],
] as const;

/** Opens at the device in the player's hands. */
export function ControlsOptions(): JSX.Element {
  const { controls, settings: store } = useApp();
  const settings = store.current.value.input;
  const device = useSignal(DEVICES.find(([name]) => controls.lastUsed.peek().startsWith(name))?.[0] ?? "keyboard");
  const section = <Name extends (typeof DEVICES)[number][0]>(name: Name): SectionProps<InputSettings[Name]> => ({
    value: settings[name],
    change: (changes) => store.change("input", { [name]: { ...settings[name], ...changes } }),
  });
  const pads = usePluggedPads();
  const switchable =
    device.value === "pad"
      ? new Map(pads.map((pad) => [padName(pad), isolated(padLabel(pad))]))
      : new Map([[device.value, device.value === "touch" ? "touch" : `the ${device.value}`]]);
  return (
    <>
      <Choice label="Device" action="device" options={DEVICES} {...boundTo(device)} />
      {[...switchable].map(([name, label]) => {
        const others = settings.off.filter((each) => each !== name);
        const isLast = !controls.canDoWithout([...others, name]);
        return (
          <Switch
            key={name}
            label={`Play with ${label}`}
            detail={isLast ? "It stays on: there is nothing else to play with" : undefined}
            disabled={isLast}
            value={isLast || !settings.off.includes(name)}
            onChange={(on) => store.change("input", { off: on ? others : [...others, name] })}
          />
        );
      })}
      {device.value === "keyboard" && <KeyboardOptions {...section("keyboard")} />}
      {device.value === "mouse" && <MouseOptions {...section("mouse")} />}
      {device.value === "pad" && <PadOptions pads={pads} {...section("pad")} />}
      {device.value === "touch" && <TouchOptions {...section("touch")} />}
      <ConfirmButton
        key={device.value}
        question="Press again to reset"
        action="reset-device"
        onPress={() => section(device.value).change(DEFAULT_INPUT_SETTINGS[device.value])}
      >
        Reset this device
      </ConfirmButton>
    </>
  );
}

function MouseOptions({ value, change }: SectionProps<InputSettings["mouse"]>): JSX.Element {
  const { secondAimMask } = useApp().settings.current.value.input.keyboard;
  const buttons = binderOf(value.buttons, (changes) => change({ buttons: { ...value.buttons, ...changes } }));
  return (
    <>
      <ChoiceField
        options={DRIVES}
        label="Pointer"
        action="pointer"
        value={value.drives}
        onChange={(drives) => change({ drives })}
      />
      {MOUSE_BUTTONS.map((button) => (
        <ChoiceField
          key={button}
          label={`${BUTTON_NAMES[button]} button`}
          action={`${button}-button`}
          options={MOUSE_ACTIONS}
          {...buttons(button)}
        />
      ))}
      <Gaps
        needs={["grab", "lick"]}
        chosen={[value.drives, ...Object.values(value.buttons)]}
        secondAimMask={secondAimMask}
      />
      <p class="note">Dragging a vertebra bends the neck up to that bone. The rest keeps its aim.</p>
      <FeelFields value={value} change={change} />
    </>
  );
}

function TouchOptions({ value, change }: SectionProps<InputSettings["touch"]>): JSX.Element {
  const drives = binderOf(value.drives, (changes) => change({ drives: { ...value.drives, ...changes } }));
  return (
    <>
      {THUMBS.map((thumb) => (
        <ChoiceField options={DRIVES} key={thumb} label={THUMB_LABELS[thumb]} action={thumb} {...drives(thumb)} />
      ))}
      <Gaps needs={["body", "neck"]} chosen={Object.values(value.drives)} secondAimMask={value.secondAimMask} />
      <VertebraField value={value} change={change} />
      <FeelFields value={value} change={change} />
    </>
  );
}
