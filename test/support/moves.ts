/** The intents of the game's moves, for scenarios. Seat 0 acts, and seat 1 stands facing it. */
import type { MatchEvent } from "../../shared/protocol/event.ts";
import { FULL, type Intent } from "../../shared/protocol/intent.ts";
import { ticksIn } from "../../shared/protocol/tick.ts";
import { LESSONS } from "../../shared/protocol/view.ts";
import type { Match } from "../../shared/sim/match.ts";
import type { Play } from "./scenario.ts";
import type { Place } from "./simulation.ts";

export const WOUND = { aimX: FULL, aimY: -40 };
export const THROWN = { aimX: -FULL, aimY: -70 };
/** Seat 1's guard against WOUND, and one on the wrong side. */
export const GUARD = { aimX: -45 };
export const WRONG_GUARD = { aimX: 45 };
export const NUZZLE = { aimY: -25 };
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

/** Seat 0 does as the tutorial's present lesson says. */
export function asTaught(match: Match): Partial<Intent> {
  const { view } = match;
  const beat = (seconds: number) => Math.floor(view.tick / ticksIn(seconds)) % 2 === 0;
  const pupil = {
    move: () => ({ drive: FULL }),
    swing: () => swingRhythm(match),
    guard: () => ({ aimX: 45 * Math.sign(view.giraffes[1]!.pose[6]!) }),
    dodge: () =>
      view.giraffes[1]!.windUp > 0.9 || view.giraffes[1]!.pose[6]! ** 2 > 0.02 ? { aimY: FULL, drive: -FULL } : {},
    tongue: () => (beat(0.7) ? { tongueReach: FULL, grip: 1, aimX: 24 * Math.sign(view.giraffes[1]!.pose[6]!) } : {}),
    caress: () => ({ aimY: -25 }),
  };
  return pupil[LESSONS[view.progress]!]();
}
