import { ClientState, SchemaSerializer, type Client } from "@colyseus/core";
import type { RoomState } from "../../../shared/protocol/state.ts";

/**
 * Hands all clients one shared copy of each patch. Colyseus hands out the encoder's own buffer, which the next patch
 * overwrites while a slow reader's socket may still be holding it.
 */
export class CopyingSerializer extends SchemaSerializer<RoomState> {
  readonly #clients: readonly Client[];

  /** `clients` is the room's own list. */
  constructor(clients: readonly Client[]) {
    super();
    this.#clients = clients;
  }

  /** The others get what has changed first. The joiner would apply it again, and add to a list what is in it already. */
  override getFullState(joiner?: Client): Uint8Array {
    this.applyPatches(this.#clients.filter((client) => client !== joiner));
    return super.getFullState(joiner);
  }

  override applyPatches(clients: Client[]): boolean {
    const raw = (encoded: Uint8Array): void => {
      const patch = Buffer.from(encoded);
      for (const client of clients) if (client.state === ClientState.JOINED) client.raw(patch);
    };
    return super.applyPatches(clients.length > 0 ? [{ state: ClientState.JOINED, raw } as Client] : clients);
  }
}
