import type { RecordedSeat } from "../../shared/protocol/records.ts";
import type { Mode } from "../../shared/protocol/setup.ts";
import type { Ending } from "../../shared/protocol/view.ts";

export interface ResultSeat extends RecordedSeat {
  /** From `identifyGuest`. */
  readonly guestId?: string | undefined;
}

export interface MatchResult {
  readonly matchId: string;
  readonly mode: Mode;
  /** False for a private match: its replay is found only by its id. */
  readonly listed: boolean;
  /** Takes effect only when every seat holds a different guest. */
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
}

export interface RatingStep {
  readonly before: number;
  readonly after: number;
}

export interface SavedResult {
  readonly replayId: string;
  /** One for each seat; empty for an unrated match. */
  readonly ratings: readonly RatingStep[];
}

export interface Page {
  readonly offset: number;
  readonly limit: number;
}
