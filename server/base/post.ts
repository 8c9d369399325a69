import { lookup } from "node:dns/promises";
import { unescape } from "node:querystring";
import { authorization, secretHeader, type RefusalAnswer } from "../../shared/protocol/api.ts";
import { isLocalHost } from "../../shared/protocol/local-network.ts";
import { Refusal } from "./refusal.ts";

/** A server that one of our commands talks to. */
export interface RemoteServer {
  /** It may hold a login, for a proxy. */
  readonly url: string;
  /** Its password or admin token. */
  readonly secret: string | undefined;
  readonly timeoutMs: number;
}

/** Calls the server's API. Throws its `Refusal`, or an error that says what answered in its place. */
export async function post<Answer>(server: RemoteServer, path: string, body: object): Promise<Answer> {
  const { secret, timeoutMs } = server;
  const { url, login } = splitLogin(server.url);
  const unanswered = (error: Error): never => {
    const { message, code } = (error.cause ?? error) as NodeJS.ErrnoException;
    throw new Error(`${url} does not answer: ${message || code}`, { cause: error });
  };
  if ((secret || login) && (await isInTheOpen(new URL(url)).catch(unanswered))) {
    throw new Error(`${url} is on the internet, and would get the secret unencrypted; use https:// or an SSH tunnel`);
  }
  const keys = login ? { ...login, ...secretHeader(secret ?? "") } : secret && { authorization: authorization(secret) };
  const response = await fetch(new URL(path, url.replace(/\/*$/, "/")), {
    method: "POST",
    headers: { "content-type": "application/json", ...keys },
    body: JSON.stringify(body),
    redirect: "manual",
    signal: AbortSignal.timeout(timeoutMs),
  }).catch(unanswered);
  const answer = (await response.json().catch(() => undefined)) as Partial<RefusalAnswer> | undefined;
  if (response.ok && answer) return answer as Answer;
  if (answer?.code && answer.error) throw new Refusal(answer.code, answer.error);
  const location = response.headers.get("location");
  if (location) throw new Error(`${url} redirects to ${location}; give that server's address`);
  if (response.status === 401)
    throw new Error(`A proxy at ${url} asks for a login; give it as https://USER:PASSWORD@HOST`);
  if (response.status > 501)
    throw new Error(`A proxy at ${url} cannot reach the server: it answered ${response.status}`);
  throw new Error(`${url} is not a Necking server: it answered ${response.status}`);
}

/** The URL as it may be printed, and the header for the login that it held. */
export function splitLogin(given: string): { url: string; login: { authorization: string } | undefined } {
  const { username, password, origin, pathname } = new URL(given);
  if (!username && !password) return { url: given, login: undefined };
  const pair = Buffer.from(unescape(`${username}:${password}`));
  return { url: origin + pathname, login: { authorization: `Basic ${pair.toString("base64")}` } };
}

async function isInTheOpen({ protocol, hostname }: URL): Promise<boolean> {
  if (protocol === "https:") return false;
  const addresses = await lookup(hostname.replace(/^\[|\]$/g, ""), { all: true });
  return addresses.some(({ address }) => !isLocalHost(address));
}
