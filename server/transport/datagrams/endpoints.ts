import ipaddr from "ipaddr.js";
import type { Endpoint } from "../../../shared/protocol/channel.ts";

export interface Reachability {
  /** The socket's own address and port. */
  readonly bound: Endpoint;
  /** What `--udp-address` stands for. */
  readonly announced: readonly Endpoint[] | undefined;
  /** The host has named no UDP port and no proxy, so whatever maps the TCP port may map the UDP port alike. */
  readonly followsPage: boolean;
}

/**
 * Where a client that reached the WebSocket at `reached` should send datagrams. Unless the host announces an address,
 * the client is told no host but the one that it named, so a server behind a proxy does not give its own away.
 */
export function endpointsFor(reached: Endpoint, { bound, announced, followsPage }: Reachability): readonly Endpoint[] {
  if (announced) return announced;
  const ownLoopback = bound.host === "::1" ? "::1" : "127.0.0.1";
  const host = /(^|\.)localhost$/i.test(reached.host) ? ownLoopback : reached.host;
  if (isLoopback(bound.host) && !isLoopback(host)) return [];
  const ports = new Set(followsPage ? [reached.port, bound.port] : [bound.port]);
  return Array.from(ports, (port) => ({ host, port }));
}

export function isLoopback(host: string): boolean {
  return ipaddr.isValid(host) && ipaddr.process(host).range() === "loopback";
}

/** Chromium sends nothing to a port under 1024 on a private network, so a page on 80 gets the game's usual port. */
export function defaultUdpPort(tcpPort: number): number {
  return tcpPort < 1024 ? 2567 : tcpPort;
}
