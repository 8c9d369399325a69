import type { Ticket } from "./api.ts";

/** The type of the message that carries a `RoomNotice` from the server. */
export const NOTICE = "notice";

/**
 * The type of the message by which a fighter asks for a rematch once the phase is `finished`; it has no body. The
 * rematch starts in the same room when every person in it has asked. Seats show who has.
 */
export const REMATCH = "rematch";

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
      /** How long a dropped fighter keeps the seat. */
      readonly reconnectSeconds: number;
    }
  /** Quick match has found a rival in another room: leave this one and use the ticket, which replaces the old one. */
  | { readonly kind: "paired"; readonly ticket: Ticket }
  /** The result and its replay are in the store. `ratings` is empty for an unrated match. */
  | { readonly kind: "saved"; readonly replayId: string; readonly ratings: readonly RatingChange[] }
  /** The store does not answer. The server keeps trying, and `saved` follows if it succeeds. */
  | { readonly kind: "saveDelayed" }
  /** The server is shutting down. This match may go on for `seconds`; there is no rematch. */
  | { readonly kind: "draining"; readonly seconds: number }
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
} as const;
export type CloseCause = keyof typeof CLOSE_CODES;

export function closeCauseOf(code: number): CloseCause | undefined {
  return (Object.keys(CLOSE_CODES) as CloseCause[]).find((cause) => CLOSE_CODES[cause] === code);
}
