import type { Mode, SeatKind } from "./setup.ts";
import type { Ending } from "./view.ts";

export interface RecordedSeat {
  readonly name: string;
  readonly kind: SeatKind;
  readonly won: boolean;
  readonly roundsWon: number;
}

/** The file is at `api/replays/ID`. */
export interface ListedReplay {
  readonly id: string;
  readonly matchId: string;
  readonly mode: Mode;
  readonly ending: Ending;
  readonly seconds: number;
  readonly rated: boolean;
  readonly seats: readonly RecordedSeat[];
  /** When the match ended, in milliseconds since 1970. */
  readonly playedAt: number;
  readonly bytes: number;
}

export interface RankedPlayer {
  /** From 1. */
  readonly rank: number;
  readonly name: string;
  readonly rating: number;
  /** Rated ones only. */
  readonly matches: number;
  readonly wins: number;
}

/** `GET api/replays?offset=0&limit=20`: public matches only, the newest first. */
export interface ReplayList {
  readonly replays: readonly ListedReplay[];
  /** Whether a further page exists. */
  readonly more: boolean;
}

/** `GET api/leaderboard?offset=0&limit=20`: the best first. */
export interface Leaderboard {
  readonly players: readonly RankedPlayer[];
  readonly more: boolean;
}
