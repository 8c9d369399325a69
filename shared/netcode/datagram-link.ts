import { MalformedError } from "../protocol/bytes.ts";
import { CHANNEL, type ChannelAnswer, type ChannelOffer } from "../protocol/channel.ts";
import { TROUBLE_REPORT, type NetTrouble } from "../protocol/trouble-report.ts";
import type { NetMeter } from "./net-meter.ts";
import { PacketSequencer } from "./packet-sequencer.ts";

/** The handshake takes six round trips, and a second more for each packet that it loses. */
const OPENING_MS = 10_000;
/** The pause before another channel. It doubles with each failure in a row. */
const FIRST_RETRY_MS = 2000;
const MAX_RETRY_MS = 60_000;
/** A channel that has brought this many packets was no failure. */
const PROVEN_PACKETS = 300;
/** Silence is counted in packets sent since the last one came, because nothing is due while no match runs. */
const SILENT_PACKETS = 20;
const DEAD_PACKETS = 120;
/** A link counts as lossy for this long after it has lost a packet on the way up. */
const LOSSY_MS = 20_000;

/** None of these is called from within `OpenChannel`, or after `close`. */
export interface ChannelListener {
  onOffer(offer: ChannelOffer): void;
  onOpen(): void;
  onDatagram(bytes: Uint8Array): void;
  onClose(): void;
}

/** The client's end of one channel. No method throws. */
export interface ClientChannel {
  accept(answer: Required<ChannelAnswer>): void;
  send(bytes: Uint8Array): void;
  close(): void;
}

/** Returns undefined where there can never be a channel. */
export type OpenChannel = (listener: ChannelListener) => ClientChannel | undefined;

interface LinkParts {
  readonly openChannel: OpenChannel;
  readonly meter: NetMeter;
  readonly now: () => number;
  /** By WebSocket. */
  send(type: string, body: unknown): void;
  /** May throw a `MalformedError`. */
  onPacket(bytes: Uint8Array): void;
}

/** Keeps a datagram channel open beside one WebSocket: it asks for one, notices when it dies, and asks again later. */
export class DatagramLink {
  readonly #parts: LinkParts;
  #channel: ClientChannel | undefined;
  #ufrag: string | undefined;
  /** Present while the channel is open. */
  #sequencer: PacketSequencer | undefined;
  /** When to ask for a channel, or to give up on the one that is opening. */
  #dueMs = -Infinity;
  #retryMs = FIRST_RETRY_MS;
  #unanswered = 0;
  #lossyUntilMs = -Infinity;

  constructor(parts: LinkParts) {
    this.#parts = parts;
  }

  get isOpen(): boolean {
    return this.#sequencer !== undefined;
  }

  isLossy(nowMs: number): boolean {
    return nowMs < this.#lossyUntilMs;
  }

  pump(nowMs: number): void {
    if (this.isOpen ? this.#unanswered < DEAD_PACKETS : nowMs < this.#dueMs) return;
    if (this.#channel) return this.#fail();
    this.#channel = this.#parts.openChannel(this.#listener);
    this.#dueMs = this.#channel ? nowMs + OPENING_MS : Infinity;
  }

  receiveAnswer({ to, keys, endpoints }: ChannelAnswer): void {
    if (to !== this.#ufrag) return;
    if (keys) this.#channel?.accept({ to, keys, endpoints });
    else this.close();
  }

  send(packet: Uint8Array): void {
    if (!this.#sequencer) return;
    const { meter } = this.#parts;
    const datagram = this.#sequencer.wrap(packet);
    meter.sample.bytesOut += datagram.length;
    meter.sample.packets++;
    if (++this.#unanswered === SILENT_PACKETS) meter.stats.transport = "webSocket";
    this.#channel!.send(datagram);
  }

  /** For good. */
  close(): void {
    this.#channel?.close();
    this.#channel = this.#sequencer = this.#ufrag = undefined;
    this.#dueMs = Infinity;
    this.#parts.meter.stats.transport = "webSocket";
  }

  readonly #listener: ChannelListener = {
    onOffer: (offer) => {
      this.#ufrag = offer.keys.ufrag;
      this.#parts.send(CHANNEL, offer);
    },
    onOpen: () => {
      this.#sequencer ??= new PacketSequencer();
      this.#unanswered = 0;
      this.#parts.meter.stats.transport = "datagrams";
    },
    onDatagram: (bytes) => {
      try {
        if (this.#sequencer) this.#receive(bytes, this.#sequencer);
      } catch (error) {
        // The WebSocket brings the same news.
        if (!(error instanceof MalformedError)) throw error;
      }
    },
    onClose: () => this.#fail(),
  };

  #receive(datagram: Uint8Array, sequencer: PacketSequencer): void {
    const { meter, now } = this.#parts;
    const { received, lostIn, lostOut } = sequencer;
    meter.sample.bytesIn += datagram.length;
    const packet = sequencer.unwrap(datagram);
    if (!packet) return;
    meter.sample.packets += sequencer.received - received;
    meter.sample.lostPackets += sequencer.lostIn - lostIn + sequencer.lostOut - lostOut;
    meter.stats.transport = "datagrams";
    meter.stats.silenceMs = 0;
    this.#unanswered = 0;
    if (sequencer.lostOut > lostOut) this.#lossyUntilMs = now() + LOSSY_MS;
    if (sequencer.received >= PROVEN_PACKETS) this.#retryMs = FIRST_RETRY_MS;
    this.#parts.onPacket(packet);
  }

  #fail(): void {
    const trouble: NetTrouble = this.isOpen ? "channelLost" : "channelBlocked";
    this.close();
    this.#dueMs = this.#parts.now() + this.#retryMs;
    this.#retryMs = Math.min(2 * this.#retryMs, MAX_RETRY_MS);
    this.#parts.send(TROUBLE_REPORT, trouble);
  }
}
