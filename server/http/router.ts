import type { RequestListener, ServerResponse } from "node:http";
import { pipeline, Readable } from "node:stream";
import { Router, type Request, type RequestHandler, type Response } from "express";
import { REFUSAL_STATUS, SECRET_HEADER, type RefusalAnswer } from "../../shared/protocol/api.ts";
import { addressOf } from "../access/address.ts";
import type { Log } from "../base/log.ts";
import type { Metrics } from "../base/metrics.ts";
import { Refusal } from "../base/refusal.ts";
import type { Config } from "../config/config.ts";
import { ADMIN_PREFIX, authoriser } from "./authorise.ts";
import { originCheck, securityHeaders } from "./headers.ts";
import { readJson } from "./requests.ts";
import type { Middleware, ApiRoute, Routes } from "./route.ts";
import { sharedAddressWatch } from "./shared-address.ts";
import { completeReservation } from "./site-url.ts";

const OWN_HEADER = SECRET_HEADER.toLowerCase();

/**
 * Answers every request: by a route, else by one of `files`, else with a refusal in JSON. It uses Express's router
 * alone: an app swaps the prototypes of each request and response, which triples the cost of a small answer.
 */
export function createRouter(
  routes: Routes,
  files: Middleware[],
  { config, log, metrics, sitePort }: { config: Config; log: Log; metrics: Metrics; sitePort: number | undefined },
): RequestListener {
  const headers = securityHeaders(config, sitePort);
  const authorise = authoriser(config);
  const noteAddress = sharedAddressWatch(config.trustProxy, log);

  function handlerOf(path: string, route: ApiRoute): RequestHandler<{ id?: string }> {
    return async (request, response) => {
      const address = addressOf(request, config.trustProxy);
      const secret = request.headers[OWN_HEADER]?.toString() ?? request.headers.authorization;
      const lockOut = authorise(path, secret, address);
      const isPost = request.method === "POST";
      if (isPost && !path.startsWith(ADMIN_PREFIX)) noteAddress(request, address);
      // Express has decoded it, and PostgreSQL fails on a text with a NUL in it.
      const id = encodeURIComponent(request.params.id ?? "");
      const query = Object.fromEntries(new URLSearchParams(/\?.*/s.exec(request.url)?.[0]));
      const body = isPost ? await readJson(request) : undefined;
      const answer = await route({ request, response, id, query, body, address, lockOut });
      completeReservation(answer, request, config);
      send(response, 200, answer);
    };
  }

  function refusalFor(error: unknown): Refusal {
    if (error instanceof Refusal) return error;
    // Express throws a URIError for a malformed escape in an id.
    if (!error || error instanceof URIError) return new Refusal("notFound", "There is nothing at this address.");
    log.error({ err: error }, "request failed");
    return new Refusal("internal", "The server has hit a fault.");
  }

  function refuse(response: ServerResponse, { code, message, retryAfterSeconds }: Refusal): void {
    metrics.refusals.inc({ cause: code });
    if (response.headersSent) return void response.destroy();
    if (retryAfterSeconds) response.setHeader("Retry-After", retryAfterSeconds);
    // A 401 makes a browser forget its login to a proxy.
    const status = REFUSAL_STATUS[code] === 401 && OWN_HEADER in response.req.headers ? 403 : REFUSAL_STATUS[code];
    if (status === 401) response.setHeader("WWW-Authenticate", "Bearer");
    send(response, status, { error: message, code } satisfies RefusalAnswer);
  }

  const router = Router({ caseSensitive: true });
  for (const path of new Set(Object.keys(routes).map((key) => key.split(" ")[1]!))) {
    const { [`GET ${path}`]: get, [`POST ${path}`]: post } = routes as Partial<Record<string, ApiRoute>>;
    const route = router.route(path).all(originCheck(config));
    if (get) route.get(handlerOf(path, get));
    if (post) route.post(handlerOf(path, post));
    route.all(otherMethods([get && "GET", post && "POST"].filter(Boolean).join(", ")));
  }
  router.use("/api", originCheck(config));
  if (config.adminToken === undefined) router.use(ADMIN_PREFIX, noAdminApi);
  router.use(files);

  return (request, response) => {
    response.setHeaders(headers);
    router(request as Request, response as Response, (error?: unknown) => refuse(response, refusalFor(error)));
  };
}

function send(response: ServerResponse, status: number, answer: object): void {
  if (answer instanceof Readable) return void pipeline(answer, response, () => {});
  const content = answer instanceof Uint8Array ? answer : JSON.stringify(answer);
  if (content !== answer) response.setHeader("Content-Type", "application/json; charset=utf-8");
  response.writeHead(status, { "Content-Length": Buffer.byteLength(content) }).end(content);
}

function otherMethods(allowed: string): Middleware {
  return (request, response) => {
    response.setHeader("Allow", allowed);
    if (request.method !== "OPTIONS") throw new Refusal("methodNotAllowed", `This route takes ${allowed}.`);
    response.writeHead(204).end();
  };
}

function noAdminApi(): never {
  throw new Refusal("notFound", "This server has no admin API. Start it with --admin-token.");
}
