/**
 * How a fighter and the server agree on a WebRTC data channel. They exchange keys and never SDP: each side writes the
 * other's description itself, so nothing that a client sends can become an address for the server to contact.
 */

/** The type of a `ChannelOffer` to the server, and of the `ChannelAnswer` to it. */
export const CHANNEL = "channel";

/** Both sides create the channel with this stream id, unordered and with no retransmission. */
export const CHANNEL_ID = 0;

/** One side's ICE credentials, and the SHA-256 fingerprint of its DTLS certificate. */
export interface ChannelKeys {
  readonly ufrag: string;
  readonly password: string;
  readonly fingerprint: string;
}

export interface Endpoint {
  /** A name, or an IP address with no brackets. */
  readonly host: string;
  readonly port: number;
}

export interface ChannelOffer {
  readonly keys: ChannelKeys;
  /** Where the client reached the WebSocket. The server only repeats it in its answer. */
  readonly reached: Endpoint;
}

export interface ChannelAnswer {
  /** The offer's `ufrag`. */
  readonly to: string;
  /** Absent if this server has no datagrams for this client. */
  readonly keys?: ChannelKeys;
  /** Where to send, best first. */
  readonly endpoints: readonly Endpoint[];
}

/** From a description that this side's own WebRTC made. */
export function keysIn(sdp: string): ChannelKeys {
  const value = (attribute: string): string => {
    const found = new RegExp(`^a=${attribute}(\\S+)`, "m").exec(sdp);
    if (!found) throw new Error(`The session description lacks ${attribute}`);
    return found[1]!;
  };
  return { ufrag: value("ice-ufrag:"), password: value("ice-pwd:"), fingerprint: value("fingerprint:sha-256 ") };
}

/** The other side's session description. The server's answer begins the DTLS handshake. */
export function describePeer(type: "offer" | "answer", keys: ChannelKeys, endpoints: readonly Endpoint[]): string {
  const lines = [
    "v=0",
    "o=- 0 0 IN IP4 0.0.0.0",
    "s=-",
    "t=0 0",
    "a=group:BUNDLE 0",
    "m=application 9 UDP/DTLS/SCTP webrtc-datachannel",
    "c=IN IP4 0.0.0.0",
    "a=mid:0",
    `a=ice-ufrag:${keys.ufrag}`,
    `a=ice-pwd:${keys.password}`,
    `a=fingerprint:sha-256 ${keys.fingerprint}`,
    `a=setup:${type === "offer" ? "actpass" : "active"}`,
    "a=sctp-port:5000",
    ...endpoints.map(
      ({ host, port }, rank) => `a=candidate:${rank} 1 udp ${2e9 - rank * 256} ${host} ${port} typ host`,
    ),
  ];
  return lines.map((line) => `${line}\r\n`).join("");
}
