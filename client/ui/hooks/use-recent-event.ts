import { useSignal, type ReadonlySignal } from "@preact/signals";
import type { EventKind } from "../../../shared/protocol/event.ts";
import { useFrames } from "./use-frames.ts";

/** True for `lastingMs` after each event of a kind. */
export function useRecentEvent(kind: EventKind, lastingMs: number): ReadonlySignal<boolean> {
  const active = useSignal(false);
  useFrames(() => {
    let untilMs = 0;
    return ({ events }, _, nowMs) => {
      for (let index = 0; index < events.length; index++) if (events[index]!.kind === kind) untilMs = nowMs + lastingMs;
      active.value = nowMs < untilMs;
    };
  });
  return active;
}
