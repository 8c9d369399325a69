import type { BlowFactors } from "../../shared/protocol/blow.ts";
import type { MatchEvent } from "../../shared/protocol/event.ts";
import { eventOf } from "./filming.ts";

/** Seat 0's full swing of the head on seat 1's flank, but for these changes. */
export function blowOf(factors: Partial<BlowFactors> = {}, changes: Partial<MatchEvent> = {}): MatchEvent {
  const whole = { windUp: 1, speed: 1, stamina: 1, weapon: 1, place: 1, defence: 1 };
  return eventOf("blow", { part: "flank", factors: { ...whole, ...factors }, ...changes });
}

/** Makes an event seat 1's doing. */
export const BY_RIVAL = { actor: 1, target: 0 } as const;

/** Factors that make a blow weak, by the cause. */
export const WEAK = {
  notWoundUp: { windUp: 0.1 },
  tired: { stamina: 0.5 },
  tooClose: { weapon: 0.7, speed: 0.7 },
  glancing: { speed: 0.55 },
} as const;
