import { authorization, type RefusalAnswer } from "../../shared/protocol/api.ts";
import { Refusal } from "./refusal.ts";

/** A server that one of our commands talks to. */
export interface RemoteServer {
  readonly url: string;
  /** Its password or admin token. */
  readonly secret: string | undefined;
  readonly timeoutMs: number;
}

/** Calls the server's API. Throws its `Refusal`, or an error that says what answered in its place. */
export async function post<Answer>(
  { url, secret, timeoutMs }: RemoteServer,
  path: string,
  body: object,
): Promise<Answer> {
  const response = await fetch(new URL(path, url.replace(/\/*$/, "/")), {
    method: "POST",
    headers: { "content-type": "application/json", ...(secret && { authorization: authorization(secret) }) },
    body: JSON.stringify(body),
    redirect: "manual",
    signal: AbortSignal.timeout(timeoutMs),
  }).catch((error: Error) => {
    const { message, code } = (error.cause ?? error) as NodeJS.ErrnoException;
    throw new Error(`${url} does not answer: ${message || code}`, { cause: error });
  });
  const answer = (await response.json().catch(() => undefined)) as Partial<RefusalAnswer> | undefined;
  if (response.ok && answer) return answer as Answer;
  if (answer?.code && answer.error) throw new Refusal(answer.code, answer.error);
  const location = response.headers.get("location");
  if (location) throw new Error(`${url} redirects to ${location}; give that server's address`);
  throw new Error(`${url} is not a Necking server: it answered ${response.status}`);
}
