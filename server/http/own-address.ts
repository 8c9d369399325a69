import { existsSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { networkInterfaces, type NetworkInterfaceInfo } from "node:os";
import ipaddr from "ipaddr.js";
import type { ServerInfo, SiteInfo } from "../../shared/protocol/api.ts";
import type { Config } from "../config/config.ts";
import { urlAt } from "./listen.ts";

/** Bridges to containers and virtual machines, which nobody else on the network can reach. */
const INNER_INTERFACE =
  /^(docker|br-|veth(?!ernet)|vethernet \((wsl|default)|virbr|vmnet|vmware|vbox|virtualbox|lx[cd]br|cni|podman|bridge\d{3})/i;
const TUNNEL_INTERFACE = /^(u?tun|tap|wg|ppp|tailscale|zt|zerotier)/i;
/** Where Docker and Podman number their containers, unless those share the host's network. */
const CONTAINER_NETWORKS = ["172.16.0.0/12", "10.88.0.0/15", "10.0.2.0/24", "192.168.65.0/24"].map((range) =>
  ipaddr.IPv4.parseCIDR(range),
);

export interface Machine {
  readonly interfaces: NodeJS.Dict<readonly Pick<NetworkInterfaceInfo, "address">[]>;
  readonly isContainer: boolean;
}

type SiteConfig = Pick<Config, "siteUrl" | "host" | "trustProxy" | "publicAddress">;
type SiteRequest = Pick<IncomingMessage, "headers"> & {
  readonly socket: Pick<IncomingMessage["socket"], "remoteAddress" | "localPort">;
};

/** Asked each time, because a laptop changes networks. */
export function thisMachine(): Machine {
  const isContainer = existsSync("/.dockerenv") || existsSync("/run/.containerenv");
  try {
    return { interfaces: networkInterfaces(), isContainer };
  } catch {
    // Android and some sandboxes refuse to list them.
    return { interfaces: {}, isContainer };
  }
}

/** The address to give to other people. Undefined where only the host can know it: behind a proxy, in a container. */
export function siteOf(config: SiteConfig, port: number, machine: Machine): SiteInfo | undefined {
  if (config.siteUrl) return { reach: "site", url: config.siteUrl };
  if (config.trustProxy || config.publicAddress) return undefined;
  const { host = "::" } = config;
  const listensOnAll = rangeOf(host) === "unspecified";
  if (!listensOnAll && isLoopback(host)) return { reach: "machine" };
  const address = listensOnAll ? networkAddress(machine, host.includes(":")) : host;
  if (address === undefined) return machine.isContainer ? undefined : { reach: "machine" };
  return { reach: rangeOf(address) === "unicast" ? "internet" : "network", url: `${urlAt(address, port)}/` };
}

/** Whether the site is the machine's network address, which is nobody's business but its user's. */
export function hasOwnSite({ siteUrl, trustProxy, publicAddress, host = "::" }: SiteConfig): boolean {
  return !siteUrl && !trustProxy && !publicAddress && rangeOf(host) === "unspecified";
}

/** Anyone behind a proxy can forge these headers, so the answer never holds an address of this machine. */
export function siteFor(
  { headers: { host, referer = "" }, socket }: SiteRequest,
  config: SiteConfig,
  sitePort: number | undefined,
): Pick<ServerInfo, "site" | "sitePort"> {
  if (config.siteUrl) return { site: { reach: "site", url: config.siteUrl } };
  const page = URL.parse(referer);
  if (!page || page.host !== host || !isLoopback(page.hostname) || !isLoopback(socket.remoteAddress ?? "")) return {};
  if (Number(page.port || 80) !== socket.localPort || config.trustProxy || config.publicAddress) return {};
  return sitePort ? { sitePort } : { site: { reach: "machine" } };
}

/** IPv4 before IPv6, since it is shorter to type, and a real network before a tunnel. */
function networkAddress({ interfaces, isContainer }: Machine, takesIpv6: boolean): string | undefined {
  const candidates = Object.entries(interfaces)
    .filter(([name]) => !INNER_INTERFACE.test(name))
    .flatMap(([name, addresses = []]) =>
      addresses.map(({ address }) => ({
        address,
        isIpv6: address.includes(":"),
        isTunnel: TUNNEL_INTERFACE.test(name),
      })),
    )
    .filter(({ address, isIpv6 }) => (takesIpv6 || !isIpv6) && !["loopback", "linkLocal"].includes(rangeOf(address)!));
  const best = candidates.toSorted((a, b) => +a.isTunnel - +b.isTunnel || +a.isIpv6 - +b.isIpv6)[0];
  if (!best || best.isIpv6 || !isContainer) return best?.address;
  return isContainerAddress(best.address) ? undefined : best.address;
}

export function isContainerAddress(address: string): boolean {
  return ipaddr.IPv4.isValid(address) && CONTAINER_NETWORKS.some((range) => ipaddr.IPv4.parse(address).match(range));
}

export function isLoopback(host: string): boolean {
  return /(^|\.)localhost$/i.test(host) || ["loopback", "unspecified"].includes(rangeOf(host) ?? "");
}

/** Undefined for a name. */
function rangeOf(host: string): string | undefined {
  return ipaddr.isValid(bare(host)) ? ipaddr.parse(bare(host)).range() : undefined;
}

/** Without an IPv6 address's brackets, and without the prefix that it gives to an IPv4 one. */
function bare(host: string): string {
  return host.replace(/^\[|\]$|^::ffff:(?=\d+\.)/g, "");
}
