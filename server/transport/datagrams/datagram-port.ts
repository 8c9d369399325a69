import { createSocket } from "node:dgram";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { isIPv6, type AddressInfo } from "node:net";
import type * as WebRtc from "node-datachannel";
import type { ChannelKeys, Endpoint } from "../../../shared/protocol/channel.ts";
import { SpacedWork } from "../../base/spaced-work.ts";
import type { Config } from "../../config/config.ts";
import { MAX_MESSAGE_BYTES } from "../message-limits.ts";
import type { Log } from "../../base/log.ts";
import { defaultUdpPort, endpointsFor, isLoopback } from "./endpoints.ts";
import type { AnnouncedAddress } from "../../config/addresses.ts";
import { PeerChannel, type PeerListener } from "./peer-channel.ts";

/** A home server's name may move to another address. */
const LOOKUP_INTERVAL_MS = 300_000;

const SCTP_SETTINGS: WebRtc.SctpSettings = {
  // Longer than the gap between two feeds, so that acknowledgements ride on them and need no packets of their own.
  delayedSackTime: 200,
  // Each is 1 MB by default, which a client that stopped reading could fill.
  sendBufferSize: 32 * 1024,
  recvBufferSize: 32 * 1024,
};

type DatagramConfig = Pick<Config, "udpPort" | "udpHost" | "udpAddress" | "trustProxy">;

interface Listening {
  readonly library: typeof WebRtc;
  readonly bound: Endpoint;
  /** Holds the socket while there is no channel. */
  readonly holder: WebRtc.IceUdpMuxListener;
}

/** The one UDP port that all the channels of a process share. While it is not open, clients are offered nothing. */
export class DatagramPort {
  /** Accepting an offer takes milliseconds, so the offers of all rooms take turns. */
  readonly offers = new SpacedWork();
  readonly #config: DatagramConfig;
  readonly #log: Log;
  #listening: Listening | undefined;
  #fault: string | undefined;
  #announced: readonly Endpoint[] | undefined;
  #lookups: NodeJS.Timeout | undefined;

  constructor(config: DatagramConfig, log: Log) {
    this.#config = config;
    this.#log = log;
  }

  /** The port, or why there is none: undefined if the host wants none. */
  get status(): { readonly port: number } | { readonly fault: string | undefined } {
    return this.#listening ? this.#listening.bound : { fault: this.#fault };
  }

  /** Throws one clear line if the host asked for a socket that cannot be had. The default one is only warned of. */
  async open(tcp: AddressInfo): Promise<void> {
    const { udpPort, udpHost, udpAddress } = this.#config;
    if (udpPort === "off") return;
    let library: typeof WebRtc;
    try {
      library = await import("node-datachannel");
    } catch (error) {
      const cause = (error as Error).message.split("\n")[0];
      if ((udpPort ?? udpHost ?? udpAddress) !== undefined)
        throw new Error(`The --udp flags cannot take effect: node-datachannel did not load: ${cause}`, {
          cause: error,
        });
      this.#fault = "The optional package node-datachannel did not load. Install it again";
      return this.#log.warn({ cause }, "datagrams are off: the optional package node-datachannel did not load");
    }
    try {
      // First, since it is slow, and another program could take a claimed port meanwhile.
      prepare(library);
      const bound = await claim(udpHost ?? tcp.address, udpPort ?? defaultUdpPort(tcp.port));
      this.#listening = { library, bound, holder: new library.IceUdpMuxListener(bound.port, bindAddressOf(bound)) };
    } catch (error) {
      if ((udpPort ?? udpHost ?? udpAddress) !== undefined) throw error;
      this.#fault = (error as Error).message;
      return this.#log.warn({ cause: this.#fault }, "datagrams are off");
    }
    const { bound } = this.#listening;
    if (udpAddress) {
      await this.#lookUp(udpAddress, bound.port);
      this.#lookups = setInterval(() => void this.#lookUp(udpAddress, bound.port), LOOKUP_INTERVAL_MS).unref();
    }
    this.#log.info({ udpPort: bound.port }, `Fighters' datagrams come to UDP port ${bound.port}`);
    if (isLoopback(bound.host) && this.#announced?.some(({ host }) => !isLoopback(host))) {
      this.#log.warn("--udp-address is set, but datagrams are taken on loopback only; see --udp-host");
    }
  }

  /** Empty if a client that reached the WebSocket there can have no datagrams. */
  endpointsFor(reached: Endpoint): readonly Endpoint[] {
    if (!this.#listening) return [];
    const { udpPort, udpHost, trustProxy } = this.#config;
    const followsPage = udpPort === undefined && udpHost === undefined && !trustProxy;
    return endpointsFor(reached, { bound: this.#listening.bound, announced: this.#announced, followsPage });
  }

  /** Only while there are endpoints. */
  accept(clientKeys: ChannelKeys, listener: PeerListener): PeerChannel {
    const { library, bound } = this.#listening!;
    const peer = new library.PeerConnection("fighter", {
      iceServers: [],
      disableAutoNegotiation: true,
      enableIceUdpMux: true,
      bindAddress: bindAddressOf(bound),
      portRangeBegin: bound.port,
      portRangeEnd: bound.port,
      // The library cuts a longer message down to this, which still shows that it was too long.
      maxMessageSize: MAX_MESSAGE_BYTES + 1,
    });
    return new PeerChannel(peer, clientKeys, listener);
  }

  /** No more channels are offered. The library keeps the socket itself until the process ends. */
  close(): void {
    clearInterval(this.#lookups);
    this.#listening?.holder.stop();
    this.#listening = undefined;
  }

  /** Firefox takes only IP addresses. Until the name resolves, clients get the name itself. */
  async #lookUp({ host, port }: AnnouncedAddress, boundPort: number): Promise<void> {
    try {
      const found = await lookup(host, { all: true });
      this.#announced = found.slice(0, 4).map(({ address }) => ({ host: address, port: port ?? boundPort }));
    } catch {
      this.#announced ??= [{ host, port: port ?? boundPort }];
      this.#log.warn("the name in --udp-address does not resolve");
    }
  }
}

/** Binds for a moment with Node's own socket, which picks a port for 0, resolves a name, and says why it fails. */
async function claim(host: string, port: number): Promise<Endpoint> {
  const socket = createSocket(isIPv6(host) ? "udp6" : "udp4");
  try {
    await once(socket.bind(port, host), "listening");
    return { host: socket.address().address, port: socket.address().port };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause =
      code === "EADDRINUSE"
        ? "it is already in use; choose another with --udp-port"
        : code === "EACCES"
          ? "this user may not open it; choose one above 1023 with --udp-port"
          : ["EADDRNOTAVAIL", "ENOTFOUND", "EAI_AGAIN"].includes(code ?? "")
            ? `${host} is not an address of this machine; check --udp-host`
            : message;
    throw new Error(`Cannot listen on UDP port ${port}: ${cause}`, { cause: error });
  } finally {
    await once(socket.close(), "close");
  }
}

function prepare(library: typeof WebRtc): void {
  library.setSctpSettings(SCTP_SETTINGS);
  // Until a first peer has set it up, the library's ICE prints each stray packet into the log. This one has no socket.
  const first = new library.PeerConnection("first", { iceServers: [], disableAutoGathering: true });
  first.onStateChange(() => first);
  const channel = first.createDataChannel("first");
  channel.onClosed(() => channel);
  first.close();
}

/** With none, the library listens on both IPv4 and IPv6. */
function bindAddressOf({ host }: Endpoint): string | undefined {
  return host === "::" ? undefined : host;
}
