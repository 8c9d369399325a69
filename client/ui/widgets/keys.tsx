import type { JSX } from "preact";
import type { Direction } from "../../input/settings.ts";
import type { Shortcut } from "../../input/shortcuts.ts";
import type { HintAction } from "../../input/source.ts";
import { useApp } from "../hooks/use-app.ts";

interface KeysProps {
  action: HintAction;
  /** One direction of a two-axis action. */
  direction?: Direction;
  player?: number;
  /** How many alternatives to name. */
  most?: number;
}

/** What to press for an action, on the device that the player is using and with their own bindings. */
export function Keys({ action, direction, player, most = 2 }: KeysProps): JSX.Element {
  const inputs = useApp().controls.describe(action, player, direction).slice(0, most);
  return (
    <span class="keys">
      {inputs.map((input, index) => (
        <>
          {index > 0 && " or "}
          <kbd>{input}</kbd>
        </>
      ))}
      {inputs.length === 0 && <kbd>not bound</kbd>}
    </span>
  );
}

export function ShortcutKey({ shortcut }: { shortcut: Shortcut }): JSX.Element {
  return <kbd>{useApp().controls.shortcutLabel(shortcut)}</kbd>;
}

export const SWING = "Hold your neck aside until red, then throw";

const BASICS = [
  ["body", "Walk"],
  ["neck", "Neck"],
  ["grab", "Grab"],
  ["lick", "Lick"],
] as const;

export function ControlKeys({ player }: { player: number }): JSX.Element {
  return (
    <>
      {BASICS.map(([action, text]) => (
        <span key={action} data-hint={action}>
          {text} <Keys action={action} player={player} most={action === "body" ? 1 : 2} />
        </span>
      ))}
    </>
  );
}
