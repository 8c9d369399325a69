import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { debounced } from "../../app/platform/lifetime.ts";
import { useLifetime } from "../dom/effects.ts";
import { Button, type ButtonProps } from "./button.tsx";

const ARMED_MS = 4000;

/** For what cannot be undone. The first press shows `question`, until a few seconds pass or the player turns away. */
export function ConfirmButton({
  question,
  onPress,
  children,
  ...props
}: ButtonProps & { question: string }): JSX.Element {
  const armed = useSignal(false);
  useLifetime((signal) => {
    if (!armed.value) return;
    const disarm = (): void => void (armed.value = false);
    const disarmElsewhere = ({ target }: Event): unknown =>
      (target as Element).closest(`[data-action="${props.action}"], .click-shield`) ?? disarm();
    debounced(signal, ARMED_MS, disarm)();
    for (const type of ["pointerdown", "focusin"]) document.addEventListener(type, disarmElsewhere, { signal });
  }, armed.value);
  function press(): void {
    if (armed.value) onPress?.();
    armed.value = !armed.value;
  }
  return (
    <Button {...props} twice="ignored" onPress={press}>
      {armed.value ? question : children}
    </Button>
  );
}
