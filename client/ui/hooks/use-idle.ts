import { useSignal, type ReadonlySignal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { useApp } from "./use-app.ts";

const IDLE_MS = 5000;

/** True once no key, pointer or pad has been touched for a while. */
export function useIdle(): ReadonlySignal<boolean> {
  const { controls } = useApp();
  const idle = useSignal(false);
  useLayoutEffect(() => {
    const lifetime = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    function stir(): void {
      idle.value = false;
      clearTimeout(timer);
      timer = setTimeout(() => (idle.value = true), IDLE_MS);
    }
    for (const type of ["keydown", "pointerdown", "pointermove"]) addEventListener(type, stir, lifetime);
    const stopPads = controls.onMenu(stir);
    stir();
    return () => {
      lifetime.abort();
      stopPads();
      clearTimeout(timer);
    };
  }, [controls, idle]);
  return idle;
}
