import type { ChannelOffer } from "../../shared/protocol/channel.ts";
import type { NetworkEffect } from "../lobby/events.ts";
import type { ConnectionId } from "../lobby/lobby.ts";
import type { Listing } from "../lobby/views.ts";

/** What a room needs of the network. Sending to a connection that has gone does nothing. */
export interface RoomTransport {
  perform(effect: NetworkEffect): void;
  sendBytes(connection: ConnectionId, type: number, bytes: Uint8Array): void;
  /** Sends everyone the changes to the room's state. What `sendFeeds` sends to a fighter shares that packet. */
  sendPatch(sendFeeds?: () => void): void;
  /** The answer goes to the room's `hear`. */
  ping(connection: ConnectionId): void;
  /** Throws a `MalformedError`. */
  offerChannel(connection: ConnectionId, offer: ChannelOffer): void;
  list(listing: Listing): void;
  /** Disconnects everyone with this close code, and then disposes of the room. */
  close(code: number): void;
}
