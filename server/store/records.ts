import type { UnratedReason } from "../../shared/protocol/lobby.ts";
import type { RecordedSeat } from "../../shared/protocol/records.ts";
import type { Mode } from "../../shared/protocol/setup.ts";
import type { Ending } from "../../shared/protocol/view.ts";

export interface ResultSeat extends RecordedSeat {
  /** From `identifyGuest`. */
  readonly guestId?: string | undefined;
}

export interface MatchResult {
  /** A room fixes it when the match starts. Without one, the result gets a random id. */
  readonly id?: string;
  /** The room's epoch. If another process has since taken the match over, this result counts only if that one's has no ending. */
  readonly epoch?: number;
  readonly matchId: string;
  readonly mode: Mode;
  /** False for a private match: its replay is found only by its id. */
  readonly listed: boolean;
  /** Whether the room allows a rating. It takes effect in a duel of two guests, unless the store has a reason against. */
  readonly rated: boolean;
  readonly ending: Ending;
  readonly seconds: number;
  readonly seats: readonly ResultSeat[];
  readonly replay: Uint8Array;
}

/** A result gets its id before the first try at storing it, so that a second try finds the first one's work. */
export interface StampedResult extends MatchResult {
  readonly id: string;
  readonly playedAt: number;
  /** Its process was still running when another took the match over, so its players may have gone on there. */
  readonly isOvertaken?: boolean;
}

export interface RatingStep {
  readonly before: number;
  readonly after: number;
}

export interface RatingEffect {
  /** One for each seat; empty for an unrated match. */
  readonly ratings: readonly RatingStep[];
  /** Why the store did not rate a result that came as `rated`. */
  readonly unrated?: Extract<UnratedReason, "affection" | "pairLimit" | "sameGuest">;
}

export interface SavedResult extends RatingEffect {
  readonly replayId: string;
  /** It is not stored: that depends on how the match ends in the process that has taken it over. */
  readonly isOvertaken?: true;
}

/** What computing the ratings again went through. */
export interface Recomputation {
  readonly entries: number;
  readonly struck: number;
  readonly players: number;
  /** Players whose stored values were different. */
  readonly changed: number;
}

export interface Page {
  readonly offset: number;
  readonly limit: number;
}
