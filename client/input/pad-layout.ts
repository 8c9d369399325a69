import { clamp } from "../../shared/math/scalar.ts";
import { halvesOf, type InputSettings, type PadControl, type PadInput, type PadStick } from "./settings.ts";

/** Which of a pad's inputs works each control. */
export type PadLayout = Partial<Record<PadControl, PadInput | null>>;

/** The part of a `Gamepad` that changes. */
export interface PadState {
  readonly axes: readonly number[];
  readonly buttons: readonly { readonly value: number; readonly pressed: boolean }[];
}

/** A hat switch is one axis: eight steps clockwise from -1 (up) to 1, and a value beyond 1 at rest. */
const HAT_STEP = 2 / 7;
export const HAT_REST = 1.1;

const button = (index: number): PadInput => ({ kind: "button", index, toward: 1 });
const half = (index: number, toward: number): PadInput => ({ kind: "axis", index, toward });

function stick(name: PadStick, inputs: readonly PadInput[]): PadLayout {
  return Object.fromEntries(halvesOf(name).map((control, index) => [control, inputs[index]]));
}

function axes(name: PadStick, x: number, y: number): PadLayout {
  return stick(name, [half(y, -1), half(x, -1), half(y, 1), half(x, 1)]);
}

const STANDARD: PadLayout = {
  ...axes("leftStick", 0, 1),
  ...axes("rightStick", 2, 3),
  ...stick("dpad", [12, 14, 13, 15].map(button)),
  grab: button(7),
  lick: button(6),
  confirm: button(0),
  back: button(1),
  drill: button(2),
  camera: button(3),
  ready: button(8),
  pause: button(9),
};

/** As Linux reports most pads: triggers and d-pad are axes. */
const EIGHT_AXES: PadLayout = {
  ...STANDARD,
  ...axes("rightStick", 3, 4),
  ...axes("dpad", 6, 7),
  grab: half(5, 1),
  lick: half(2, 1),
  ready: button(6),
  pause: button(7),
};

/** As Windows and macOS report generic USB pads: the d-pad is a hat switch on the tenth axis. */
const HAT_SWITCH: PadLayout = {
  ...STANDARD,
  ...axes("rightStick", 2, 5),
  ...stick(
    "dpad",
    [0, 6, 4, 2].map((step) => ({ kind: "hat", index: 9, toward: step * HAT_STEP - 1 })),
  ),
};

/** The standard layout, or a guess from the axes at rest, with the player's rebindings on top. */
export function layoutOf(pad: Pick<Gamepad, "id" | "mapping" | "axes">, settings: InputSettings["pad"]): PadLayout {
  const count = pad.mapping === "standard" ? 4 : pad.axes.length;
  const guess = count >= 10 ? HAT_SWITCH : count === 8 ? EIGHT_AXES : STANDARD;
  // A pedal that rests at the end toward which a trigger is pulled can only go the other way.
  const pulled = (input: PadInput | null | undefined): PadInput | null =>
    input?.kind === "axis" && pad.axes[input.index]! * input.toward > 0.9 ? half(input.index, -input.toward) : input!;
  return { ...guess, grab: pulled(guess.grab), lick: pulled(guess.lick), ...settings.rebound[pad.id] };
}

export function depthOf(button: PadState["buttons"][number] | undefined): number {
  return button ? button.value || Number(button.pressed) : 0;
}

/** How far an input is pushed, in 0..1. One that the pad lacks is at rest. */
export function readInput(pad: PadState, input: PadInput | null | undefined): number {
  if (!input) return 0;
  if (input.kind === "button") return depthOf(pad.buttons[input.index]);
  const value = pad.axes[input.index] ?? 0;
  if (input.kind === "axis") return clamp(value * input.toward, 0, 1);
  // A hat that has not reported yet reads 0, which is none of its steps.
  if (Math.abs(value) < HAT_STEP / 3 || Math.abs(value) > HAT_REST) return 0;
  const steps = Math.round(Math.abs(value - input.toward) / HAT_STEP);
  return Number(steps <= 1 || steps === 7);
}

/** The input that is pushed now and was not at `rest`. Triggers may rest at either end of an axis. */
export function findPushed(pad: PadState, rest: PadState): PadInput | undefined {
  const pressed = pad.buttons.findIndex((state, index) => state.pressed && !rest.buttons[index]?.pressed);
  if (pressed >= 0) return button(pressed);
  for (const [index, value] of pad.axes.entries()) {
    const before = rest.axes[index] ?? 0;
    if (Math.abs(value) > HAT_REST) continue;
    if (Math.abs(before) > HAT_REST) return { kind: "hat", index, toward: value };
    if (Math.abs(value) > 0.6 && Math.abs(value - before) > 0.5) return half(index, Math.sign(value));
  }
  return undefined;
}

export function sameInput(a: PadInput | null | undefined, b: PadInput): boolean {
  return a?.kind === b.kind && a.index === b.index && Math.abs(a.toward - b.toward) < HAT_STEP / 2;
}

const BUTTON_NAMES = "A,B,X,Y,LB,RB,LT,RT,Select,Start,L3,R3,D-pad ↑,D-pad ↓,D-pad ←,D-pad →".split(",");

export function inputLabel({ kind, index, toward }: PadInput, mapping: string): string {
  if (kind === "button") return (mapping === "standard" && BUTTON_NAMES[index]) || `Button ${index + 1}`;
  if (kind === "axis") return `Axis ${index + 1}${toward < 0 ? "−" : "+"}`;
  return `Hat ${"↑↗→↘↓↙←↖"[Math.round((toward + 1) / HAT_STEP)] ?? ""}`;
}
