import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { REFUSAL_STATUS, type RefusalAnswer } from "../../shared/protocol/api.ts";
import type { Config } from "../config/config.ts";
import type { Log } from "../log.ts";
import type { Metrics } from "../metrics.ts";
import { Refusal } from "../refusal.ts";
import { addressOf } from "./address.ts";
import { readJson } from "./body.ts";
import { checkOrigin, securityHeaders } from "./headers.ts";
import { PasswordGate } from "./password.ts";
import type { StaticFiles } from "./static-files.ts";

export interface Call {
  /** What stood for `ID` in the route's path. */
  readonly id: string;
  readonly query: Readonly<Record<string, string>>;
  readonly body: unknown;
  readonly address: string;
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

export interface Route {
  readonly method: "GET" | "POST";
  readonly path: string;
  /** Answers without the server's password. */
  readonly open?: boolean;
  /** Gives `Content` or a value for JSON, or throws a `Refusal`. */
  answer(call: Call): object | Promise<object>;
}

interface Surroundings {
  readonly config: Config;
  readonly log: Log;
  readonly metrics: Metrics;
}

export function createRouter(
  routes: readonly Route[],
  files: StaticFiles,
  { config, log, metrics }: Surroundings,
): RequestListener {
  const headers = securityHeaders(config);
  const gate = new PasswordGate(config.password);
  const table = routes.map((route) => ({ route, pattern: new RegExp(`^${route.path.replace("ID", "([^/]+)")}/?$`) }));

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
    const allowed = candidates.map(({ route }) => route.method).join(", ");
    if (method === "OPTIONS") return void response.writeHead(204, { Allow: allowed }).end();
    const chosen = candidates.find(({ route }) => route.method === method);
    if (!chosen) {
      response.setHeader("Allow", allowed);
      throw new Refusal("methodNotAllowed", `This route takes ${allowed}.`);
    }

    const address = addressOf(request, config.trustProxy);
    if (!chosen.route.open) gate.check(request.headers.authorization, address);
    const answer = await chosen.route.answer({
      id: chosen.pattern.exec(path)![1] ?? "",
      query: Object.fromEntries(new URLSearchParams(search)),
      body: method === "POST" ? await readJson(request) : undefined,
      address,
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
