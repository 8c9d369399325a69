import { sameInput, type PadLayout } from "./pad-layout.ts";
import {
  KEY_ACTIONS,
  PAD_CONTROLS,
  type KeyAction,
  type KeyBindings,
  type PadControl,
  type PadInput,
} from "./settings.ts";

/** The browser and the menus need these. */
export function isReservedKey(code: string): boolean {
  return /^(|Escape|Tab|CapsLock|F\d+|(Control|Alt|Meta|OS)(Left|Right))$/.test(code);
}

/** An action that had only this key gets the keys that are given up, which may be none. */
export function rebindKey(bindings: KeyBindings, action: KeyAction, code: string | undefined): KeyBindings {
  const rebound = { ...bindings, [action]: code ? [code] : [] };
  const robbed = KEY_ACTIONS.find((other) => other !== action && code && bindings[other]?.includes(code));
  if (!robbed) return rebound;
  const left = bindings[robbed]!.filter((other) => other !== code);
  return { ...rebound, [robbed]: left.length > 0 ? left : (bindings[action] ?? []) };
}

const MENU_ONLY: readonly PadControl[] = ["confirm", "back"];
const PLAY_ONLY: readonly PadControl[] = ["grab", "lick"];

/** The controls that this input would also work, at a time when `control` is active. */
export function clashesOf(layout: PadLayout, control: PadControl, input: PadInput): PadControl[] {
  const mayShare = MENU_ONLY.includes(control) ? PLAY_ONLY : PLAY_ONLY.includes(control) ? MENU_ONLY : [];
  return PAD_CONTROLS.filter(
    (other) => other !== control && !mayShare.includes(other) && sameInput(layout[other], input),
  );
}

/** The entries of `layout` to change. Inputs are swapped like keys. Undefined if a control would have none, or clash. */
export function rebindPad(layout: PadLayout, control: PadControl, input: PadInput): PadLayout | undefined {
  const robbed = clashesOf(layout, control, input);
  const givenUp = layout[control];
  const changes = { ...Object.fromEntries(robbed.map((other) => [other, givenUp])), [control]: input };
  const works = (other: PadControl): boolean =>
    !!givenUp && clashesOf({ ...layout, ...changes }, other, givenUp).length === 0;
  return robbed.every(works) ? changes : undefined;
}
