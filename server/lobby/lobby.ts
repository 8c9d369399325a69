/**
 * Who is in one room, and where it stands, as a value that survives `JSON.stringify`. Only `update.ts` changes it.
 * Fields that end in `Ms` are on the room's own clock, which starts at 0 when the room opens.
 */
import type { RoomNotice } from "../../shared/protocol/lobby.ts";
import type { MatchSetup, Mode, SeatKind } from "../../shared/protocol/setup.ts";
import type { Phase } from "../../shared/protocol/view.ts";

/** How long a reservation waits to be used. */
export const RESERVATION_SECONDS = 15;

/** Numbers a room's sockets from 1. No number is used twice. */
export type ConnectionId = number;

/** What a room was opened to play. */
export interface MatchPlan {
  readonly mode: Mode;
  readonly seats: readonly SeatKind[];
  readonly private: boolean;
  readonly quick: boolean;
}

/** The server's settings that bear on a lobby. */
export interface LobbySettings {
  readonly maxSpectators: number;
  readonly reconnectSeconds: number;
  readonly unattendedSeconds: number;
  readonly waitingSeconds: number;
  readonly rematchSeconds: number;
  /** Set when the server hosts a variant. */
  readonly tuning?: MatchSetup["tuning"] | undefined;
}

export interface Guest {
  readonly id: string;
  readonly rating: number;
}

export interface Person {
  /** May be empty. */
  readonly name: string;
  readonly guest?: Guest | undefined;
}

/** A person who has been given a seat. */
export interface Member extends Person {
  readonly seat: number;
  /** The secret that regains the seat. */
  readonly token: string;
  readonly admittedAtMs: number;
  /** `reserved` has not yet connected. `left` occurs only once a match has begun: before that, a leaver is removed. */
  status: "reserved" | "present" | "away" | "left";
  /** Set exactly while `present`. */
  connection?: ConnectionId | undefined;
  /** While `reserved` or `away`: when the seat is lost. */
  deadlineMs: number;
  wantsRematch: boolean;
}

export interface Lobby {
  readonly id: string;
  /** Milliseconds since 1970. */
  readonly createdAt: number;
  readonly plan: MatchPlan;
  readonly settings: LobbySettings;
  /** In order of admission. */
  members: Member[];
  spectators: ConnectionId[];
  phase: Phase;
  /** When the room opened, or its latest match began or finished. */
  periodStartMs: number;
  /** The number of the latest match, from 1; 0 before the first. */
  bout: number;
  /** How many results are on their way to the store. */
  unsavedResults: number;
  /** The latest news of saving the latest match, for whoever connects afterwards. */
  saveNotice?: RoomNotice | undefined;
  /** Set while nobody watches or holds a seat. */
  emptySinceMs?: number | undefined;
  wasAttended: boolean;
  /** A fighter's link has dropped in this private room, as a phone's does when its owner goes to send the invitation. */
  isInviting: boolean;
  /** When quick match began to move the lone waiter to another room. */
  moveStartMs?: number | undefined;
  /** Set once the server drains. */
  shutdownAtMs?: number | undefined;
  isClosed: boolean;
}

export function openLobby(id: string, createdAt: number, plan: MatchPlan, config: LobbySettings): Lobby {
  // Field by field, because the server's config also holds passwords.
  const { maxSpectators, reconnectSeconds, unattendedSeconds, waitingSeconds, rematchSeconds, tuning } = config;
  return {
    id,
    createdAt,
    plan,
    settings: { maxSpectators, reconnectSeconds, unattendedSeconds, waitingSeconds, rematchSeconds, tuning },
    members: [],
    spectators: [],
    phase: "waiting",
    periodStartMs: 0,
    bout: 0,
    unsavedResults: 0,
    emptySinceMs: 0,
    wasAttended: false,
    isInviting: false,
    isClosed: false,
  };
}

export function isPlaying({ phase }: Lobby): boolean {
  return phase !== "waiting" && phase !== "finished";
}

/** Those who are here, or may yet come. */
export function seatHolders({ members }: Lobby): Member[] {
  return members.filter(({ status }) => status !== "left");
}

export function freeSeats(lobby: Lobby): number[] {
  return lobby.plan.seats.flatMap((kind, seat) => (kind === "human" && !memberIn(lobby, seat) ? [seat] : []));
}

export function memberIn({ members }: Lobby, seat: number): Member | undefined {
  return members.find((member) => member.seat === seat);
}

export function memberOn({ members }: Lobby, connection: ConnectionId): Member | undefined {
  return members.find((member) => member.connection === connection);
}
