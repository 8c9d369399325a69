import type { Server } from "node:http";
import { WebSocketTransport, type TransportOptions } from "@colyseus/ws-transport";
import { WebSocket } from "ws";
import { addressOf } from "../../access/address.ts";
import type { Metrics } from "../../base/metrics.ts";
import { Refusal } from "../../base/refusal.ts";
import { turnAway, type ConnectionLimit } from "../../access/connection-limit.ts";
import type { Config } from "../../config/config.ts";
import { MAX_MESSAGE_BYTES } from "../message-limits.ts";
import { GuardedSocket } from "./guarded-socket.ts";

// Colyseus reads this global when a client reconnects, and Node 20 lacks it.
globalThis.WebSocket ??= WebSocket as unknown as typeof globalThis.WebSocket;

const SOCKET_OPTIONS: TransportOptions & { closeTimeout: number } = {
  noServer: true,
  WebSocket: GuardedSocket,
  maxPayload: MAX_MESSAGE_BYTES,
  // A silent link is noticed after 6 to 8 s.
  pingInterval: 2000,
  pingMaxRetries: 3,
  closeTimeout: 5000,
};

/** `/PROCESS/MATCH?sessionId=`, after whatever prefix a proxy has left on. A reservation is the only key it needs. */
const MATCH_PATH = /^(\/[\w.~-]+)*\/[\w-]+\/[\w-]+\?(.*&)?sessionId=/;

/** Colyseus's WebSocket transport, with guarded sockets and a limit on how many one address may hold. */
export class GuardedTransport extends WebSocketTransport {
  constructor(
    server: Server,
    limit: ConnectionLimit,
    { config, metrics }: { config: Pick<Config, "trustProxy">; metrics: Metrics },
  ) {
    super({ ...SOCKET_OPTIONS });
    this.wss.prependListener("connection", (socket: GuardedSocket, { socket: tcp }) => socket.guard(tcp, metrics));
    this.attachToServer(server, {
      filter(request) {
        if (MATCH_PATH.test(request.url!)) return limit.admit(request.socket, addressOf(request, config.trustProxy));
        turnAway(request.socket, new Refusal("notFound", "A WebSocket needs a reservation from the API."), metrics);
        return false;
      },
    });
  }

  /** Takes no more sockets, and waits until those that are closing have delivered their close codes. */
  flush(): Promise<void> {
    return new Promise((resolve) => this.wss.close(() => resolve()));
  }
}
