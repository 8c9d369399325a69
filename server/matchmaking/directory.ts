import type { Reservation, Ticket } from "../../shared/protocol/api.ts";
import type { Application } from "../lobby/events.ts";
import type { Listing } from "../lobby/views.ts";
import type { Room, RoomHost } from "../room/room.ts";

/** A room in this process or another. Its methods may throw a `Refusal`. */
export interface RoomHandle extends Listing {
  admit(application: Application): Promise<Ticket>;
  /** What the stock SDK's `reconnect` asks for. */
  reconnect(reconnectionToken: string): Promise<Reservation>;
}

/** Where the rooms of one server, or of a whole cluster, are found. */
export interface Directory {
  /** Opens a room in this process. It calls `createRoom` before it returns. */
  open(createRoom: (host: RoomHost) => Room): Promise<RoomHandle>;
  /** The rooms that can be reached right now. */
  list(): Promise<RoomHandle[]>;
  /** Throws a refusal when it cannot tell whether the room exists. */
  find(id: string): Promise<RoomHandle | undefined>;
  /** Runs `pairing` while no other process runs one, unless the lock cannot be had. */
  exclusively<Result>(pairing: () => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}
