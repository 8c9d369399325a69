import type { IncomingMessage } from "node:http";
import type { Reservation } from "../../shared/protocol/api.ts";
import { isTrustedProxy } from "../access/address.ts";
import type { Config } from "../config/config.ts";

const HOST_AND_PATH = /^[\w.:[\]-]+(\/[\w.~%-]+)*$/;

/** Without `--site-url`, the address that was asked for. No cache may reuse the answer unasked, so a false Host harms only its sender. */
export function siteUrlOf({ headers, socket }: IncomingMessage, config: Config): string | undefined {
  if (config.siteUrl) return config.siteUrl;
  const isProxied = isTrustedProxy(socket.remoteAddress, config.trustProxy);
  // The outermost proxy's entry comes first.
  const forwarded = (name: string): string | undefined =>
    isProxied ? headers[`x-forwarded-${name}`]?.toString().split(",")[0] : undefined;
  const host = forwarded("host") ?? headers.host ?? "";
  // In a cluster, the last part of the path picks the process.
  const ownBase = config.redisUrl ? config.publicAddress?.replace(/\/[^/]*$/, "") : config.publicAddress;
  const base = ownBase?.startsWith(`${host}/`) ? ownBase : host + (forwarded("prefix") ?? "").replace(/\/$/, "");
  return HOST_AND_PATH.test(base) ? `${forwarded("proto") === "https" ? "https" : "http"}://${base}/` : undefined;
}

/** A public address that is only a path lies under the site. The SDK needs it whole. */
export function completeReservation(answer: object, request: IncomingMessage, config: Config): void {
  const reservation = ("reservation" in answer ? answer.reservation : answer) as Partial<Reservation>;
  if (!reservation.publicAddress?.startsWith("/")) return;
  const site = siteUrlOf(request, config)?.replace(/^https?:\/\/|\/$/g, "");
  Object.assign(reservation, { publicAddress: site && site + reservation.publicAddress });
}
