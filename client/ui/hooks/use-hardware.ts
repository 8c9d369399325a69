import { useApp } from "./use-app.ts";

/** `keyboard` includes the mouse. */
export type Hardware = "keyboard" | "pad" | "touch";

/** The kind of device that a lone player used last. */
export function useHardware(): Hardware {
  const id = useApp().controls.lastUsed.value;
  return id === "touch" ? "touch" : id.startsWith("pad:") ? "pad" : "keyboard";
}
