import type { IncomingMessage } from "node:http";
import ipaddr from "ipaddr.js";
import { isLocalHost } from "../../shared/protocol/local-network.ts";
import { isTrustedProxy } from "../access/address.ts";
import type { Log } from "../base/log.ts";
import type { TrustedProxies } from "../config/addresses.ts";
import { isContainerAddress, thisMachine } from "./own-address.ts";

const CONSEQUENCE = "All players then share one address, its limits and any ban on it";

/** Why this request's address is probably everyone's. */
export function sharedAddressCause(
  { headers, socket }: Pick<IncomingMessage, "headers"> & { socket: { remoteAddress?: string | undefined } },
  address: string,
  trustProxy: TrustedProxies,
  isContainer: boolean,
): string | undefined {
  if (trustProxy && headers["x-forwarded-for"] && !isTrustedProxy(socket.remoteAddress, trustProxy))
    return "Requests come through a proxy whose address --trust-proxy does not list";
  if (!ipaddr.isValid(address) || !isLocalHost(address)) return undefined;
  if (!trustProxy && headers["x-forwarded-for"]) return "Requests come through a proxy, and --trust-proxy is off";
  const host = URL.parse(`http://${headers.host}`)?.hostname.replace(/^\[|\]$/g, "") ?? "";
  const isFromLan = ipaddr.isValid(host) && ipaddr.process(host).range() !== "loopback" && !isContainerAddress(host);
  if (isLocalHost(host) && !(isContainer && isFromLan && isContainerAddress(address))) return undefined;
  return "Players from elsewhere arrive from a private address, as under rootless Docker or behind a proxy that sends no X-Forwarded-For";
}

/** Warns once. */
export function sharedAddressWatch(
  trustProxy: TrustedProxies,
  log: Log,
): (request: IncomingMessage, address: string) => void {
  const { isContainer } = thisMachine();
  let hasWarned = false;
  return (request, address) => {
    const cause = hasWarned ? undefined : sharedAddressCause(request, address, trustProxy, isContainer);
    if (cause) log.warn(`${cause}. ${CONSEQUENCE}; see "Proxies" in docs/hosting.md`);
    hasWarned ||= cause !== undefined;
  };
}
