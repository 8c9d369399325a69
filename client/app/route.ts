const LINKED_PAGES = ["join", "watch", "replay"] as const;

export interface LinkedRoute {
  readonly page: (typeof LINKED_PAGES)[number];
  readonly id: string;
}

export type Route = LinkedRoute | { readonly page: "title" | "testbed" };

export function routeOf(address: string): Route {
  const query = new URL(address).searchParams;
  if (query.has("testbed")) return { page: "testbed" };
  for (const page of LINKED_PAGES) {
    const id = query.get(page)?.trim();
    if (id) return { page, id };
  }
  return { page: "title" };
}

export function asksLowQuality(address: string): boolean {
  return new URL(address).searchParams.get("quality") === "low";
}

/** A link for someone else: the page's own path, whatever prefix it is served under, with nothing but the route. */
export function linkTo(route: Route, address: string): string {
  const url = new URL(address);
  url.hash = "";
  url.search = "id" in route ? new URLSearchParams({ [route.page]: route.id }).toString() : "";
  return url.href;
}

/** What the address bar shows, so that a reload comes back to `route` at the same quality. */
export function addressOf(route: Route, address: string): string {
  const url = new URL(linkTo(route, address));
  if (asksLowQuality(address)) url.searchParams.set("quality", "low");
  return url.href;
}
