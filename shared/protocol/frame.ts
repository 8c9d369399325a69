import type { MatchEvent } from "./event.ts";
import type { MatchSetup } from "./setup.ts";
import type { Stage } from "./stage.ts";
import type { MatchView } from "./view.ts";

/** `away` has lost its connection and may still return; `left` is gone for good. */
export const PRESENCES = ["empty", "present", "away", "left"] as const;
export type Presence = (typeof PRESENCES)[number];

/** Who sits in a seat. */
export interface SeatView {
  name: string;
  presence: Presence;
  /** While `away`: whole seconds until the seat is forfeited. */
  graceSeconds: number;
  wantsRematch: boolean;
}

/** A round that a pause has interrupted. Its countdown and its `fight` event carry it on, and start nothing. */
export interface ResumedRound {
  readonly round: number;
  /** What was left of its clock. */
  readonly ticksLeft: number;
}

export function presentSeat(name: string): SeatView {
  return { name, presence: "present", graceSeconds: 0, wantsRematch: false };
}

/** The blow with which `actor` felled `target` and ended a round. */
export type FinishingBlow = Pick<MatchEvent, "tick" | "actor" | "target" | "point" | "normal">;

export interface EventRevision {
  /** The very object that an earlier frame delivered. */
  readonly shown: MatchEvent;
  /** The same event as it really was. Undefined if it never happened. */
  readonly actual: MatchEvent | undefined;
}

/**
 * The output of every kind of session, and the only input of the scene, the HUD, the sound and the cameras. A session
 * reuses its frame, so a reader copies what it wants to keep.
 */
export interface Frame {
  /** A new object for each match, a rematch included: readers reset when its identity changes. */
  setup: MatchSetup;
  /** A new object when a measurement changes. */
  stage: Stage;
  view: MatchView;
  seats: readonly SeatView[];
  /** From a pause to the end of its round. */
  resumed?: ResumedRound | undefined;
  /** The events that fell due in the session's last `advance`. Each is delivered once. */
  events: readonly MatchEvent[];
  /** What that `advance` learnt of events that were predicted wrongly. Only an online fighter's frames have any. */
  revisions?: readonly EventRevision[];
  /** Rises with each jump in a replay: readers drop what they show of the moment before it. */
  seeks?: number;
  /** Set in the frames of an instant replay. */
  replayed?: FinishingBlow | undefined;
}
