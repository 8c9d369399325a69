import type { SiteInfo } from "../../../shared/protocol/api.ts";
import { asksClean, parameterIn, queryOf, routeIn, type Route } from "../../../shared/protocol/links.ts";

const LOOPBACK_HOST = /(^|\.)localhost$|^127(\.\d+){3}$|^0\.0\.0\.0$|^\[::1?\]$/;

export function routeOf(address: string): Route {
  return routeIn(new URL(address).searchParams);
}

export function asksLowQuality(address: string): boolean {
  return /^low\b/i.test(parameterIn(new URL(address).searchParams, "quality") ?? "");
}

/** The page's own path, whatever prefix it is served under, with nothing but the route. */
export function linkTo(route: Route, address: string): string {
  const url = new URL(address);
  url.hash = "";
  url.search = queryOf(route);
  return url.href;
}

/** Who can open a link. `localName` is a link to `localhost` whose server named no better address. */
export type LinkReach = SiteInfo["reach"] | "localName";

/** A link for someone else. */
export function sharedLink(route: Route, address: string, site?: SiteInfo): { link: string; reach: LinkReach } {
  const link = linkTo(route, site?.url ?? address);
  return { link, reach: site?.reach ?? (LOOPBACK_HOST.test(new URL(link).hostname) ? "localName" : "site") };
}

/** What the address bar shows, so that a reload comes back to `route` at the same quality, and clean if it was. */
export function addressOf(route: Route, address: string): string {
  const url = new URL(linkTo(route, address));
  const isClean = asksClean(new URL(address).searchParams) && route.page !== "title" && route.page !== "join";
  url.search = [queryOf(route), isClean && "clean", asksLowQuality(address) && "quality=low"].filter(Boolean).join("&");
  return url.href;
}
