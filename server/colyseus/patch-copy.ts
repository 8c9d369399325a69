import { ClientState, type Client, type Room, type Serializer } from "@colyseus/core";

/**
 * Makes a room hand all its clients one shared copy of each patch. Colyseus hands out the encoder's own buffer, which
 * the next patch overwrites while a slow reader's socket may still be holding it. Call it after setting the state.
 */
export function sendPatchCopies(room: Room): void {
  const serializer = room["_serializer"] as Serializer<unknown>;
  const applyPatches = serializer.applyPatches.bind(serializer);
  const everyone = {
    state: ClientState.JOINED,
    raw(encoded: Uint8Array): void {
      const patch = Buffer.from(encoded);
      for (const client of room.clients) if (client.state === ClientState.JOINED) client.raw(patch);
    },
  } as Client;
  serializer.applyPatches = (clients, state) => applyPatches(clients.length > 0 ? [everyone] : clients, state);
}
