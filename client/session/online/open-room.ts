import { Client, type Room } from "@colyseus/sdk";
import type { RoomSocket } from "../../../shared/netcode/room-link.ts";
import type { Reservation } from "../../../shared/protocol/api.ts";
import { withinAttemptTime } from "./reconnect.ts";
import { webRtcChannels } from "./web-rtc-channel.ts";

/** The SDK returns a room only once it is joined. This exposes it earlier, so that a join can be aborted. */
class AbortableClient extends Client {
  room: Room | undefined;

  protected override createRoom<State>(name: string): Room<unknown, State> {
    return (this.room = super.createRoom<State>(name));
  }
}

/** Closes a socket that takes too long. It might otherwise connect late, and take the seat from a later attempt. */
export async function openRoom(serverUrl: string, reservation: Reservation): Promise<RoomSocket> {
  const client = new AbortableClient(serverUrl);
  try {
    const room = await withinAttemptTime(
      client.consumeSeatReservation(reservation),
      new Error("The socket took too long."),
    );
    return Object.assign(room as RoomSocket, { openChannel: webRtcChannels(room.connection.url!) });
  } catch (error) {
    client.room?.connection.close();
    throw error;
  }
}
