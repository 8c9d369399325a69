import type { RefObject } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { clearAreaOf } from "../../camera/clear-area.ts";
import { WHOLE_PICTURE } from "../../camera/framing.ts";
import { useApp } from "./use-app.ts";

const RESIZING = ".hud-top, .hud-corner, .hud-room, .hud-bottom";
const COVERING = `${RESIZING}, .tongue-button`;

/** Tells the cameras and the styles what the HUD covers, whenever its layout changes or the touch buttons come or go. */
export function useClearArea(hud: RefObject<HTMLElement | null>, touch: boolean): void {
  const scene = useApp().engine.value?.scene;
  useLayoutEffect(() => {
    const root = hud.current;
    if (!scene || !root) return undefined;
    const observer = new ResizeObserver(() => {
      const boxes = [...root.querySelectorAll(COVERING)].map((part) => part.getBoundingClientRect());
      scene.clearArea = clearAreaOf(boxes, innerWidth, innerHeight);
      root.style.setProperty("--covered-below", `${50 * (1 - scene.clearArea.bottom)}%`);
    });
    for (const part of [root, ...root.querySelectorAll(RESIZING)]) observer.observe(part);
    return () => {
      observer.disconnect();
      scene.clearArea = WHOLE_PICTURE;
    };
  }, [scene, hud, touch]);
}
