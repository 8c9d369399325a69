import { useLayoutEffect } from "preact/hooks";
import type { FrameListener } from "../../app/display/presenter.ts";
import { useApp } from "./use-app.ts";

/** Calls `create` once, and the listener that it returns after each picture while the component is mounted. */
export function useFrames(create: () => FrameListener): void {
  const { presenter } = useApp();
  useLayoutEffect(() => presenter.onFrame(create()), [presenter]);
}
