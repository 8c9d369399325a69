import { STATUS_CODES, type IncomingMessage, type Server } from "node:http";
import { WebSocketTransport, type TransportOptions } from "@colyseus/ws-transport";
import { WebSocket } from "ws";
import { REFUSAL_STATUS, type RefusalAnswer } from "../../shared/protocol/api.ts";
import { addressOf } from "../http/address.ts";
import { Refusal } from "../refusal.ts";
import type { Services } from "../services.ts";
import { GuardedSocket, MAX_MESSAGE_BYTES } from "./guarded-socket.ts";

// Colyseus reads this global when a client reconnects, and Node 20 lacks it.
globalThis.WebSocket ??= WebSocket as unknown as typeof globalThis.WebSocket;

const SOCKET_OPTIONS: TransportOptions & { closeTimeout: number } = {
  noServer: true,
  WebSocket: GuardedSocket,
  maxPayload: MAX_MESSAGE_BYTES,
  // A silent link is noticed after 6 to 8 s.
  pingInterval: 2000,
  pingMaxRetries: 3,
  closeTimeout: 2000,
};

/** `/PROCESS/MATCH?sessionId=`, after whatever prefix a proxy has left on. A reservation is the only key it needs. */
const MATCH_PATH = /^(\/[\w.~-]+)*\/[\w-]+\/[\w-]+\?(.*&)?sessionId=/;

/** Colyseus's WebSocket transport, with guarded sockets and a limit on how many one address may hold. */
export class GuardedTransport extends WebSocketTransport {
  readonly #services: Services;
  readonly #held = new Map<string, number>();

  constructor(server: Server, services: Services) {
    super({ ...SOCKET_OPTIONS });
    this.#services = services;
    this.wss.prependListener("connection", (socket: GuardedSocket) => socket.guard(services.metrics));
    this.attachToServer(server, { filter: (request) => this.#letIn(request) });
  }

  /** Takes no more sockets, and waits until those that are closing have delivered their close codes. */
  flush(): Promise<void> {
    return new Promise((resolve) => this.wss.close(() => resolve()));
  }

  /** Throws a refusal if the address may open no further socket. */
  checkRoomFor(address: string): void {
    const { maxConnections } = this.#services.config;
    if (maxConnections === 0 || (this.#held.get(address) ?? 0) < maxConnections) return;
    throw new Refusal("tooManyConnections", `Your address already has ${maxConnections} connections to this server.`);
  }

  #letIn(request: IncomingMessage): boolean {
    const address = addressOf(request, this.#services.config.trustProxy);
    try {
      if (!MATCH_PATH.test(request.url!))
        throw new Refusal("notFound", "A WebSocket needs a reservation from the API.");
      this.checkRoomFor(address);
    } catch (error) {
      this.#turnAway(request, error as Refusal);
      return false;
    }
    this.#count(address, 1);
    request.socket.once("close", () => this.#count(address, -1));
    return true;
  }

  #count(address: string, change: number): void {
    const held = (this.#held.get(address) ?? 0) + change;
    if (held > 0) this.#held.set(address, held);
    else this.#held.delete(address);
  }

  #turnAway({ socket }: IncomingMessage, { code, message }: Refusal): void {
    this.#services.metrics.refusals.inc({ cause: code });
    const status = REFUSAL_STATUS[code];
    const body = JSON.stringify({ error: message, code } satisfies RefusalAnswer);
    const head = `Content-Type: application/json\r\nContent-Length: ${Buffer.byteLength(body)}\r\nConnection: close`;
    socket.on("error", () => socket.destroy());
    socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${head}\r\n\r\n${body}`, () => socket.destroy());
  }
}
