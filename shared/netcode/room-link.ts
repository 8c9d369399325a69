import type { Ticket } from "../protocol/api.ts";
import { CHANNEL, type ChannelAnswer } from "../protocol/channel.ts";
import { NOTICE, type RoomNotice } from "../protocol/lobby.ts";
import { FEED, PROTOCOL_VERSION, SNAPSHOT } from "../protocol/messages.ts";
import type { RoomState } from "../protocol/state.ts";
import type { OpenChannel } from "./datagram-link.ts";
import type { Uplink } from "./fighter-sync.ts";
import type { MatchClient } from "./match-client.ts";

const PING_INTERVAL_MS = 1000;
/** A link is dead once a patch or a pong is this long overdue. TCP itself may need minutes to notice. */
const DEAD_AFTER_MS = 4000;
/** But not while datagrams come at least this often: the fight goes on, and joining again would interrupt it. */
const ALIVE_WITHIN_MS = 1000;
/** A longer gap between pumps means that this side was asleep or busy, and is not counted as the server's silence. */
const MAX_PUMP_GAP_MS = 500;

/** The part of a Colyseus SDK room that a link uses. */
export interface RoomSocket extends Uplink {
  /** Ours, where there may be datagrams beside the socket. */
  readonly openChannel?: OpenChannel;
  readonly reconnection: { enabled: boolean };
  readonly connection: {
    readonly events: { onmessage?: (event: { data: ArrayBuffer }) => void };
    send(data: Uint8Array): void;
    close(): void;
  };
  onStateChange(listener: (state: RoomState) => void): unknown;
  onMessage<Message>(type: string | number, listener: (message: Message) => void): unknown;
  onLeave(listener: (code: number) => void): unknown;
  ping(listener: (ms: number) => void): void;
  leave(): Promise<unknown>;
}

export interface LinkListener {
  onState(state: RoomState): void;
  onNotice(notice: RoomNotice): void;
  /** Anything has come over the socket. */
  onHeard?(): void;
  /** Called once, unless `close` came first. A number is the WebSocket's close code. */
  onEnd(cause: number | "silent" | "outdated"): void;
}

/** Joins a `MatchClient` to one connection, counts its bytes, pings it and notices when it dies. */
export class RoomLink {
  readonly room: RoomSocket;
  readonly #client: MatchClient;
  readonly #listener: LinkListener;
  #open = true;
  #pumpedAtMs: number | undefined;
  #pingedAtMs = -Infinity;
  #awaitingPong = false;
  #socketSilenceMs = 0;

  constructor(room: RoomSocket, place: Pick<Ticket, "seat" | "member">, client: MatchClient, listener: LinkListener) {
    this.room = room;
    this.#client = client;
    this.#listener = listener;
    // We rejoin with the seat token, which works in cases where the SDK's own reconnection does not.
    room.reconnection.enabled = false;
    this.#tapConnection();
    client.connect(room, place, room.openChannel);
    room.onStateChange((state) => {
      if (state.protocol > PROTOCOL_VERSION) return this.#end("outdated");
      client.receiveState(state);
      listener.onState(state);
    });
    room.onMessage<Uint8Array>(FEED, (bytes) => client.receiveFeed(bytes));
    room.onMessage<Uint8Array>(SNAPSHOT, (bytes) => client.receiveSnapshot(bytes));
    room.onMessage<ChannelAnswer>(CHANNEL, (answer) => client.receiveAnswer(answer));
    room.onMessage<RoomNotice>(NOTICE, (notice) => listener.onNotice(notice));
    room.onLeave((code) => this.#end(code));
  }

  /** Runs the work that is due. Returns the milliseconds until it should be called again. */
  pump(nowMs: number): number {
    const { stats } = this.#client.meter;
    if (this.#awaitingPong || this.#client.phase !== "waiting") {
      const elapsedMs = Math.min(nowMs - (this.#pumpedAtMs ?? nowMs), MAX_PUMP_GAP_MS);
      stats.silenceMs += elapsedMs;
      this.#socketSilenceMs += elapsedMs;
    }
    this.#pumpedAtMs = nowMs;
    if (this.#socketSilenceMs > DEAD_AFTER_MS && stats.silenceMs > ALIVE_WITHIN_MS) this.#end("silent");
    if (this.#open && !this.#awaitingPong && nowMs >= this.#pingedAtMs + PING_INTERVAL_MS) {
      this.#pingedAtMs = nowMs;
      this.#awaitingPong = true;
      this.room.ping((ms) => {
        this.#awaitingPong = false;
        stats.pingMs = ms;
      });
    }
    return this.#client.pump();
  }

  /** Gives up the seat, which closing the socket alone would not. */
  leave(): void {
    if (this.#open) void this.room.leave();
    this.close();
  }

  close(): void {
    if (!this.#open) return;
    this.#open = false;
    this.#client.disconnect();
    this.room.connection.close();
  }

  #end(cause: Parameters<LinkListener["onEnd"]>[0]): void {
    if (!this.#open) return;
    this.close();
    this.#listener.onEnd(cause);
  }

  #tapConnection(): void {
    const { meter } = this.#client;
    const { connection } = this.room;
    const receive = connection.events.onmessage;
    const send = connection.send.bind(connection);
    meter.stats.silenceMs = 0;
    connection.events.onmessage = (event) => {
      if (!this.#open) return;
      meter.stats.silenceMs = this.#socketSilenceMs = 0;
      meter.sample.bytesIn += event.data.byteLength;
      this.#listener.onHeard?.();
      receive?.(event);
    };
    connection.send = (data) => {
      meter.sample.bytesOut += data.length;
      send(data);
    };
  }
}
