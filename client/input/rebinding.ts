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

/** Swaps keys with an action that already had this one, so that no action is left unbound. */
export function rebindKey(bindings: KeyBindings, action: KeyAction, code: string | undefined): KeyBindings {
  const rebound = { ...bindings, [action]: code ? [code] : [] };
  const robbed = KEY_ACTIONS.find((other) => other !== action && code && bindings[other]?.includes(code));
  if (!robbed) return rebound;
  const left = bindings[robbed]!.filter((other) => other !== code);
  return { ...rebound, [robbed]: left.length > 0 ? left : (bindings[action] ?? []) };
}

const MENU_ONLY: readonly PadControl[] = ["confirm", "back"];
const PLAY_ONLY: readonly PadControl[] = ["grab", "lick"];

/** The entries of `layout` to change. Inputs are swapped like keys, unless the controls are never active together. */
export function rebindPad(layout: PadLayout, control: PadControl, input: PadInput): PadLayout {
  const mayShare = MENU_ONLY.includes(control) ? PLAY_ONLY : PLAY_ONLY.includes(control) ? MENU_ONLY : [];
  const robbed = PAD_CONTROLS.find(
    (other) => other !== control && !mayShare.includes(other) && sameInput(layout[other], input),
  );
  return robbed ? { [control]: input, [robbed]: layout[control] ?? null } : { [control]: input };
}
