import { useApp } from "../app-context.ts";

/** `keyboard` includes the mouse. */
export type Hardware = "keyboard" | "pad" | "touch";

/** What a lone player has picked up last. */
export function useHardware(): Hardware {
  const id = useApp().controls.lastUsed.value;
  return id === "touch" ? "touch" : id.startsWith("pad:") ? "pad" : "keyboard";
}
