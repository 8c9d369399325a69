import type { IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import ipaddr from "ipaddr.js";
import proxyAddr from "proxy-addr";

/** Some proxies add the client's port, and Node adds the interface to a link-local address. */
const PORT_OR_ZONE = /(?<=^[\d.]+):\d+$|^\[|\](:\d+)?$|%.*/g;

/** Whom a request counts against. Only the nearest hop can be our proxy: a client can forge all before it. */
export function addressOf(request: IncomingMessage, trustProxy: boolean): string {
  return networkOf(proxyAddr(request, (_address, hop) => trustProxy && hop === 0)) ?? peerOf(request.socket);
}

export function peerOf(socket: Socket): string {
  return networkOf(socket.remoteAddress) ?? "unknown";
}

/** An IPv6 subscriber holds a whole /64, so that is what counts as one address. */
export function networkOf(text = ""): string | undefined {
  const bare = text.replace(PORT_OR_ZONE, "");
  if (!ipaddr.isValid(bare)) return undefined;
  const address = ipaddr.process(bare);
  return (address.kind() === "ipv4" ? address : ipaddr.IPv6.networkAddressFromCIDR(`${bare}/64`)).toString();
}
