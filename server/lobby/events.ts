/** All that can happen to a lobby, and all that it can ask for in return. Both are plain data. */
import type { JoinRole, RefusalAnswer, Ticket } from "../../shared/protocol/api.ts";
import type { CloseCause, RoomNotice, UnratedReason } from "../../shared/protocol/lobby.ts";
import type { Cheer, LeaderCommand } from "../../shared/protocol/party.ts";
import type { Ending, Phase } from "../../shared/protocol/view.ts";
import type { ConnectionId, Member } from "./lobby.ts";

/** A request for a place in a room. */
export interface Application extends Pick<Member, "name" | "guest"> {
  readonly role: JoinRole;
  readonly readyCheck?: boolean | undefined;
  /** Its token may regain a place, but claim no other. */
  readonly returnOnly?: boolean;
  /** Sent by quick match, which alone may seat people in its rooms. */
  readonly paired?: boolean;
}

/** A spectator is admitted with none of the three. A lobby never sees a token, only its hash. */
export type Admission =
  | { readonly seat?: number | undefined; readonly member?: number; readonly tokenHash?: string }
  | { readonly refusal: RefusalAnswer };

/** How a match ended. The lists hold seats. */
export interface Outcome {
  readonly ending: Ending;
  readonly winners: readonly number[];
  readonly quitters: readonly number[];
  /** Somebody landed a blow, or had one blocked. */
  readonly hasBlows: boolean;
}

/** What a member asks for by a room message. */
export type MemberRequest =
  | { kind: "rematch" }
  | { kind: "ready"; ready: boolean }
  | { kind: "rename"; name: string }
  | { kind: "sitOut"; sittingOut: boolean }
  | { kind: "cheer"; cheer: Cheer }
  | { kind: "lead"; command: LeaderCommand };

export type LobbyEvent =
  /** Nothing happened, but a deadline may have passed. */
  | { kind: "timePassed" }
  /** `newTokenHash` is used if a place is newly taken. */
  | { kind: "applied"; application: Application; tokenHash?: string | undefined; newTokenHash: string }
  | { kind: "connected"; connection: ConnectionId; tokenHash?: string | undefined }
  /** The socket closed, and its owner may come back. */
  | { kind: "dropped"; connection: ConnectionId }
  | { kind: "left"; connection: ConnectionId }
  | { kind: "silenceChanged"; connection: ConnectionId; isSilent: boolean }
  | { kind: "requested"; connection: ConnectionId; request: MemberRequest }
  | { kind: "phaseChanged"; phase: Exclude<Phase, "waiting" | "finished"> }
  /** `isStored`: an earlier process saw it finish, and stored its result. */
  | { kind: "finished"; outcome: Outcome; isStored?: boolean }
  /** The match cannot go on: it threw, or an earlier process has already stored it unfinished. */
  | { kind: "matchBroke"; cause: "outage" | "fault" }
  | { kind: "saveDelayed"; bout: number }
  /** With no notice, the store gave up. */
  | { kind: "saveEnded"; bout: number; notice?: RoomNotice }
  /** Quick match is asking another room for a seat for the lone waiter; with no ticket, it got none. */
  | { kind: "moveBegan" }
  | { kind: "moveEnded"; ticket?: Ticket | undefined }
  | { kind: "drainBegan"; seconds: number }
  /** A moderator has removed whoever is on this connection. */
  | { kind: "expelled"; connection: ConnectionId }
  | { kind: "nameModerated"; member: number; name: string }
  | { kind: "announced"; text: string }
  /** The server closes the room, whatever goes on in it. */
  | { kind: "dismissed" }
  /** The room sleeps in the store, or another process has taken it over. */
  | { kind: "handedOver" }
  /** An exception outside the match. */
  | { kind: "failed" };

export interface SaveOrder {
  readonly bout: number;
  readonly boutKey: string;
  readonly matchId: string;
  readonly listed: boolean;
  readonly rated: boolean;
  /** Set for a quick match that is not. */
  readonly unrated?: UnratedReason | undefined;
  /** One for each seat. */
  readonly players: readonly { readonly name: string; readonly guestId?: string | undefined }[];
}

export type NetworkEffect =
  | { kind: "notify"; connection: ConnectionId; notice: RoomNotice }
  | { kind: "broadcast"; notice: RoomNotice }
  | { kind: "refuseMessage"; connection: ConnectionId; reason: string }
  | { kind: "disconnect"; connection: ConnectionId; cause: CloseCause; reason: string }
  /** Lets the stock SDK reconnect by itself. The lobby keeps the deadline for the seat. */
  | { kind: "allowReconnection"; connection: ConnectionId; seconds: number };

export type LobbyEffect =
  | NetworkEffect
  /** The first effect of every `applied` and `connected`. */
  | { kind: "answer"; admission: Admission }
  /** The seat has another connection, or none, which knows nothing of the feeds so far. */
  | { kind: "resetFeed"; seat: number }
  | { kind: "startMatch" }
  | { kind: "forfeit"; seat: number }
  /** Also ends the recording. A match that has not finished stops where it is. */
  | { kind: "save"; order: SaveOrder }
  /** This guest backed out of a pairing. */
  | { kind: "noteDodge"; guestId: string }
  /** Disconnects everyone. The room is then disposed of, and deleted from the store. */
  | { kind: "close"; cause: CloseCause }
  /** Disconnects everyone, to find the room where it now is. */
  | { kind: "sendAway" }
  /** Stores the room, and then disconnects everyone. If the store fails, a running match is saved as `order` says. */
  | { kind: "suspend"; order?: SaveOrder | undefined };
