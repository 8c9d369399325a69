import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { REFUSAL_STATUS, type RefusalAnswer } from "../../shared/protocol/api.ts";
import type { Log } from "../base/log.ts";
import { Metrics } from "../base/metrics.ts";
import { Refusal } from "../base/refusal.ts";
import { addressOf } from "../access/address.ts";
import type { Config } from "../config/config.ts";
import { sharedAddressWatch } from "./shared-address.ts";
import { readJson } from "./body.ts";
import { checkOrigin, securityHeaders } from "./headers.ts";
import { adminTokenCheck, passwordCheck } from "../access/password.ts";
import type { StaticFiles } from "./static-files.ts";

export interface ApiCall {
  /** The part of the path that matched `ID`. */
  readonly id: string;
  readonly query: Readonly<Record<string, string>>;
  readonly body: unknown;
  readonly address: string;
  readonly request: IncomingMessage;
  /** On RETURN_PATH: the address has guessed too many passwords. The route throws this unless a seat's token is good. */
  readonly lockOut?: Refusal | undefined;
}

/** An answer that is not JSON. */
export class Content {
  readonly bytes: Uint8Array | string;
  readonly headers: Readonly<Record<string, string>>;

  constructor(bytes: Uint8Array | string, headers: Readonly<Record<string, string>>) {
    this.bytes = bytes;
    this.headers = headers;
  }
}

/** By method and path. Each gives `Content` or a value for JSON, or throws a `Refusal`. */
export type Routes = Record<`${"GET" | "POST"} /${string}`, (call: ApiCall) => object | Promise<object>>;

/** Every other route wants the server's password. A reconnection token is proof enough of an earlier admission. */
const OPEN_PATHS = new Set(["/healthz", "/metrics", "/api/server", "/matchmake/reconnect/ID"]);
/** A classmate's wrong passwords must not cost a fighter the seat. */
const RETURN_PATH = "/api/matches/ID/join";
const ADMIN_PREFIX = "/api/admin/";

/** Not Express's router: matching takes two lines, and the rest (405, origins, JSON refusals) would be ours anyway. */
export function createRouter(
  routes: Routes,
  files: StaticFiles,
  { config, log, metrics }: { config: Config; log: Log; metrics: Metrics },
): RequestListener {
  const headers = securityHeaders(config);
  const checkPassword = passwordCheck(config.password);
  // There are admin routes only if there is a token.
  const checkAdminToken = adminTokenCheck(config.adminToken ?? "");
  const noteAddress = sharedAddressWatch(config.trustProxy, log);
  const table = Object.entries(routes).map(([key, answer]) => {
    const [method, path] = key.split(" ") as [string, string];
    return {
      method,
      answer,
      path,
      pattern: new RegExp(`^${path.replace("ID", "([^/]+)")}/?$`),
    };
  });

  function refuse(response: ServerResponse, error: unknown): void {
    if (!(error instanceof Refusal)) log.error({ err: error }, "request failed");
    const refusal = error instanceof Refusal ? error : new Refusal("internal", "The server has hit a fault.");
    metrics.refusals.inc({ cause: refusal.code });
    if (response.headersSent) return void response.destroy();
    const status = REFUSAL_STATUS[refusal.code];
    if (refusal.retryAfterSeconds) response.setHeader("Retry-After", refusal.retryAfterSeconds);
    if (status === 401) response.setHeader("WWW-Authenticate", "Bearer");
    send(response, status, { error: refusal.message, code: refusal.code } satisfies RefusalAnswer);
  }

  function authorise(
    path: string,
    { headers: { authorization } }: IncomingMessage,
    address: string,
  ): Refusal | undefined {
    try {
      if (path.startsWith(ADMIN_PREFIX)) checkAdminToken(authorization, address);
      else if (!OPEN_PATHS.has(path)) checkPassword(authorization, address);
      return undefined;
    } catch (error) {
      if (path === RETURN_PATH && error instanceof Refusal && error.code === "rateLimited") return error;
      throw error;
    }
  }

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    response.setHeaders(headers);
    const [, path = "", search] = /^([^?]*)\??(.*)$/s.exec(request.url!)!;
    const method = request.method === "HEAD" ? "GET" : request.method;
    const candidates = table.filter(({ pattern }) => pattern.test(path));
    if (candidates.length === 0) {
      const onMissing = (): void => refuse(response, new Refusal("notFound", "There is nothing at this address."));
      return method === "GET" ? files(request, response, onMissing) : onMissing();
    }

    checkOrigin(request, response, config);
    const allowed = candidates.map((route) => route.method).join(", ");
    if (method === "OPTIONS") return void response.writeHead(204, { Allow: allowed }).end();
    const chosen = candidates.find((route) => route.method === method);
    if (!chosen) {
      response.setHeader("Allow", allowed);
      throw new Refusal("methodNotAllowed", `This route takes ${allowed}.`);
    }

    const address = addressOf(request, config.trustProxy);
    const lockOut = authorise(chosen.path, request, address);
    if (method === "POST" && !chosen.path.startsWith(ADMIN_PREFIX)) noteAddress(request, address);
    const answer = await chosen.answer({
      id: chosen.pattern.exec(path)![1] ?? "",
      query: Object.fromEntries(new URLSearchParams(search)),
      body: method === "POST" ? await readJson(request) : undefined,
      address,
      request,
      lockOut,
    });
    send(response, 200, answer);
  }

  return (request, response) => void handle(request, response).catch((error: unknown) => refuse(response, error));
}

function send(response: ServerResponse, status: number, answer: object): void {
  const { bytes, headers } =
    answer instanceof Content
      ? answer
      : new Content(JSON.stringify(answer), { "Content-Type": "application/json; charset=utf-8" });
  response.writeHead(status, { ...headers, "Content-Length": Buffer.byteLength(bytes) }).end(bytes);
}
