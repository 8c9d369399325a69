import type { Socket } from "node:net";
import type { Client } from "@colyseus/core";

/** Holds back what `send` writes to these clients, so that each gets it in one system call and one packet. */
export function inOnePacket(clients: readonly (Client | undefined)[], send: () => void): void {
  for (const client of clients) socketOf(client)?.cork();
  try {
    send();
  } finally {
    for (const client of clients) socketOf(client)?.uncork();
  }
}

/** `ws` has no public way to its socket. Should it move, messages simply leave one by one. */
function socketOf(client: Client | undefined): Socket | undefined {
  return (client?.ref as { _socket?: Socket } | undefined)?._socket;
}
