import { STATUS_CODES } from "node:http";
import type { Socket } from "node:net";
import { REFUSAL_STATUS, type RefusalAnswer } from "../../shared/protocol/api.ts";
import type { Metrics } from "../metrics.ts";
import { Refusal } from "../refusal.ts";

/** How many sockets each address may hold open. A limit of 0 is off. */
export class ConnectionLimit {
  readonly #limit: number;
  readonly #metrics: Metrics;
  readonly #held = new Map<string, number>();

  constructor(limit: number, metrics: Metrics) {
    this.#limit = limit;
    this.#metrics = metrics;
  }

  /** Throws a refusal if the address may open no further socket. */
  check(address: string): void {
    if (this.#isReached(address)) throw this.#refusal();
  }

  /** Counts the socket until it closes, or turns it away. */
  admit(socket: Socket, address: string): boolean {
    if (this.#isReached(address)) {
      turnAway(socket, this.#refusal(), this.#metrics);
      return false;
    }
    this.#count(address, 1);
    socket.once("close", () => this.#count(address, -1));
    return true;
  }

  #isReached(address: string): boolean {
    return this.#limit > 0 && (this.#held.get(address) ?? 0) >= this.#limit;
  }

  #refusal(): Refusal {
    return new Refusal("tooManyConnections", `Your address already has ${this.#limit} connections to this server.`);
  }

  #count(address: string, change: number): void {
    const held = (this.#held.get(address) ?? 0) + change;
    if (held > 0) this.#held.set(address, held);
    else this.#held.delete(address);
  }
}

/** Answers on a bare socket, where there is no response object, and closes it. */
export function turnAway(socket: Socket, { code, message }: Refusal, metrics: Metrics): void {
  metrics.refusals.inc({ cause: code });
  const status = REFUSAL_STATUS[code];
  const body = JSON.stringify({ error: message, code } satisfies RefusalAnswer);
  const head = `Content-Type: application/json\r\nContent-Length: ${Buffer.byteLength(body)}\r\nConnection: close`;
  socket.on("error", () => socket.destroy());
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${head}\r\n\r\n${body}`, () => socket.destroy());
}
