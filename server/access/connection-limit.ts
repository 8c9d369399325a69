import { STATUS_CODES } from "node:http";
import type { Socket } from "node:net";
import { REFUSAL_STATUS, type RefusalAnswer } from "../../shared/protocol/api.ts";
import type { Metrics } from "../base/metrics.ts";
import { Refusal } from "../base/refusal.ts";
import { AddressQuota } from "./address-quota.ts";

/** How many sockets each address may hold open. A limit of 0 is off. */
export class ConnectionLimit extends AddressQuota {
  readonly #metrics: Metrics;

  constructor(limit: number, metrics: Metrics) {
    super(
      limit,
      () => new Refusal("tooManyConnections", `Your address already has ${limit} connections to this server.`),
    );
    this.#metrics = metrics;
  }

  /** Counts the socket until it closes, or turns it away. */
  admit(socket: Socket, address: string): boolean {
    if (this.isUsedUp(address)) {
      turnAway(socket, this.refusal(), this.#metrics);
      return false;
    }
    this.count(address, 1);
    socket.once("close", () => this.count(address, -1));
    return true;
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
