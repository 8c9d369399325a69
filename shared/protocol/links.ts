/** The addresses of the page. The page follows them, and the server describes them to chat programs. */

const LINKED_PAGES = ["join", "watch", "replay"] as const;
/** Ids have a fixed length, so whatever follows one is not part of it. */
const [ROOM_ID, REPLAY_ID] = [/^[\da-f]{30}/, /^[\da-f]{24}/];

export interface LinkedRoute {
  readonly page: (typeof LINKED_PAGES)[number];
  readonly id: string;
  /** Where a replay begins. */
  readonly seconds?: number | undefined;
}

export type Route = LinkedRoute | { readonly page: "title" | "testbed" | "tv" | "admin" };

/** A `URLSearchParams`. */
type Query = Iterable<readonly [name: string, value: string]>;

/** A chat program may take a sentence's punctuation for the end of a link, write `&` as `&amp;`, or change the case. */
export function parameterIn(query: Query, wanted: string): string | undefined {
  for (const [name, value] of query) {
    if (/^(?:amp;)*([a-z]+)(?![-_]*[a-z\d])/.exec(name.toLowerCase())?.[1] === wanted) return value.trim();
  }
  return undefined;
}

export function routeIn(query: Query): Route {
  for (const page of ["testbed", "admin"] as const) if (parameterIn(query, page) !== undefined) return { page };
  for (const page of LINKED_PAGES) {
    const text = parameterIn(query, page);
    if (!text) continue;
    const id =
      (page === "replay" ? REPLAY_ID : ROOM_ID).exec(text.replace(/[\s\p{Cf}]/gu, "").toLowerCase())?.[0] ?? text;
    // A clean page has no controls to fight with.
    if (page === "join" && asksClean(query)) return { page: "watch", id };
    return page === "replay" ? { page, id, seconds: secondsIn(parameterIn(query, "t") ?? "") } : { page, id };
  }
  return { page: parameterIn(query, "tv") === undefined ? "title" : "tv" };
}

/** With no question mark. */
export function queryOf(route: Route): string {
  if (!("id" in route)) return route.page === "title" ? "" : route.page;
  return `${route.page}=${encodeURIComponent(route.id)}${route.seconds ? `&t=${route.seconds}` : ""}`;
}

export function asksClean(query: Query): boolean {
  return parameterIn(query, "clean") !== undefined;
}

/** Such as `83`, `83.5`, `1:23` or `1m23s`. */
function secondsIn(text: string): number | undefined {
  const [, minutes = "0", seconds] = /^(?:(\d{1,4})[:m])?(\d{1,6}(?:\.\d+)?)s?(?![a-z\d])/i.exec(text) ?? [];
  return seconds === undefined ? undefined : Number(minutes) * 60 + Number(seconds);
}
