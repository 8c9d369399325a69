import { Client, type Room } from "@colyseus/sdk";
import type { RoomSocket } from "../../../shared/netcode/room-link.ts";
import type { Reservation } from "../../../shared/protocol/api.ts";
import { withinAttemptTime } from "./reconnect.ts";

/** The SDK hands a room over only once it is joined. This keeps hold of it from the start. */
class AbortableClient extends Client {
  room: Room | undefined;

  protected override createRoom<State>(name: string): Room<unknown, State> {
    return (this.room = super.createRoom<State>(name));
  }
}

/** A socket that takes too long is closed. Left alone it might yet arrive, and take the seat from a later attempt. */
export async function openRoom(serverUrl: string, reservation: Reservation): Promise<RoomSocket> {
  const client = new AbortableClient(serverUrl);
  try {
    return (await withinAttemptTime(client.consumeSeatReservation(reservation))) as RoomSocket;
  } catch (error) {
    client.room?.connection.close();
    throw error;
  }
}
