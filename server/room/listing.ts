import type { ListedMatch } from "../../shared/protocol/api.ts";
import type { Guest } from "./seating.ts";

/** Someone alone in a quick match's room. */
export interface Waiter {
  readonly guest?: Guest | undefined;
  /** Milliseconds since 1970. */
  readonly since: number;
  /** False for the moment between getting a reservation and using it. */
  readonly connected: boolean;
}

/** What a room tells the matchmakers of every process about itself, as its Colyseus metadata. */
export interface Listing {
  readonly match: ListedMatch;
  readonly waiter?: Waiter | undefined;
}
