import { PacketSequencer } from "../../../shared/netcode/packet-sequencer.ts";
import { MalformedError } from "../../../shared/protocol/bytes.ts";
import type { ChannelAnswer, ChannelOffer } from "../../../shared/protocol/channel.ts";
import { MAX_MESSAGE_BYTES, messageBucket, MESSAGES_A_SECOND } from "../message-limits.ts";
import { TokenBucket } from "../../base/token-bucket.ts";
import type { NetworkEffect } from "../../lobby/events.ts";
import type { ConnectionId } from "../../lobby/lobby.ts";
import type { Metrics } from "../../base/metrics.ts";
import type { DatagramPort } from "./datagram-port.ts";
import type { PeerChannel } from "./peer-channel.ts";

/** Each costs a certificate and a handshake. Our page asks once in 2 s at most, and then ever more seldom. */
const OFFERS_AT_ONCE = 8;
const OFFERS_A_SECOND = 0.2;

export interface ChannelRoom {
  answer(connection: ConnectionId, answer: ChannelAnswer): void;
  /** A packet of intents, which the room takes as it would a message on that connection. */
  receive(connection: ConnectionId, packet: Uint8Array): void;
  perform(effect: NetworkEffect): void;
  /** A fault of ours, which must not reach the native code that delivered the datagram. */
  onError(error: unknown): void;
}

/** The limits outlast a channel, so that asking for another does not renew them. */
interface ChannelOwner {
  readonly offers: TokenBucket;
  readonly datagrams: TokenBucket;
  channel: PeerChannel | undefined;
  sequencer: PacketSequencer;
}

/** The datagram channels of one room: one at most for each connection, and for no longer than that lasts. */
export class RoomChannels {
  readonly #port: DatagramPort;
  readonly #metrics: Metrics;
  readonly #room: ChannelRoom;
  readonly #owners = new Map<ConnectionId, ChannelOwner>();

  constructor(port: DatagramPort, metrics: Metrics, room: ChannelRoom) {
    this.#port = port;
    this.#metrics = metrics;
    this.#room = room;
  }

  /** A new channel replaces the connection's old one. Throws a `MalformedError`. */
  receiveOffer(connection: ConnectionId, offer: ChannelOffer): void {
    const owner = this.#ownerOn(connection);
    if (!owner.offers.take(performance.now())) {
      throw new MalformedError(`a connection may send ${OFFERS_AT_ONCE}, and then one in ${1 / OFFERS_A_SECOND} s`);
    }
    this.#port.offers.add(owner, () => this.#answer(connection, owner, offer));
  }

  /** Does nothing unless the connection has an open channel. */
  send(connection: ConnectionId, packet: Uint8Array): void {
    const owner = this.#owners.get(connection);
    if (!owner?.channel?.isOpen) return;
    const datagram = owner.sequencer.wrap(packet);
    if (owner.channel.send(datagram)) this.#metrics.datagramBytes.out += datagram.length;
  }

  /** Call when a connection has ended. */
  forget(connection: ConnectionId): void {
    const owner = this.#owners.get(connection);
    if (!owner) return;
    this.#port.offers.cancel(owner);
    this.#closeChannel(owner);
    this.#owners.delete(connection);
  }

  close(): void {
    for (const connection of this.#owners.keys()) this.forget(connection);
  }

  #answer(connection: ConnectionId, owner: ChannelOwner, { keys, reached }: ChannelOffer): void {
    const endpoints = this.#port.endpointsFor(reached);
    this.#closeChannel(owner);
    if (endpoints.length === 0) return this.#room.answer(connection, { to: keys.ufrag, endpoints });
    try {
      owner.channel = this.#port.accept(keys, {
        onOpen: () => this.#metrics.recent.channels.add("good"),
        onDatagram: (bytes) => this.#receive(connection, owner, bytes),
        onClose: () => this.#closeChannel(owner),
      });
    } catch {
      const reason = "Your offer of a channel was refused: WebRTC does not accept its keys.";
      return this.#room.perform({ kind: "refuseMessage", connection, reason });
    }
    owner.sequencer = new PacketSequencer();
    this.#metrics.channels.inc();
    this.#room.answer(connection, { to: keys.ufrag, keys: owner.channel.keys, endpoints });
  }

  #ownerOn(connection: ConnectionId): ChannelOwner {
    const owner = this.#owners.get(connection) ?? {
      offers: new TokenBucket(OFFERS_AT_ONCE, OFFERS_A_SECOND, performance.now()),
      datagrams: messageBucket(),
      channel: undefined,
      sequencer: new PacketSequencer(),
    };
    this.#owners.set(connection, owner);
    return owner;
  }

  #receive(connection: ConnectionId, owner: ChannelOwner, datagram: Uint8Array | string): void {
    const metrics = this.#metrics;
    const expel = (cause: string, reason: string): void => {
      metrics.refusals.inc({ cause });
      this.#closeChannel(owner);
      this.#room.perform({ kind: "disconnect", connection, cause: "misbehaved", reason });
    };
    metrics.datagramBytes.in += datagram.length;
    if (!owner.datagrams.take(performance.now())) {
      return expel("messageRate", `More than ${MESSAGES_A_SECOND} datagrams a second.`);
    }
    if (datagram.length > MAX_MESSAGE_BYTES) {
      return expel("messageTooLarge", `A datagram of more than ${MAX_MESSAGE_BYTES} bytes.`);
    }
    try {
      if (typeof datagram === "string") throw new MalformedError("it must be bytes, not text");
      const packet = owner.sequencer.unwrap(datagram);
      if (packet) this.#room.receive(connection, packet);
    } catch (error) {
      if (!(error instanceof MalformedError)) return this.#room.onError(error);
      this.#room.perform({
        kind: "refuseMessage",
        connection,
        reason: `Your datagram was refused: ${error.message}.`,
      });
    }
  }

  #closeChannel(owner: ChannelOwner): void {
    if (!owner.channel) return;
    owner.channel.close();
    owner.channel = undefined;
    this.#metrics.channels.dec();
  }
}
