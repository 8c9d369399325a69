import ipaddr from "ipaddr.js";

/** Tailscale and other VPNs use the last. */
const INNER_RANGES = ["unspecified", "loopback", "private", "uniqueLocal", "linkLocal", "carrierGradeNat"];
/** Names that only a local network resolves. */
const LOCAL_NAME = /^[^.]*$|\.(local|localhost|lan|home|internal|home\.arpa)$/i;

/** Whether a name or an address is one that the internet does not reach. */
export function isLocalHost(host: string): boolean {
  const bare = host.replace(/^\[|\]$/g, "");
  return ipaddr.isValid(bare) ? INNER_RANGES.includes(ipaddr.process(bare).range()) : LOCAL_NAME.test(bare);
}
