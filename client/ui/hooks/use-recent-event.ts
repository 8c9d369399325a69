import { useSignal, type ReadonlySignal } from "@preact/signals";
import type { MatchEvent } from "../../../shared/protocol/event.ts";
import { useFrames } from "./use-frames.ts";

/** True for `lastingMs` after each event that `matches`. */
export function useRecentEvent(matches: (event: MatchEvent) => boolean, lastingMs: number): ReadonlySignal<boolean> {
  const active = useSignal(false);
  useFrames(() => {
    let untilMs = 0;
    return ({ events }, _, nowMs) => {
      for (let index = 0; index < events.length; index++) if (matches(events[index]!)) untilMs = nowMs + lastingMs;
      active.value = nowMs < untilMs;
    };
  });
  return active;
}
