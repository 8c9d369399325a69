import type { Ticket } from "./api.ts";
import type { Cheer } from "./party.ts";

/** The type of the message that carries a `RoomNotice` from the server. */
export const NOTICE = "notice";

/**
 * The type of the message by which a fighter asks for a rematch once the phase is `finished`; it has no body. The
 * rematch starts in the same room when every person in it has asked. Seats show who has.
 */
export const REMATCH = "rematch";

/** With `true`: ready for the next match, which after a match is the same as `rematch`. `false` withdraws either. */
export const READY = "ready";
/** A member's new name, as text. */
export const RENAME = "rename";
/** In a party, with `true` or `false`: the line passes this member by. */
export const SIT_OUT = "sitOut";
/** In a party, with one of CHEERS. */
export const CHEER = "cheer";
/** From a party's leader, with a `LeaderCommand`. */
export const LEAD = "lead";

/** Why a quick match moved no rating. */
export type UnratedReason =
  /** A fighter left before the first round began. */
  | "early"
  /** Nobody stayed to win it. */
  | "abandoned"
  /** It was cut short by an outage or a fault of the server. */
  | "unfinished"
  /** The server hosts a variant. */
  | "tuned"
  | "affection"
  /** A draw in which nobody struck. */
  | "idle"
  /** These two have had their rated matches for the day. */
  | "pairLimit"
  | "sameGuest";

export interface RatingChange {
  readonly seat: number;
  /** As the leaderboard shows them. */
  readonly before: number;
  readonly after: number;
}

/** Every message from a room other than the match itself. A client ignores a kind that it does not know. */
export type RoomNotice =
  /** First on every connection. `seat` is null for a spectator. */
  | {
      readonly kind: "welcome";
      readonly matchId: string;
      readonly seat: number | null;
      readonly quick: boolean;
      readonly private: boolean;
      readonly party: boolean;
      /** An id in `state.members`; null for a spectator. */
      readonly member: number | null;
      /** How long a dropped fighter keeps the seat. */
      readonly reconnectSeconds: number;
      /** The same, in a quick match whose rival has been found and that has not begun. */
      readonly pairingSeconds: number;
      /** The server's build id. */
      readonly build: string;
    }
  /** Quick match has found a rival in another room: leave this one and use the ticket, which replaces the old one. */
  | { readonly kind: "paired"; readonly ticket: Ticket }
  /** The result and its replay are in the store. `ratings` is empty for an unrated match. */
  | {
      readonly kind: "saved";
      readonly replayId: string;
      readonly ratings: readonly RatingChange[];
      readonly unrated?: UnratedReason | undefined;
    }
  /**
   * The match stops with no winner, and is saved as far as it got: a fighter did not come back from an outage of the
   * server, or an exception ended it. A party goes on to its next match, and any other room closes.
   */
  | { readonly kind: "cutShort"; readonly cause: "outage" | "fault" }
  /** In a party: this connection's seat in the match that is lined up, or null for none. */
  | { readonly kind: "seated"; readonly seat: number | null }
  | { readonly kind: "cheer"; readonly member: number; readonly cheer: Cheer }
  /** The store does not answer. The server keeps trying, and `saved` follows if it succeeds. */
  | { readonly kind: "saveDelayed" }
  /** The server is shutting down. This match may go on for `seconds`, and is then suspended. No match starts. */
  | { readonly kind: "draining"; readonly seconds: number }
  /** Everyone is ready, and the match starts as soon as the server has time for it. */
  | { readonly kind: "busy" }
  /** The server's host is closing the room. */
  | { readonly kind: "dismissed" }
  /** From the server's host. Show it as text. */
  | { readonly kind: "announcement"; readonly text: string }
  /** The client's last message was not accepted. */
  | { readonly kind: "refused"; readonly error: string };

/**
 * WebSocket close codes after which joining again is pointless. After any other code a fighter should join again with
 * its `seatToken`. 4000 and 4001 are Colyseus's own.
 */
export const CLOSE_CODES = {
  /** The client asked to leave. */
  left: 4000,
  shutdown: 4001,
  /** The seat was taken over by a newer connection with the same token. */
  replaced: 4100,
  /** The room has closed: nobody attended, or it stayed idle for too long. */
  closed: 4101,
  /** An exception ended this match. */
  failed: 4102,
  /** The client sent malformed messages, or too many. */
  misbehaved: 4103,
  /** The party's leader removed this member. */
  removed: 4105,
  /** This fighter did not confirm a pairing in time, and is out of the queue. */
  unconfirmed: 4106,
  /** The server's host removed or banned this person. */
  expelled: 4107,
} as const;
export type CloseCause = keyof typeof CLOSE_CODES;

/** The room is in the store, and goes on when this server is back or another takes it: join again. */
export const SUSPENDED_CODE = 4104;

export function closeCauseOf(code: number): CloseCause | undefined {
  return (Object.keys(CLOSE_CODES) as CloseCause[]).find((cause) => CLOSE_CODES[cause] === code);
}
