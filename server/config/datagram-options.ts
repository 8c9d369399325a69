import ipaddr from "ipaddr.js";
import { nonEmpty, optional, type Option } from "./option.ts";

/** With no port, that of the socket itself. */
export interface AnnouncedAddress {
  readonly host: string;
  readonly port: number | undefined;
}

export const DATAGRAM_OPTIONS: {
  udpPort: Option<number | "off" | undefined>;
  udpHost: Option<string | undefined>;
  udpAddress: Option<AnnouncedAddress | undefined>;
} = {
  udpPort: optional("N", "Port for datagrams, or off (the number of --port)", parsePort),
  udpHost: optional("ADDRESS", "Address to listen on for datagrams (--host)", nonEmpty),
  udpAddress: optional("ADDRESS", "HOST[:PORT] to which players send datagrams (the page's)", parseAnnounced),
};

function parsePort(text: string): number | "off" {
  if (text.trim().toLowerCase() === "off") return "off";
  if (/^\d+$/.test(text.trim()) && Number(text) <= 65_535) return Number(text);
  throw new Error(`must be a whole number from 0 to 65535, or off, not ${JSON.stringify(text)}`);
}

function parseAnnounced(text: string): AnnouncedAddress {
  const bareIpv6 = ipaddr.IPv6.isValid(text.trim()) ? `[${text.trim()}]` : undefined;
  const [, name, ipv6, digits] = /^(?:([\w.-]+)|\[([\da-f:.]+)\])(?::(\d+))?$/i.exec(bareIpv6 ?? text.trim()) ?? [];
  const host = ipv6 !== undefined && ipaddr.IPv6.isValid(ipv6) ? ipv6 : name;
  const port = digits === undefined ? undefined : Number(digits);
  const isNowhere = host === undefined || (ipaddr.isValid(host) && ipaddr.parse(host).range() === "unspecified");
  if (!isNowhere && port !== 0 && (port ?? 0) <= 65_535) return { host, port };
  throw new Error(`must look like play.example.org, 192.0.2.7:2568 or [2001:db8::7]:2568, not ${JSON.stringify(text)}`);
}
