import { signal, type Signal } from "@preact/signals";
import type { Selection } from "./selection.ts";
import type { Changes } from "./history.ts";

export const SPEEDS = [0.05, 0.1, 0.25, 0.5, 1] as const;

export type OverlayName = "colliders" | "joints" | "contacts" | "target" | "trail";

/** What the person at the testbed has chosen. */
export interface TestbedState {
  readonly changes: Signal<Changes>;
  readonly paused: Signal<boolean>;
  readonly speed: Signal<number>;
  /** Whether a scene starts over at its end, or stops there. */
  readonly loop: Signal<boolean>;
  readonly overlays: Signal<readonly OverlayName[]>;
  readonly selection: Signal<Selection | undefined>;
}

export function createTestbedState(changes: Changes): TestbedState {
  return {
    changes: signal(changes),
    paused: signal(false),
    speed: signal(1),
    loop: signal(true),
    overlays: signal<readonly OverlayName[]>(["target", "trail", "contacts"]),
    selection: signal<Selection | undefined>(),
  };
}
