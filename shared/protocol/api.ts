import type { Presence } from "./frame.ts";
import type { MatchSetup, Mode, SeatKind } from "./setup.ts";
import type { Phase } from "./view.ts";

/** In user-perceived characters. A longer name is refused; an empty one is replaced by the server. */
export const MAX_NAME_LENGTH = 24;

/** Why a request was refused, for programs, with the HTTP status that goes with it. */
export const REFUSAL_STATUS = {
  badRequest: 400,
  passwordNeeded: 401,
  wrongPassword: 401,
  wrongAdminToken: 401,
  foreignOrigin: 403,
  banned: 403,
  /** No such route or replay. */
  notFound: 404,
  matchGone: 404,
  methodNotAllowed: 405,
  /** No seat is free for a fighter, or no place for a spectator. */
  matchFull: 409,
  partyLocked: 409,
  /** The seat of this `seatToken` was given up or forfeited, or a party's leader removed its owner. */
  seatLost: 410,
  tooLarge: 413,
  rateLimited: 429,
  tooManyConnections: 429,
  internal: 500,
  serverFull: 503,
  draining: 503,
  /** The store, Redis or the process that holds the match does not answer. Worth another try. */
  unavailable: 503,
} as const;
export type RefusalCode = keyof typeof REFUSAL_STATUS;

/** The body of every refusal. */
export interface RefusalAnswer {
  /** A sentence for people. */
  readonly error: string;
  readonly code: RefusalCode;
}

/** The `Authorization` header that a server with a password requires on every `api/` route but `api/server`. */
export function authorization(password: string): string {
  return `Bearer ${encodeURIComponent(password)}`;
}

/** Takes the same value as `Authorization`, and leaves that header to a proxy with a login of its own. */
export const SECRET_HEADER = "Necking-Authorization";

/** For a password or an admin token. A page sends it even with no secret, so that it is never answered with a 401. */
export function secretHeader(secret: string): Record<string, string> {
  return { [SECRET_HEADER]: authorization(secret) };
}

/** Where other people open the game. */
export interface SiteInfo {
  /**
   * `site` is the host's `--site-url`. The others tell who can reach the server at its machine's own address: those on
   * its `network`, the whole `internet`, or only that `machine`.
   */
  readonly reach: "site" | "network" | "internet" | "machine";
  /** Ends with a slash. Absent for `machine`. */
  readonly url?: string;
}

/** `GET api/server` */
export interface ServerInfo {
  readonly version: string;
  /** Differs between any two builds. */
  readonly build: string;
  readonly passwordNeeded: boolean;
  /** The server hosts a variant from a tuning file, so no match is rated. */
  readonly tuned: boolean;
  /** The variant's changes, by which the page plays its local matches too. */
  readonly tuning?: MatchSetup["tuning"] | undefined;
  readonly draining: boolean;
  readonly site?: SiteInfo | undefined;
  /** In place of `site`, for a page on localhost: the port of 127.0.0.1 that answers with `{site}`. */
  readonly sitePort?: number | undefined;
  /** The host's own words, for the title page. Show them as text. */
  readonly name?: string | undefined;
  readonly message?: string | undefined;
  readonly announcement?: string | undefined;
}

/** `POST api/names`. A `filtered` name is replaced in public matches, and a `reset` one in every room. */
export interface NameAnswer {
  readonly verdict: "allowed" | "filtered" | "reset";
}

export interface ListedSeat {
  readonly kind: SeatKind;
  /** Empty while nobody has taken the seat. */
  readonly name: string;
  readonly presence: Presence;
}

/** `GET api/matches/ID`, which also answers for private matches. */
export interface ListedRoom {
  readonly id: string;
  readonly mode: Mode;
  readonly phase: Phase;
  readonly seats: readonly ListedSeat[];
  /** How many more fighters may join by this id. Always 0 in a quick match. */
  readonly openSeats: number;
  readonly spectators: number;
  readonly quick: boolean;
  readonly private: boolean;
  readonly party: boolean;
  /** Set for the match of bots that TV shows while nobody plays. */
  readonly exhibition?: boolean | undefined;
  /** Set while its one fighter waits for a quick match's rival. */
  readonly queueing?: boolean | undefined;
  /** The mean of its fighters' ratings, in a quick match. */
  readonly rating?: number | undefined;
  /** The name of a party's leader. */
  readonly leader?: string | undefined;
  /** Milliseconds since 1970. */
  readonly createdAt: number;
}

/** `GET api/matches`: public ones only, the most watched first. */
export interface RoomList {
  readonly matches: readonly ListedRoom[];
  /** The people connected to any room, public or private. */
  readonly online: number;
}

/** `GET api/queue`: the first few rooms that are `queueing`, the longest wait first. */
export type Queue = Pick<RoomList, "matches">;

/** `POST api/matches`. The defaults are a public duel between two people. */
export interface CreateRequest {
  readonly mode?: Mode;
  readonly seats?: readonly SeatKind[];
  readonly private?: boolean;
  /** A party is always private. Its `mode` has no training partner, and the bots among its `seats` become members. */
  readonly party?: boolean;
}

export interface CreateAnswer {
  readonly id: string;
}

export const JOIN_ROLES = ["fighter", "spectator"] as const;
export type JoinRole = (typeof JOIN_ROLES)[number];

/** `POST api/matches/ID/join` */
export interface JoinRequest {
  /** Defaults to `fighter`. */
  readonly role?: JoinRole;
  readonly name?: string;
  /** From an earlier ticket: regains that seat at once, even while the old connection still looks alive. */
  readonly seatToken?: string;
  /** A quick match's secret, if the caller has one. It rates nothing here, but tells a host who this is. */
  readonly guest?: string | undefined;
  /** The match waits for this fighter's `ready`. A party always does. */
  readonly readyCheck?: boolean;
}

/** `POST api/quick-match` */
export interface QuickMatchRequest {
  readonly name?: string;
  /** The secret from an earlier answer. Without a valid one the caller is a new guest. */
  readonly guest?: string;
  /** The id of a room that is `queueing`. Its fighter comes before any other rival, whatever the ratings. */
  readonly rival?: string | undefined;
  /** This fighter must confirm a pairing with `ready`. */
  readonly readyCheck?: boolean;
}

/** For the stock SDK's `consumeSeatReservation`. */
export interface Reservation {
  readonly name: string;
  readonly roomId: string;
  readonly processId?: string;
  readonly sessionId: string;
  readonly publicAddress?: string;
}

/** The response to a join: all that is needed to connect to one match. */
export interface Ticket {
  readonly matchId: string;
  readonly reservation: Reservation;
  /** These three are absent for a spectator. In a party the seat may be too, and `state.members` has the current one. */
  readonly seat?: number;
  /** An id in `state.members`. */
  readonly member?: number;
  /** A secret. */
  readonly seatToken?: string;
  /** A guest's secret to keep and send next time, for a caller who sent none. */
  readonly guest?: string;
}

/** Sent at once: a caller who has no rival yet waits in a room whose phase is `waiting`. */
export interface QuickMatchAnswer extends Ticket {
  /** The secret to keep and send next time. */
  readonly guest: string;
}
