import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Readout } from "../../app/display/readout.ts";
import { numbersOf } from "../../situation.ts";
import { useFrames } from "../hooks/use-frames.ts";

const FLASH_MS = 220;

/** The screen's edges redden as the player takes a hard blow, and stay red while a knock-out threatens. */
export function HarmGlow({ readout, seat }: { readout: Readout; seat: number }): JSX.Element {
  const struck = useSignal(false);
  useFrames(() => {
    let untilMs = 0;
    return ({ events, setup }, _, nowMs) => {
      for (let index = 0; index < events.length; index++) {
        const { kind, target, amount } = events[index]!;
        const hard = kind === "guardBroken" || (kind === "blow" && amount >= numbersOf(setup).tuning.hardBlow);
        if (hard && target === seat) untilMs = nowMs + FLASH_MS;
      }
      struck.value = nowMs < untilMs;
    };
  });
  return <div class="harm-glow" data-struck={struck} data-plight={readout.fighters[seat]!.status} />;
}
