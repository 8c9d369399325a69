import { sql, type Generated, type Kysely } from "kysely";
import type { RecentMatch } from "../../shared/protocol/records.ts";
import type { Mode } from "../../shared/protocol/setup.ts";
import type { Ending } from "../../shared/protocol/view.ts";

/** The tables after the last migration. Both databases get the same types: flags are 0 or 1, lists are JSON text. */
export interface Tables {
  secrets: { name: string; value: string };
  /** Apart from the name, this follows from `starting_ratings` and `ledger`. */
  players: {
    id: string;
    name: string;
    mu: number;
    sigma: number;
    rating: number;
    /** Rated ones only. A player with none is not on the leaderboard. */
    matches: number;
    wins: number;
    affections: number;
  };
  /** The players as they stood when the ledger began. */
  starting_ratings: { id: string; mu: number; sigma: number; matches: number; wins: number };
  /** One entry for each match that two guests played for a rating, kept for good. A suffix is a seat. */
  ledger: {
    /** The order in which entries were applied. */
    position: Generated<number>;
    result_id: string;
    played_at: number;
    /** A seat; null for a draw or affection. */
    winner: number | null;
    unrated: NonNullable<RecentMatch["unrated"]> | null;
    /** Set by a host. The next recomputation then leaves the entry out. */
    struck: Generated<number>;
    guest_0: string;
    name_0: string;
    before_0: number;
    after_0: number;
    guest_1: string;
    name_1: string;
    before_1: number;
    after_1: number;
  };
  /** The processes that own rooms. */
  owners: { id: string; host: string; pid: number; beat: number };
  /** See `RoomRow`. With no `owner`, a room sleeps until `asleep_until`, or with none waits to be taken. */
  rooms: {
    id: string;
    owner: string | null;
    epoch: number;
    format: number;
    creator: string;
    result_id: string | null;
    asleep_until: number | null;
    data: string;
  };
  room_parts: { room_id: string; part: number; bytes: Uint8Array };
  results: {
    id: string;
    match_id: string;
    mode: Mode;
    ending: Ending;
    seconds: number;
    listed: number;
    seats: string;
    ratings: string;
    played_at: number;
    replay_bytes: number;
    replay: Uint8Array;
  };
  /** All that a host has done, kept for good. The bans and decisions on names that are in force follow from it. */
  admin_acts: { position: Generated<number>; done_at: number; verb: string; subject: string; until: number | null };
  /** `reporter` is an address's pseudonym. */
  reports: { name: string; reporter: string; reported_at: number };
  dodges: { guest_id: string; dodged_at: number };
}

export type Database = Kysely<Tables>;
export type DatabaseKind = "sqlite" | "postgres";

/** For `doUpdateSet`. An insert that meets its own keys is the one way to update many rows that both databases share. */
export function offered(columns: readonly string[]): object {
  return Object.fromEntries(columns.map((column) => [column, sql.ref(`excluded.${column}`)]));
}
