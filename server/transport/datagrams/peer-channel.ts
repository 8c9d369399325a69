import type { DataChannel, PeerConnection } from "node-datachannel";
import { CHANNEL_ID, describePeer, keysIn, type ChannelKeys } from "../../../shared/protocol/channel.ts";

/** Longer than a client waits for its channel to open. */
const OPENING_MS = 15_000;

/** None is called after `close`. */
export interface PeerListener {
  onOpen(): void;
  onDatagram(bytes: Uint8Array | string): void;
  /** It did not open in time, or has failed, or the client has closed it. */
  onClose(): void;
}

/** The server's end of one WebRTC data channel. It holds native memory until it is closed. */
export class PeerChannel {
  readonly keys: ChannelKeys;
  readonly #peer: PeerConnection;
  readonly #channel: DataChannel;
  readonly #openTimeout: NodeJS.Timeout;
  #listener: PeerListener | undefined;
  #isOpen = false;

  /** Takes over a new `peer`. If the library refuses the keys, it closes that and throws. */
  constructor(peer: PeerConnection, clientKeys: ChannelKeys, listener: PeerListener) {
    const options = { negotiated: true, id: CHANNEL_ID, unordered: true, maxRetransmits: 0 };
    const channel = (this.#channel = peer.createDataChannel("match", options));
    this.#peer = peer;
    this.#listener = listener;
    this.#openTimeout = setTimeout(this.#fail, OPENING_MS);
    // The library frees an object only from these two callbacks, and only if they are set.
    peer.onStateChange((state) => (state === "failed" || state === "closed") && this.#fail());
    channel.onClosed(this.#fail);
    channel.onOpen(() => {
      clearTimeout(this.#openTimeout);
      this.#isOpen = this.#listener !== undefined;
      this.#listener?.onOpen();
    });
    channel.onMessage((message) => this.#listener?.onDatagram(message as Buffer | string));
    // The library would keep whatever a client sent on a further channel, unread and uncounted.
    peer.onDataChannel((further) => {
      further.onClosed(() => further);
      further.close();
      this.#fail();
    });
    try {
      // With no candidates, ICE can only answer where the client's own packets come from.
      peer.setRemoteDescription(describePeer("offer", clientKeys, []), "offer");
      peer.setLocalDescription("answer");
      this.keys = keysIn(peer.localDescription()!.sdp);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  get isOpen(): boolean {
    return this.#isOpen;
  }

  /** Returns whether it went. One that would have to wait is dropped: the next repeats it. */
  send(bytes: Uint8Array): boolean {
    try {
      if (!this.#isOpen || this.#channel.bufferedAmount() > 0) return false;
      this.#channel.sendMessageBinary(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
      return true;
    } catch {
      // It has closed on another thread, and the callback is on its way.
      return false;
    }
  }

  close(): void {
    if (!this.#listener) return;
    this.#listener = undefined;
    this.#isOpen = false;
    clearTimeout(this.#openTimeout);
    this.#channel.close();
    this.#peer.close();
  }

  readonly #fail = (): void => {
    const listener = this.#listener;
    this.close();
    listener?.onClose();
  };
}
