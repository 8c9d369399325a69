/** The settings that name a place on the network. Each parser is an `Option`'s. */
import { isIP } from "node:net";
import ipaddr from "ipaddr.js";
import proxyAddr from "proxy-addr";
import { switchIn } from "./option.ts";

/** A longer one makes a QR code too fine to scan. */
const MAX_SITE_URL_LENGTH = 200;

/** With no port, that of the socket itself. */
export interface AnnouncedAddress {
  readonly host: string;
  readonly port: number | undefined;
}

const PRIVATE_RANGES = ["loopback", "linklocal", "uniquelocal"];
export const isPrivatePeer = proxyAddr.compile(PRIVATE_RANGES);

/** Whose `X-Forwarded-` headers count. `true` is loopback and private peers. */
export type TrustedProxies = boolean | typeof isPrivatePeer;

export function parseTrustedProxies(text: string): TrustedProxies {
  const isOn = switchIn(text);
  if (isOn !== undefined) return isOn;
  const ranges = text.split(/[\s,]+/).flatMap((entry) => {
    if (entry === "private") return PRIVATE_RANGES;
    const [, address = "", bits = "1"] = /^([^/]*)(?:\/(\d+))?$/.exec(entry) ?? [];
    if (isIP(address) && +bits > 0 && +bits <= (isIP(address) === 4 ? 32 : 128)) return entry;
    throw new Error(`must be true or false, or list proxies as in private,192.0.2.0/24, not ${JSON.stringify(entry)}`);
  });
  return proxyAddr.compile(ranges);
}

export function parseHost(text: string): string {
  const host = text.replace(/^\[(.*)\]$/, "$1");
  if (isIP(host) || /^[\w.-]+$/.test(host)) return host;
  throw new Error(`must be an address or a name alone, such as 127.0.0.1, not ${JSON.stringify(text)}`);
}

export function parseUdpPort(text: string): number | "off" {
  if (text.trim().toLowerCase() === "off") return "off";
  if (/^\d+$/.test(text.trim()) && Number(text) <= 65_535) return Number(text);
  throw new Error(`must be a whole number from 0 to 65535, or off, not ${JSON.stringify(text)}`);
}

export function parseAnnounced(text: string): AnnouncedAddress {
  const bareIpv6 = ipaddr.IPv6.isValid(text.trim()) ? `[${text.trim()}]` : undefined;
  const [, name, ipv6, digits] = /^(?:([\w.-]+)|\[([\da-f:.]+)\])(?::(\d+))?$/i.exec(bareIpv6 ?? text.trim()) ?? [];
  const host = ipv6 !== undefined && ipaddr.IPv6.isValid(ipv6) ? ipv6 : name;
  const port = digits === undefined ? undefined : Number(digits);
  const isNowhere = host === undefined || (ipaddr.isValid(host) && ipaddr.parse(host).range() === "unspecified");
  if (!isNowhere && port !== 0 && (port ?? 0) <= 65_535) return { host, port };
  throw new Error(`must look like play.example.org, 192.0.2.7:2568 or [2001:db8::7]:2568, not ${JSON.stringify(text)}`);
}

/** The message leaves the text out, since a URL may hold a password. */
export function urlWith(...schemes: string[]): (text: string) => string {
  return (text) => {
    // One for a Unix socket has a user but no host: postgres://USER@/DATABASE?host=FOLDER
    const withHost = text.replace(/^(postgres[^/]*\/\/[^/]*@)\//, "$1socket/");
    if (schemes.some((scheme) => text.startsWith(`${scheme}://`)) && URL.canParse(withHost)) return text;
    throw new Error(`must be a URL such as ${schemes[0]}://USER:PASSWORD@HOST:PORT, with odd characters %-encoded`);
  };
}

/** The SDK puts its own `ws://` or `wss://` before it, and a slash after. */
export function parseAddress(text: string): string {
  const address = text.replace(/^(https?|wss?):\/\//, "").replace(/\/+$/, "");
  const whole = address.replace(/^\//, "site/");
  if (/^[\w.:[\]-]+(\/[\w.~-]+)*$/.test(whole) && URL.canParse(`ws://${whole}`)) return address;
  throw new Error(`must look like /one, play.example.org/one or 192.0.2.7:2567, not ${JSON.stringify(text)}`);
}

/** Gives it with a final slash, as the base of every link. The messages leave the text out, since it may hold a password. */
export function parseSiteUrl(text: string): string {
  if (!/^https?:\/\/[^\s/]\S*$/i.test(text.trim()) || !URL.canParse(text)) {
    throw new Error("must be a URL such as https://play.example.org or http://192.0.2.7:2567/giraffes");
  }
  const { origin, pathname, username, password, search, hash } = new URL(text);
  if (username || password || search || hash) throw new Error("must have no user, password, ? or # in it");
  const site = `${origin}${pathname.replace(/\/*$/, "/")}`;
  if (site.length > MAX_SITE_URL_LENGTH) throw new Error(`must have at most ${MAX_SITE_URL_LENGTH} characters`);
  return site;
}

export function parseOrigins(text: string): readonly string[] {
  return text.split(",").map((entry) => {
    const site = entry.trim();
    if (site === "*") return site;
    if (/^https?:\/\//.test(site) && URL.canParse(site)) return new URL(site).origin;
    throw new Error(`must list origins such as https://example.org, not ${JSON.stringify(site)}`);
  });
}
