/** All that can happen to a lobby, and all that it can ask for in return. Both are plain data. */
import type { JoinRole, RefusalAnswer, Ticket } from "../../shared/protocol/api.ts";
import type { CloseCause, RoomNotice } from "../../shared/protocol/lobby.ts";
import type { Phase } from "../../shared/protocol/view.ts";
import type { ConnectionId, Person } from "./lobby.ts";

/** A request for a place in a room. */
export interface Application extends Person {
  readonly role: JoinRole;
  readonly seatToken?: string | undefined;
  /** The token may regain its seat, but claim no other. */
  readonly returnOnly?: boolean;
  /** Sent by quick match, which alone may seat people in its rooms. */
  readonly paired?: boolean;
}

/** A spectator is admitted with no seat and no token. */
export type Admission = Pick<Ticket, "seat" | "seatToken"> | { readonly refusal: RefusalAnswer };

export type LobbyEvent =
  /** Nothing happened, but a deadline may have passed. */
  | { kind: "timePassed" }
  /** `newToken` is used if a seat is newly taken. */
  | { kind: "applied"; application: Application; newToken: string }
  | { kind: "connected"; connection: ConnectionId; seatToken?: string | undefined }
  /** The socket closed, and its owner may come back. */
  | { kind: "dropped"; connection: ConnectionId }
  | { kind: "left"; connection: ConnectionId }
  | { kind: "rematchAsked"; connection: ConnectionId }
  | { kind: "phaseChanged"; phase: Phase }
  | { kind: "saveDelayed"; bout: number }
  /** With no notice, the store gave up. */
  | { kind: "saveEnded"; bout: number; notice?: RoomNotice }
  /** Quick match is asking another room for a seat for the lone waiter; with no ticket, it got none. */
  | { kind: "moveBegan" }
  | { kind: "moveEnded"; ticket?: Ticket | undefined }
  | { kind: "drainBegan"; seconds: number }
  | { kind: "failed" };

export interface SaveOrder {
  readonly bout: number;
  readonly matchId: string;
  readonly listed: boolean;
  readonly rated: boolean;
  /** One for each seat. */
  readonly players: readonly { readonly name: string; readonly guestId?: string | undefined }[];
}

export type NetworkEffect =
  | { kind: "notify"; connection: ConnectionId; notice: RoomNotice }
  | { kind: "broadcast"; notice: RoomNotice }
  | { kind: "refuseMessage"; connection: ConnectionId; reason: string }
  | { kind: "disconnect"; connection: ConnectionId; cause: CloseCause; reason: string }
  /** Lets the stock SDK reconnect by itself. The lobby keeps the deadline for the seat. */
  | { kind: "allowReconnection"; connection: ConnectionId; seconds: number }
  /** Disconnects everyone. The room is then disposed of. */
  | { kind: "close"; cause: CloseCause };

export type LobbyEffect =
  | NetworkEffect
  /** The first effect of every `applied` and `connected`. */
  | { kind: "answer"; admission: Admission }
  /** The seat has another connection, or none, which knows nothing of the feeds so far. */
  | { kind: "resetFeed"; seat: number }
  | { kind: "startMatch" }
  | { kind: "forfeit"; seat: number }
  | { kind: "save"; order: SaveOrder };
