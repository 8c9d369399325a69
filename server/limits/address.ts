import type { IncomingMessage } from "node:http";
import { isIP, type Socket } from "node:net";

/** Whom a request counts against. */
export function addressOf(request: IncomingMessage, trustProxy: boolean): string {
  // Only the last entry was written by our proxy; a client can put anything before it.
  const forwarded = trustProxy ? String(request.headers["x-forwarded-for"]).split(",").at(-1)! : "";
  return networkOf(withoutPort(forwarded.trim())) ?? peerOf(request.socket);
}

export function peerOf(socket: Socket): string {
  return networkOf(socket.remoteAddress ?? "") ?? "unknown";
}

function withoutPort(address: string): string {
  return address.replace(/^([\d.]+):\d+$/, "$1").replace(/^\[(.+)\](:\d+)?$/, "$1");
}

/** An IPv6 subscriber holds a whole /64, so that is what counts as one address. */
function networkOf(address: string): string | undefined {
  const plain = address.replace(/^::ffff:(?=[\d.]+$)/i, "");
  if (isIP(plain) !== 6) return isIP(plain) === 4 ? plain : undefined;
  const [head = [], tail = []] = plain.split("::").map((half) => half.split(":").filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill("0"), ...tail];
  const prefix = groups.slice(0, 4).map((group) => Number.parseInt(group, 16).toString(16));
  return `${prefix.join(":")}::/64`;
}
