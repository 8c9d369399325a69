/**
 * Who is in one room, and where it stands, as a value that survives `JSON.stringify`. Only `update.ts` changes it.
 * Fields that end in `Ms` are on the room's own clock, which starts at 0 and stands still while no process runs the room.
 */
import type { RoomNotice } from "../../shared/protocol/lobby.ts";
import type { MatchSetup, Mode, SeatKind } from "../../shared/protocol/setup.ts";
import { isUnderWay, type Phase } from "../../shared/protocol/view.ts";
import type { RoomKind, RoomKindName } from "./kinds.ts";

/** How long a reservation waits to be used. */
export const RESERVATION_SECONDS = 15;

/** Numbers a room's sockets from 1. One process never uses a number twice. */
export type ConnectionId = number;

/** What a room is opened to play. */
export interface RoomPlan extends Pick<LineUp, "mode" | "seats"> {
  readonly kind: RoomKindName;
}

/** The server's settings that bear on a lobby. They are not stored with it. */
export interface LobbySettings {
  /** The server's build id. */
  readonly build: string;
  readonly maxSpectators: number;
  readonly reconnectSeconds: number;
  readonly readySeconds: number;
  readonly unattendedSeconds: number;
  readonly waitingSeconds: number;
  readonly rematchSeconds: number;
  /** Set when the server hosts a variant. */
  readonly tuning?: MatchSetup["tuning"] | undefined;
  /** As that variant has it, or else the game. */
  readonly roundsToWin: number;
}

/** Whom a quick match's secret stands for. */
export interface Guest {
  readonly id: string;
  readonly rating: number;
}

/** A member's part in the match that runs, or that ran last. */
export interface Participation {
  pausesLeft: number;
  pauseMsLeft: number;
  /** Set while the member is absent: the match waits until then. */
  pauseUntilMs?: number | undefined;
  /** Has not been back since the room was restored. */
  isCutOff: boolean;
  /** Set once it has forfeited: `lapsed` by staying away. */
  quit?: "left" | "lapsed" | undefined;
}

/** A person who fights in this room, or one of a party's bots. */
export interface Member {
  readonly id: number;
  readonly kind: SeatKind;
  /** May be empty. */
  name: string;
  readonly guest?: Guest | undefined;
  /** No match starts without this member's `ready`. */
  readyCheck: boolean;
  /** Of the secret that regains the membership. Empty for a bot. */
  readonly tokenHash: string;
  admittedAtMs: number;
  /**
   * `reserved` has not yet connected. Outside a party, `left` occurs only once a match has begun: before that, a leaver
   * is forgotten. A party lets those who left come back, unless they were `removed`.
   */
  status: "reserved" | "present" | "away" | "left" | "removed";
  /** Set exactly while a person is `present`. */
  connection?: ConnectionId | undefined;
  /** Its connection is open, but nothing comes from it. */
  isSilent: boolean;
  /** While `reserved`, `away` or silent: when the place is lost. */
  deadlineMs: number;
  /** Set from a restart until it is back: from then on another may lead, though its place is kept for longer. */
  leadsUntilMs?: number | undefined;
  /** It last lost its place by staying away, and not by choice. */
  hasLapsed?: boolean | undefined;
  /** Only in a party does it change, or is it missing. */
  seat?: number | undefined;
  participation?: Participation | undefined;
  ready: boolean;
  /** Set while others wait for its `ready`. */
  readyByMs?: number | undefined;
  sittingOut: boolean;
  wins: number;
  played: number;
  /** The members that it has fought, the latest last. */
  rivals: number[];
  /** When it will have all its cheers back. */
  cheeredUntilMs: number;
}

/** The match that the room shows: running, finished, or waiting for its fighters. */
export interface LineUp {
  readonly mode: Mode;
  readonly seats: readonly SeatKind[];
  readonly tuning?: MatchSetup["tuning"] | undefined;
}

export interface Lobby {
  readonly id: string;
  /** Milliseconds since 1970. */
  readonly createdAt: number;
  readonly kind: RoomKind;
  readonly settings: LobbySettings;
  /** How often the room has been restored from the store. */
  readonly resumes: number;
  /** In a party this is the line, front first. Elsewhere it is in order of admission. */
  members: Member[];
  lastMemberId: number;
  spectators: ConnectionId[];
  lineUp: LineUp;
  phase: Phase;
  /** When the room opened, or its latest match began or finished. */
  periodStartMs: number;
  /** The number of the latest match, from 1; 0 before the first. */
  bout: number;
  /** Tells the latest match from every other of this room, even one of the same number that an outage has undone. */
  boutKey: string;
  /** `dodged`: somebody left the latest match before its first round began. */
  firstRound: "countdown" | "fought" | "dodged";
  /** The latest match was stopped with no winner. */
  isCutShort: boolean;
  /** How many results are on their way to the store. */
  unsavedResults: number;
  /** The latest news of saving the latest match, for whoever connects afterwards. */
  saveNotice?: RoomNotice | undefined;
  /** Set while nobody watches or holds a place. */
  emptySinceMs?: number | undefined;
  wasAttended: boolean;
  /** A fighter's link has dropped in this private room, as a phone's does when its owner goes to send the invitation. */
  isInviting: boolean;
  /** When quick match began to move the lone waiter to another room. */
  moveStartMs?: number | undefined;
  /** The next match would have started, but the process has no time for it yet. */
  isHeld?: boolean | undefined;
  /** Set once the server drains. */
  drain?: { readonly startMs: number; readonly endMs: number } | undefined;
  /** A `suspended` room goes on elsewhere, or later. */
  closure?: "closed" | "suspended" | undefined;
}

/** Was here, or may yet come. */
export function holdsPlace({ status }: Member): boolean {
  return status !== "left" && status !== "removed";
}

/** The people who hold a place. */
export function peopleIn({ members }: Lobby): Member[] {
  return members.filter((member) => member.kind === "human" && holdsPlace(member));
}

export function isPlaying({ phase }: Lobby): boolean {
  return isUnderWay(phase);
}

/** Is in the match that runs now, and has not forfeited it. One who has left may not have: see `forfeitLeavers`. */
export function isFighting(lobby: Lobby, { participation }: Member): boolean {
  return isPlaying(lobby) && participation !== undefined && participation.quit === undefined;
}

export function freeSeats(lobby: Lobby): number[] {
  return lobby.lineUp.seats.flatMap((kind, seat) => (kind === "human" && !memberIn(lobby, seat) ? [seat] : []));
}

export function memberIn({ members }: Lobby, seat: number): Member | undefined {
  return members.find((member) => member.seat === seat);
}

export function memberOn({ members }: Lobby, connection: ConnectionId): Member | undefined {
  return members.find((member) => member.connection === connection);
}
