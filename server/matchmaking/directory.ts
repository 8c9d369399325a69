import type { Reservation, Ticket } from "../../shared/protocol/api.ts";
import type { Listing } from "../lobby/views.ts";
import type { RoomTransport } from "../room/room-transport.ts";
import type { ListedVisitor } from "../room/visitors.ts";
import type { Room, TokenApplication } from "../room/room.ts";

/** A room in this process or another. Its methods may throw a `Refusal`. */
export interface RoomHandle extends Listing {
  admit(application: TokenApplication): Promise<Ticket>;
  /** What the stock SDK's `reconnect` asks for. */
  reconnect(reconnectionToken: string): Promise<Reservation>;
  visitors(): Promise<ListedVisitor[]>;
  /** Closes it for good. */
  dismiss(): Promise<void>;
}

/** Where the rooms of one server, or of a whole cluster, are found. */
export interface Directory {
  /** This process's id, which is new at each start. */
  readonly processId: string;
  /** Opens a room in this process. It calls `createRoom` before it returns. */
  open(createRoom: (transport: RoomTransport) => Room): Promise<RoomHandle>;
  /** The rooms that can be reached right now. */
  list(): Promise<RoomHandle[]>;
  /** Those among them in which someone waits for a quick match, and whose process answers. */
  waiters(): Promise<RoomHandle[]>;
  /** Throws a refusal when it cannot look. */
  find(id: string): Promise<RoomHandle | undefined>;
  /** False while this process is cut off from the rest of its cluster. */
  isReachable(): boolean;
  /** Throws a refusal while a room that it does not find may yet turn up. */
  checkComplete(): void;
  /** The ids of the cluster's living processes; undefined with no cluster, or while it cannot tell. */
  livingProcesses(): Promise<ReadonlySet<string> | undefined>;
  /** Runs `pairing` while no other process runs one, unless the lock cannot be had. */
  exclusively<Result>(pairing: () => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}
