/** The part of a room's state that tells of its people and not of its match. */
import type { Presence } from "./frame.ts";
import type { PartyRules } from "./party.ts";
import type { SeatKind } from "./setup.ts";

export interface MemberView {
  /** From 1, and never used twice in a room. A fighter's ticket names its own. */
  readonly id: number;
  /** In a party no two are alike. */
  readonly name: string;
  readonly kind: SeatKind;
  /** `empty` has a ticket and has not connected yet. Those who have left are not listed. */
  readonly presence: Presence;
  /** Matches of this room. */
  readonly wins: number;
  readonly played: number;
  /** Would fight the next match now. */
  readonly ready: boolean;
  readonly sittingOut: boolean;
  /** Its index in `giraffes`, or -1. */
  readonly seat: number;
  /** The next match waits for this member. False for everyone while a match runs. */
  readonly called: boolean;
  /** Whole seconds left in which to get ready; 0 while no clock runs. */
  readonly readySeconds: number;
}

export interface PartyView extends PartyRules {
  /** A member's id, or 0 while there is nobody to lead. */
  readonly leader: number;
  /** The member who leads whenever they are there. Any other leader acts for them. */
  readonly host: number;
}

export interface PauseView {
  /** `restart` when the match was restored after an outage of the server. */
  readonly cause: "dropped" | "restart";
  /** The most that the pause may still last. */
  readonly seconds: number;
}

export interface RoomView {
  /** In a party this is the line, front first. */
  readonly members: readonly MemberView[];
  readonly party: PartyView | undefined;
  /** Set while the match stands still, waiting for a fighter who is `away`. */
  readonly pause: PauseView | undefined;
  /** While a countdown interrupts a round: the ticks left on that round's clock. Otherwise 0. */
  readonly roundTicksLeft: number;
  readonly spectators: number;
}
