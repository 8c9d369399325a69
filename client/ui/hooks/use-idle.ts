import { useSignal, type ReadonlySignal } from "@preact/signals";
import { debounced } from "../../app/platform/lifetime.ts";
import { useLifetime } from "../dom/effects.ts";
import { useApp } from "./use-app.ts";

const IDLE_MS = 5000;

/** True once no key, pointer or pad has been touched for a while. */
export function useIdle(): ReadonlySignal<boolean> {
  const { controls } = useApp();
  const idle = useSignal(false);
  useLifetime((signal) => {
    const idleLater = debounced(signal, IDLE_MS, () => (idle.value = true));
    function stir(): void {
      idle.value = false;
      idleLater();
    }
    for (const type of ["keydown", "pointerdown", "pointermove"]) addEventListener(type, stir, { signal });
    signal.addEventListener("abort", controls.onMenu(stir));
    stir();
  });
  return idle;
}
