import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { join } from "node:path";
import type { Readable } from "node:stream";
import sirv from "sirv";
import { BUILD_ID } from "../base/build-ids.ts";
import type { Middleware } from "./route.ts";

/** The files beside the page, which keep their names from build to build. */
const TOP_FILE = /^\/(\w[\w.-]*)?(?:\?|$)/;

export function entityTagOf(content: Uint8Array | string): string {
  return `W/"${createHash("sha256").update(content).digest("base64url").slice(0, 16)}-${BUILD_ID}"`;
}

export function isRead({ method }: IncomingMessage): boolean {
  return method === "GET" || method === "HEAD";
}

/** Sets the tag, and answers 304 if the browser has that version. */
export function answerIfUnchanged(request: IncomingMessage, response: ServerResponse, tag: string): boolean {
  response.setHeader("ETag", tag);
  if (request.headers["if-none-match"] === tag) response.writeHead(304).end();
  return response.headersSent;
}

/** Serves the built page, with the `.br` or `.gz` twin of a file where the browser takes it. */
export function staticFiles(folder: string): Middleware {
  const serve = sirv(folder, {
    // Looks at the disk for each request, so that a rebuild under a running server does no harm.
    dev: true,
    brotli: true,
    gzip: true,
    // Images and packages give every file one fixed time, so neither that nor sirv's tag, size and time, shows a change.
    setHeaders: (response) => response.setHeader("Last-Modified", []),
  });

  async function tagOf(url: string): Promise<string | undefined> {
    const name = TOP_FILE.exec(url);
    const bytes = name && (await readFile(join(folder, name[1] ?? "index.html")).catch(() => undefined));
    return bytes ? entityTagOf(bytes) : undefined;
  }

  return async (request, response, next) => {
    if (!isRead(request)) return next();
    // An asset's name is its hash.
    const isHashed = request.url!.startsWith("/assets/");
    const tag = isHashed ? 'W/"asset"' : await tagOf(request.url!);
    response.setHeader("Cache-Control", isHashed ? "public, max-age=31536000, immutable" : "no-cache");
    if (tag && answerIfUnchanged(request, response, tag)) return;
    // Nothing here is fetched in parts, and sirv throws on a range that runs backwards.
    delete request.headers.range;
    // It binds only a document or a worker, and a first visit fetches a dozen other scripts.
    if (isHashed && /^(?!.*worker).*\.js$/.test(request.url!)) response.removeHeader("Content-Security-Policy");
    // sirv pipes without watching either end: an aborted download would keep its file open.
    response.once("pipe", (file: Readable) => {
      file.on("error", () => response.destroy());
      if (response.closed) file.destroy();
      response.once("close", () => file.destroy());
    });
    serve(request, response, () => {
      response.setHeader("Cache-Control", "no-store").removeHeader("ETag");
      next();
    });
  };
}
