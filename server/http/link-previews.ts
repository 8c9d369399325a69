import { readFile } from "node:fs/promises";
import { join } from "node:path";
import escapeHtml from "escape-html";
import { queryOf, routeIn, type Route } from "../../shared/protocol/links.ts";
import type { Moderation } from "../access/moderation.ts";
import { within } from "../base/timeout.ts";
import type { Config } from "../config/config.ts";
import type { Rooms } from "../matchmaking/rooms.ts";
import type { Store } from "../store/store.ts";
import { invitationWords, liveWords, plainWords, replayWords, type PreviewWords } from "./preview-words.ts";
import type { Middleware } from "./route.ts";
import { siteUrlOf } from "./site-url.ts";
import { answerIfUnchanged, entityTagOf, isRead } from "./static-files.ts";

/** Players load the same page, and should not wait for a slow store. */
const LOOK_UP_MS = 400;
const PICTURE = { path: "preview.jpg", width: 1200, height: 630, alt: "Two giraffes face each other at sunset" };
/** What a sentence leaves after the site's bare address: marks, with quotes and the like %-encoded. */
const PUNCTUATION_ALONE = /^\/\.*(?:(?:[,;:!)\]'*]|%22|%3E|%C2%BB|%E[23]%80%[\dA-F]{2})\.*)+$/;

/** Serves the page of a link with Open Graph tags, since chat programs run no script. It joins and wakes nothing. */
export function linkPreviews(
  folder: string,
  { config, store, moderation }: { config: Config; store: Store; moderation: Moderation },
  rooms: Pick<Rooms, "describe">,
): Middleware {
  async function lookUp(route: Route): Promise<PreviewWords | undefined> {
    if (!("id" in route) || config.password !== undefined) return undefined;
    if (route.page === "join") return invitationWords(await rooms.describe(route.id));
    if (route.page === "watch") return liveWords(await rooms.describe(route.id));
    const replay = await store.describeReplay(route.id);
    return (
      replay && replayWords({ ...replay, seats: replay.seats.map((seat) => moderation.shown(seat)) }, route.seconds)
    );
  }

  return async (request, response, next) => {
    if (isRead(request) && PUNCTUATION_ALONE.test(request.url!))
      return void response.writeHead(302, { Location: "./" }).end();
    const route = routeIn(new URLSearchParams(/^\/(?:index\.html)?\?(.*)$/s.exec(request.url!)?.[1]));
    if (!isRead(request) || !("id" in route || route.page === "tv")) return next();
    const [page, words] = await Promise.all([
      readFile(join(folder, "index.html"), "utf8").catch(() => undefined),
      within(LOOK_UP_MS, lookUp(route)).catch(() => undefined),
    ]);
    if (page === undefined) return next();
    const tags = tagsOf(words ?? plainWords(route.page), route, siteUrlOf(request, config));
    // A function, because `$` in a replacement text would mean something.
    const html = page.replace("</head>", (end) => `${tags}\n${end}`);
    response.setHeader("Cache-Control", "no-cache");
    if (answerIfUnchanged(request, response, entityTagOf(html))) return;
    response.setHeader("Content-Type", "text/html; charset=utf-8");
    response.setHeader("Content-Length", Buffer.byteLength(html)).end(html);
  };
}

function tagsOf({ title, description }: PreviewWords, route: Route, site: string | undefined): string {
  const properties = {
    type: "website",
    site_name: "Necking",
    title,
    description,
    ...(site && {
      url: `${site}?${queryOf(route)}`,
      image: `${site}${PICTURE.path}`,
      "image:width": String(PICTURE.width),
      "image:height": String(PICTURE.height),
      "image:alt": PICTURE.alt,
    }),
  };
  return [
    ...Object.entries(properties).map(([name, text]) => `<meta property="og:${name}" content="${escapeHtml(text)}" />`),
    '<meta name="twitter:card" content="summary_large_image" />',
    // A private match's link should not end up in a search engine.
    ...("id" in route ? ['<meta name="robots" content="noindex" />'] : []),
  ].join("\n");
}
