import type { Vec3 } from "../../shared/math/vector.ts";
import type { MatchEvent } from "../../shared/protocol/event.ts";
import type { Pose } from "../../shared/protocol/pose.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { ticksIn } from "../../shared/protocol/tick.ts";
import type { SavedMatch } from "../../shared/sim/save.ts";
import type { Contact } from "../../shared/sim/types.ts";

/** The tunables that differ from their defaults. */
export type Changes = MatchSetup["tuning"];

/** How far back the history reaches. A tick is about 50 kB. */
export const HISTORY_TICKS = ticksIn(10);

/** What the charts and overlays need of one tick. */
export interface Sample {
  /** Since the scene began. */
  readonly tick: number;
  readonly heads: readonly { readonly position: Vec3; readonly speed: number }[];
  readonly contacts: readonly Contact[];
  readonly events: readonly MatchEvent[];
}

/** One tick that can be restored. */
export interface Moment extends Sample {
  readonly saved: SavedMatch;
  /** The tuning that `saved` was built with. */
  readonly changes: Changes;
  /** By seat. A save leaves them out, as each step works them out afresh. */
  readonly targets: readonly Pose[];
}

/** The first giraffe's peak head speed in m/s, and the hardest blow as a share of full poise. */
export function summarise(samples: readonly Sample[]): { peakHeadSpeed: number; hardestBlow: number } {
  return {
    peakHeadSpeed: Math.max(0, ...samples.map(({ heads }) => heads[0]!.speed)),
    hardestBlow: Math.max(0, ...samples.flatMap(({ contacts }) => contacts.map(({ damage }) => damage))),
  };
}
