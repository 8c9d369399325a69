import type { Vec3 } from "../math/vector.ts";
import type { MatchEvent } from "../protocol/event.ts";
import type { Intent } from "../protocol/intent.ts";
import type { Pose, Skeleton } from "../protocol/pose.ts";
import type { MatchSetup } from "../protocol/setup.ts";
import type { Part, Stage } from "../protocol/stage.ts";
import type { GiraffeView, MatchView } from "../protocol/view.ts";
import type { Aim } from "./aim.ts";
import type { Physics } from "./physics.ts";
import type { GiraffeSimState, SimState } from "./state.ts";
import type { Tuning } from "./tuning.ts";

/** Only `state` and `physics` carry over between ticks. The rest is fixed by the setup, or worked out afresh. */
export interface Match {
  setup: MatchSetup;
  tuning: Tuning;
  stage: Stage;
  readonly rules: ModeRules;
  readonly physics: Physics;
  readonly state: SimState;
  /** The same object as `state.view`. */
  readonly view: MatchView;
  readonly giraffes: readonly Giraffe[];
  /** What each giraffe's collider is, by Rapier handle. */
  readonly colliders: Map<number, ColliderOwner>;
  /** The contacts of the last step. */
  contacts: Contact[];
  events: MatchEvent[];
}

/** All that sets one mode apart. Other code asks for these traits, and never for a mode by its id. */
export interface ModeRules {
  readonly name: string;
  /** One or two sentences for the menus. */
  readonly description: string;
  /** Follows the inviter's name in a link's preview. */
  readonly invitation: string;
  readonly seats: { readonly min: number; readonly max: number };
  /** The giraffes are rivals, and play for rounds. Otherwise they are on one side. */
  readonly isContest: boolean;
  /** The score is leaves, and the arena has high branches. */
  readonly isForaging?: boolean;
  /** `view.progress` counts through LESSONS. */
  readonly hasLessons?: boolean;
  /** It never finishes, and is not recorded in the page. Its partner takes a `Drill`. */
  readonly isEndless?: boolean;
  /** Set if seat 0 learns from a bot in seat 1, which goes by this name. */
  readonly partnerName?: string;
  /** What a bot does in it; see `shared/bots/bot.ts`. */
  readonly botScript: "fight" | "browse" | "teach" | "practise";
  /** Blows can defeat a giraffe (`real`), take poise down to a floor (`practice`), or do nothing (`none`). */
  readonly stakes: "real" | "practice" | "none";
  /** Undefined for no clock. */
  roundSeconds(tuning: Tuning): number | undefined;
  goal(tuning: Tuning): number;
  /** Runs last on each tick of a fight, and ends the round or the match when it is time. */
  judge(match: Match): void;
}

export interface Giraffe {
  readonly seat: number;
  readonly view: GiraffeView;
  readonly state: GiraffeSimState;
  /** Rapier handles by bone: its rigid body, and the joint to its parent (none for the body). */
  readonly bodies: number[];
  readonly joints: number[];
  /** The bodies' real places. The tongue's are stale while it is in. */
  readonly skeleton: Skeleton;
  /** Of each bone up to the head, read before the step, because an impact absorbs most of the speed. */
  readonly velocities: readonly Velocity[];
  /** This tick's intent, as far as the phase and the giraffe's condition allow it. */
  intent: Readonly<Intent>;
  /** The pose that the motors chase, and the single aim nearest to it. */
  readonly target: Pose;
  readonly aim: Aim;
}

interface Velocity {
  /** Of the centre of mass. */
  readonly linear: Vec3;
  readonly angular: Vec3;
}

export interface ColliderOwner {
  readonly seat: number;
  readonly bone: number;
  readonly part: Part;
}

/** A contact between two giraffes. `striker` is the side that was moving into it faster. */
export interface Contact {
  readonly striker: ColliderOwner;
  readonly struck: ColliderOwner;
  readonly point: Vec3;
  /** Points into `struck`. */
  readonly normal: Vec3;
  /** In newtons. */
  readonly force: number;
  /** Each side's speed toward the other along the normal, in m/s. They add up to the closing speed. */
  readonly strikerSpeed: number;
  readonly struckSpeed: number;
  /** The poise that it took, if it was scored as a blow. */
  damage: number;
}
