import type { Socket } from "node:net";
import { Protocol } from "@colyseus/core";
import { WebSocket } from "ws";
import { CLOSE_CODES } from "../../../shared/protocol/lobby.ts";
import { messageBucket, MESSAGES_A_SECOND } from "../message-limits.ts";
import type { Metrics } from "../../base/metrics.ts";

/** Beyond what the operating system buffers. About a minute of patches, or many snapshots. */
export const MAX_UNREAD_BYTES = 256 * 1024;
/** Until a client acknowledges its join, Colyseus queues everything for it without limit. */
const HANDSHAKE_MS = 20_000;

/** Colyseus's input frames are left out: we use none, and a malformed one can cost it 300 ms. */
const ACCEPTED_FRAMES: ReadonlySet<number | undefined> = new Set([
  Protocol.JOIN_ROOM,
  Protocol.LEAVE_ROOM,
  Protocol.ROOM_DATA,
  Protocol.ROOM_DATA_BYTES,
  Protocol.PING,
]);

type SendCallback = (error?: Error) => void;

/** A socket that holds its peer to the limits before Colyseus sees a byte. A breach closes this socket alone. */
export class GuardedSocket extends WebSocket {
  tcp!: Socket;
  #metrics!: Metrics;
  #handshake: NodeJS.Timeout | undefined;
  readonly #bucket = messageBucket();

  /** Call as soon as it is connected. */
  guard(tcp: Socket, metrics: Metrics): void {
    this.tcp = tcp;
    this.#metrics = metrics;
    this.#handshake = setTimeout(() => this.#refuse("badMessage", "The join was never acknowledged."), HANDSHAKE_MS);
    this.once("close", () => clearTimeout(this.#handshake));
    this.on("ping", () => this.#count());
    this.on("pong", () => this.#count());
    // ws reports a broken or oversized frame here, and closes by itself with the standard code.
    this.on("error", ({ code }: NodeJS.ErrnoException) => {
      const cause = code === "WS_ERR_UNSUPPORTED_MESSAGE_LENGTH" ? "messageTooLarge" : "badMessage";
      if (code?.startsWith("WS_ERR")) metrics.refusals.inc({ cause });
    });
  }

  override emit(event: string | symbol, ...args: unknown[]): boolean {
    if (event !== "message") return super.emit(event, ...args);
    const [frame, isBinary] = args as [Buffer, boolean];
    this.#metrics.socketBytes.in += frame.length;
    if (!this.#count()) return false;
    if (!isBinary || !ACCEPTED_FRAMES.has(frame[0]))
      return this.#refuse("badMessage", "This kind of frame is not used.");
    if (frame[0] === Protocol.JOIN_ROOM) clearTimeout(this.#handshake);
    // Colyseus would unpack the body with no limits. As bytes it reaches the room, which unpacks it.
    if (frame[0] === Protocol.ROOM_DATA) frame[0] = Protocol.ROOM_DATA_BYTES;
    try {
      return super.emit(event, frame, isBinary);
    } catch {
      // A handler's exception goes to `onUncaughtException`, so this is Colyseus failing to decode.
      return this.#refuse("badMessage", "A message could not be decoded.");
    }
  }

  override send(data: Uint8Array, options?: object | SendCallback, callback?: SendCallback): void {
    if (this.readyState === WebSocket.OPEN && this.bufferedAmount > MAX_UNREAD_BYTES) {
      this.#metrics.refusals.inc({ cause: "slowReader" });
      // A close frame would wait behind the unread bytes. A fighter keeps the seat, as after any drop.
      this.terminate();
    }
    this.#metrics.socketBytes.out += data.length;
    super.send(data, options as object, callback);
  }

  #count(): boolean {
    if (this.readyState !== WebSocket.OPEN) return false;
    if (this.#bucket.take(performance.now())) return true;
    return this.#refuse("messageRate", `More than ${MESSAGES_A_SECOND} messages a second.`);
  }

  #refuse(cause: string, reason: string): false {
    this.#metrics.refusals.inc({ cause });
    this.close(CLOSE_CODES.misbehaved, reason);
    return false;
  }
}
