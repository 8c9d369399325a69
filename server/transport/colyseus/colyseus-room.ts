import { Room as StockRoom, ErrorCode, matchMaker, ServerError, type Client } from "@colyseus/core";
import type { RefusalAnswer, Ticket } from "../../../shared/protocol/api.ts";
import { CHANNEL } from "../../../shared/protocol/channel.ts";
import { CLOSE_CODES, NOTICE } from "../../../shared/protocol/lobby.ts";
import { FEED_PACKET } from "../../../shared/protocol/packets.ts";
import type { RoomState } from "../../../shared/protocol/state.ts";
import type { RoomTransport } from "../../room/room-transport.ts";
import type { DatagramPort } from "../datagrams/datagram-port.ts";
import { RoomChannels } from "../datagrams/room-channels.ts";
import type { NetworkEffect } from "../../lobby/events.ts";
import { RESERVATION_SECONDS, type ConnectionId } from "../../lobby/lobby.ts";
import type { Listing } from "../../lobby/views.ts";
import type { ListedVisitor } from "../../room/visitors.ts";
import { INTENT_PACKET, ROOM_MESSAGES } from "../../room/messages.ts";
import type { Room, TokenApplication } from "../../room/room.ts";
import type { Metrics } from "../../base/metrics.ts";
import { CopyingSerializer } from "./copying-serializer.ts";
import type { GuardedSocket } from "./guarded-socket.ts";
import { refuseMessage } from "./refuse-message.ts";

export const ROOM_NAME = "match";

/** The room sends its own patches. With no patch rate at all, Colyseus would start a 60 Hz timer for each room. */
const IDLE_PATCH_RATE_MS = 3_600_000;

export interface ColyseusRoomOptions {
  readonly createRoom: (transport: RoomTransport) => Room;
  readonly metrics: Metrics;
  readonly datagrams: DatagramPort;
}

/** Carries one `Room` on Colyseus: its callbacks become events, and its clients become connection ids. */
export class ColyseusRoom extends StockRoom<{ state: RoomState; metadata: Listing }> {
  override autoDispose = false;
  override seatReservationTimeout = RESERVATION_SECONDS;
  #room: Room | undefined;
  #channels: RoomChannels | undefined;
  // Not by `sessionId`, which a reconnected client shares with the one before it.
  readonly #ids = new WeakMap<Client, ConnectionId>();
  readonly #clients = new Map<ConnectionId | undefined, Client>();
  #lastId = 0;

  override onCreate({ createRoom, metrics, datagrams }: ColyseusRoomOptions): void {
    this.#channels = new RoomChannels(datagrams, metrics, {
      answer: (connection, answer) => this.#clients.get(connection)?.send(CHANNEL, answer),
      receive: (connection, packet) => this.#room!.receive(connection, INTENT_PACKET, packet),
      perform: (effect) => this.#perform(effect, metrics),
      onError: (error) => this.#room!.fail(error),
    });
    const room = (this.#room = createRoom(this.#asTransport(metrics)));
    this.roomId = room.lobby.id;
    this.state = room.state;
    this.patchRate = IDLE_PATCH_RATE_MS;
    this.onMessage("*", (client, type, bytes: Uint8Array) => {
      const message = ROOM_MESSAGES.find((known) => known.type === type);
      if (message) room.receive(this.#ids.get(client)!, message, bytes);
      else refuseMessage(client, "There is no message of this type.", metrics);
    });
    room.open();
  }

  /** Colyseus calls this with its own serializer when the state is set. */
  override setSerializer(): void {
    super.setSerializer(new CopyingSerializer(this.clients));
  }

  /** Called by name, perhaps from another process through Redis. */
  async admit(application: TokenApplication): Promise<{ ticket: Ticket } | { refusal: RefusalAnswer }> {
    const entry = await matchMaker.getRoomById(this.roomId);
    const admission = await this.#room!.admit(application);
    if ("refusal" in admission) return admission;
    // The last argument becomes the `auth` of the client that uses the reservation.
    const reservation = await matchMaker.reserveSeatFor(entry, {}, { ...admission, visitor: application.visitor });
    return { ticket: { matchId: this.roomId, reservation, ...admission } };
  }

  /** These two are called by name too. */
  visitors(): ListedVisitor[] {
    return this.#room!.visitors.list();
  }

  dismiss(): void {
    this.#room!.dispatch({ kind: "dismissed" });
  }

  override onJoin(client: Client): void {
    const connection = ++this.#lastId;
    this.#ids.set(client, connection);
    this.#clients.set(connection, client);
    const { seatToken, visitor } = client.auth as Pick<TokenApplication, "seatToken" | "visitor">;
    this.#socketOf(connection)!.on("pong", () => this.#room!.hear(connection));
    if (this.#room!.connect(connection, seatToken, visitor)) return;
    this.#clients.delete(connection);
    throw new ServerError(ErrorCode.MATCHMAKE_EXPIRED, "Your place in this match is gone.");
  }

  override onReconnect(client: Client): void {
    this.onJoin(client);
  }

  override onDrop(client: Client): void {
    this.#part(client, "dropped");
  }

  /** Colyseus also calls this some time after `onDrop`, when the connection is already forgotten. */
  override onLeave(client: Client): void {
    this.#part(client, "left");
  }

  override onUncaughtException(error: Error): void {
    // A `ServerError` is `onJoin` turning one client away.
    if (!(error.cause instanceof ServerError)) this.#room?.fail(error.cause ?? error);
  }

  override onDispose(): void {
    this.#channels?.close();
    this.#room?.dispose();
  }

  #part(client: Client, kind: "dropped" | "left"): void {
    const connection = this.#ids.get(client);
    if (connection === undefined || !this.#clients.has(connection)) return;
    this.#channels!.forget(connection);
    this.#room!.dispatch({ kind, connection });
    this.#clients.delete(connection);
  }

  #asTransport(metrics: Metrics): RoomTransport {
    return {
      perform: (effect) => this.#perform(effect, metrics),
      sendBytes: (connection, type, bytes) =>
        type === FEED_PACKET
          ? this.#channels!.send(connection, bytes)
          : this.#clients.get(connection)?.sendBytes(type, bytes),
      offerChannel: (connection, offer) => this.#channels!.receiveOffer(connection, offer),
      sendPatch: (sendFeeds) => this.#sendPatch(sendFeeds),
      ping: (connection) => this.#socketOf(connection)?.ping(),
      list: (listing) => void this.setMetadata(listing),
      // Not from within the call that led here: that may be `onCreate`, where Colyseus forbids it.
      close: (code) => void setImmediate(() => void this.disconnect(code)),
    };
  }

  #socketOf(connection: ConnectionId | undefined): GuardedSocket | undefined {
    return this.#clients.get(connection)?.ref as GuardedSocket | undefined;
  }

  /** A corked socket sends the patch and the feed in one system call, and so in one packet. */
  #sendPatch(sendFeeds?: () => void): void {
    const { members } = this.#room!.lobby;
    const sockets = members.map(({ connection }) => this.#socketOf(connection));
    for (const socket of sockets) socket?.tcp.cork();
    try {
      this.broadcastPatch();
      sendFeeds?.();
    } finally {
      for (const socket of sockets) socket?.tcp.uncork();
    }
  }

  #perform(effect: NetworkEffect, metrics: Metrics): void {
    if (effect.kind === "broadcast") return this.broadcast(NOTICE, effect.notice);
    const client = this.#clients.get(effect.connection);
    if (!client) return;
    switch (effect.kind) {
      case "notify":
        return client.send(NOTICE, effect.notice);
      case "refuseMessage":
        return refuseMessage(client, effect.reason, metrics);
      case "disconnect":
        return client.leave(CLOSE_CODES[effect.cause], effect.reason);
      case "allowReconnection":
        return void this.allowReconnection(client, effect.seconds).catch(() => {});
    }
  }
}
