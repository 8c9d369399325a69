/** The intents of the game's moves, for scenarios. Seat 0 acts, and seat 1 stands facing it. */
import type { MatchEvent } from "../../shared/protocol/event.ts";
import { FULL } from "../../shared/protocol/intent.ts";
import { ticksIn } from "../../shared/protocol/tick.ts";
import type { Match } from "../../shared/sim/match.ts";
import type { Play } from "./scenario.ts";
import type { Place } from "./simulation.ts";

export const WOUND = { aimX: FULL, aimY: -40 };
export const THROWN = { aimX: -FULL, aimY: -70 };
/** Seat 1's guard against WOUND, and one on the wrong side. */
export const GUARD = { aimX: -45 };
export const WRONG_GUARD = { aimX: 45 };
export const LICK = { tongueReach: FULL };
export const GRIP = { tongueReach: FULL, grip: 1 };

/** Muzzles side by side, so that the other's face is in reach. */
export const CHEEK_TO_CHEEK: Place[] = [
  [0, -2.35, 0],
  [0.35, 2.35, Math.PI],
];

/** Seat 0 winds up to its right and throws to its left, while seat 1 does as it is told. */
export function swing(play: Play, during = {}, after = during): MatchEvent[] {
  play(1.6, [WOUND, during]);
  return play(1, [THROWN, after]);
}

/** Starts out of each other's way, and walks seat 0 in with its neck already aside. */
export function closeIn(play: Play, other = {}): void {
  play(0.6, [WOUND, other]);
  play(0.85, [{ ...WOUND, drive: FULL }, other]);
}

/** Holds the neck to the right for two seconds, throws it to the left, and starts again. */
export const swingRhythm = ({ view }: Match) => ({
  aimX: view.tick % ticksIn(2.8) < ticksIn(2) ? FULL : -FULL,
  aimY: -40,
});
