import { once } from "node:events";
import { createServer, IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { isTrustedProxy, peerOf } from "../access/address.ts";
import { ConnectionLimit } from "../access/connection-limit.ts";
import type { Metrics } from "../base/metrics.ts";
import type { Config } from "../config/config.ts";

const REQUEST_MS = 15_000;
/** Longer than the two minutes for which Caddy keeps an idle connection, so that a proxy closes it first. */
const IDLE_MS = 130_000;
/** Beside its WebSockets. A browser uses six. */
const HTTP_CONNECTIONS_PER_ADDRESS = 500;

/** Node hands any offer of an upgrade to the WebSocket's listener, even the `h2c` that curl and Java add to plain requests. */
class WebSocketOrPlainRequest extends IncomingMessage {
  declare offersUpgrade: boolean;

  get upgrade(): boolean {
    return this.offersUpgrade && /^websocket$/i.test(this.headers.upgrade ?? "");
  }

  set upgrade(isOffered: boolean) {
    this.offersUpgrade = isOffered;
  }
}

export function createHttpServer({ config, metrics }: { config: Config; metrics: Metrics }): Server {
  const server = createServer({
    IncomingMessage: WebSocketOrPlainRequest,
    requestTimeout: REQUEST_MS,
    connectionsCheckingInterval: 2000,
    keepAliveTimeout: IDLE_MS,
  });
  server.setTimeout(IDLE_MS);
  if (config.maxConnections > 0) {
    const limit = new ConnectionLimit(config.maxConnections + HTTP_CONNECTIONS_PER_ADDRESS, metrics);
    server.on("connection", (socket) => {
      // A proxy's connections are those of all players.
      if (!isTrustedProxy(socket.remoteAddress, config.trustProxy)) limit.admit(socket, peerOf(socket));
    });
  }
  return server;
}

/** Gives the port, or throws one clear line. */
export async function listen(server: Server, port: number, host: string | undefined): Promise<number> {
  try {
    await once(server.listen(port, host), "listening");
    return (server.address() as AddressInfo).port;
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    const noSuchHost = `${host} is not an address of this machine; check --host`;
    const causes: Record<string, string> = {
      EADDRINUSE: "it is already in use; stop what uses it, or choose another with --port",
      EACCES: "this user may not open it; choose one above 1023 with --port",
      EADDRNOTAVAIL: noSuchHost,
      ENOTFOUND: noSuchHost,
      EAI_AGAIN: noSuchHost,
    };
    throw new Error(`Cannot listen on port ${port}: ${causes[code] ?? message}`, { cause: error });
  }
}

/** An address to open in a browser on this machine. */
export function localUrl(port: number, host: string | undefined): string {
  return urlAt(host === undefined || host === "0.0.0.0" || host === "::" ? "localhost" : host, port);
}

export function urlAt(host: string, port: number): string {
  return `http://${host.includes(":") ? `[${host}]` : host}:${port}`;
}
