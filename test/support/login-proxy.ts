import { once } from "node:events";
import { createServer, request } from "node:http";
import type { AddressInfo } from "node:net";
import { onTestFinished } from "vitest";

export const LOGIN = { username: "club", password: "p@ss" };
export const LOGIN_HEADER = `Basic ${btoa(`${LOGIN.username}:${LOGIN.password}`)}`;

/** A proxy that asks for a login of its own, for this test. It passes no WebSocket on. */
export async function startLoginProxy(target: string): Promise<{ url: string; challenges: number }> {
  const state = { url: "", challenges: 0 };
  const proxy = createServer((incoming, outgoing) => {
    const { method, headers, url } = incoming;
    if (headers.authorization !== LOGIN_HEADER) {
      state.challenges++;
      return void outgoing.writeHead(401, { "WWW-Authenticate": 'Basic realm="club"' }).end();
    }
    const onward = request(target + url, { method, headers }, (answer) => {
      answer.pipe(outgoing.writeHead(answer.statusCode!, answer.headers));
    });
    incoming.pipe(onward).on("error", () => outgoing.destroy());
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => proxy.close().closeAllConnections());
  state.url = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
  return state;
}
