import type { IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import ipaddr from "ipaddr.js";
import proxyAddr from "proxy-addr";
import { isPrivatePeer, type TrustedProxies } from "../config/addresses.ts";

/** Some proxies add the client's port, and Node adds the interface to a link-local address. */
const PORT_OR_ZONE = /(?<=^[\d.]+):\d+$|^\[|\](:\d+)?$|%.*/g;

/** Whom a request counts against. Only the nearest hop can be our proxy: a client can forge all before it. */
export function addressOf(request: IncomingMessage, trustProxy: TrustedProxies): string {
  const named = proxyAddr(request, (peer, hop) => hop === 0 && isTrustedProxy(peer, trustProxy));
  return networkOf(named) ?? peerOf(request.socket);
}

export function isTrustedProxy(peer: string | undefined, trusted: TrustedProxies): boolean {
  return Boolean(trusted && peer && (trusted === true ? isPrivatePeer : trusted)(peer, 0));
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
