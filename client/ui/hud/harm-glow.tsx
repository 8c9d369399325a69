import type { JSX } from "preact";
import type { MatchEvent } from "../../../shared/protocol/event.ts";
import type { Readout } from "../../app/display/readout.ts";
import { numbersOf } from "../../situation.ts";
import { useRecentEvent } from "../hooks/use-recent-event.ts";

const FLASH_MS = 220;

/** The screen's edges redden as the player takes a hard blow, and stay red while a knock-out threatens. */
export function HarmGlow({ readout, seat }: { readout: Readout; seat: number }): JSX.Element {
  const { hardBlow } = numbersOf(readout.setup).tuning;
  const isHard = ({ kind, target, amount }: MatchEvent): boolean =>
    target === seat && (kind === "guardBroken" || (kind === "blow" && amount >= hardBlow));
  const struck = useRecentEvent(isHard, FLASH_MS);
  return <div class="harm-glow cover" data-struck={struck} data-plight={readout.fighters[seat]!.status} />;
}
