/** Clients and proxies that are not ours. */
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { request, type IncomingMessage, type OutgoingHttpHeaders } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { Api } from "../../../../client/session/api.ts";
import { post } from "../../../../server/base/post.ts";
import { ADMIN_TOKEN } from "../../../support/admin.ts";
import { LOGIN_HEADER, startLoginProxy } from "../../../support/login-proxy.ts";
import { accepted } from "../../../support/player.ts";
import { startTestServer, type TestServer } from "../../../support/server.ts";

const KEY = { authorization: "Bearer acacia" };
const FRIEND = "https://friend.example";
const clientDir = mkdtempSync(join(tmpdir(), "necking-page-"));
let server: TestServer;

beforeAll(async () => {
  writeFileSync(join(clientDir, "index.html"), "<head></head>");
  const args = ["--password=acacia", `--admin-token=${ADMIN_TOKEN}`, "--trust-proxy", `--allow-origin=${FRIEND}`];
  server = await startTestServer({ args: [...args, "--public-address=/one"], clientDir });
});
afterAll(async () => {
  await server.stop();
  rmSync(clientDir, { recursive: true });
});

/** With headers that `fetch` would not send. */
async function ask(path: string, headers: OutgoingHttpHeaders, body?: string) {
  const asking = request(`${server.url}/${path}`, { headers, method: body ? "POST" : "GET" });
  asking.flushHeaders();
  const [answer] = (await once(asking.end(body), "response")) as [IncomingMessage];
  return { status: answer.statusCode, headers: answer.headers, body: await text(answer) };
}

test("curl --http2, which offers an upgrade, is answered over HTTP/1.1", async () => {
  const offer = { ...KEY, connection: "Upgrade, HTTP2-Settings", upgrade: "h2c", "http2-settings": "AAMAAABk" };
  expect((await ask("healthz", offer)).status).toBe(200);
  const { id } = JSON.parse((await ask("api/matches", offer, '{"private": true}')).body);
  expect((await server.get(`api/matches/${id}`, KEY)).body.private).toBe(true);
});

test("an idle connection is kept for longer than Caddy's two minutes", async () => {
  const { headers } = await ask("healthz", {});
  expect(Number(/timeout=(\d+)/.exec(String(headers["keep-alive"]))![1])).toBeGreaterThan(120);
});

test("the password guards the metrics", async () => {
  expect([(await server.get("metrics")).status, (await server.get("metrics", KEY)).status]).toEqual([401, 200]);
});

test.for(["api/matches", "api/nothing"])("an allowed site's page can read the refusal of /%s whole", async (path) => {
  expect(Object.fromEntries((await server.get(path, { origin: FRIEND })).headers)).toMatchObject({
    "access-control-allow-origin": FRIEND,
    "access-control-allow-headers": expect.stringContaining("Necking-Authorization"),
    "access-control-expose-headers": expect.stringContaining("Retry-After"),
    vary: "Origin",
  });
});

const NO_GUEST = { read: () => ({}), change() {} };

test.for([LOGIN_HEADER, "Bearer of-the-proxy"])(
  "the page asks for the password behind a login of %s",
  async (login) => {
    const statuses: number[] = [];
    const { fetch } = globalThis;
    // As a browser does, unless the script has taken the header.
    vi.stubGlobal("fetch", async (url: URL, { headers, ...rest }: { headers: Headers }) => {
      expect(headers.has("authorization")).toBe(false);
      const response = await fetch(url, { ...rest, headers: [...headers, ["authorization", login]] });
      statuses.push(response.status);
      return response;
    });
    onTestFinished(() => void vi.unstubAllGlobals());
    const typed = ["", "baobab", "acacia"];
    const askAgain = vi.fn(async (_wasWrong: boolean) => typed.shift() !== undefined);
    await new Api(`${server.url}/`, () => ({ text: typed[0]!, askAgain }), NO_GUEST).rooms();
    expect(askAgain.mock.calls).toEqual([[false], [true]]);
    // A 401 would make the browser forget the proxy's login.
    expect(statuses).toEqual([403, 403, 200]);
  },
);

test("a wrong password is called wrong also when a screen asks the server afresh", async () => {
  const answers = [true, false, false];
  const askAgain = vi.fn(async (_wasWrong: boolean) => answers.shift()!);
  const api = new Api(`${server.url}/`, () => ({ text: "zebra", askAgain }), NO_GUEST);
  for (let call = 0; call < 2; call++) await expect(api.rooms()).rejects.toMatchObject({ code: "wrongPassword" });
  expect(askAgain.mock.calls).toEqual([[false], [true], [true]]);
});

test("a command passes a proxy's login that is given in the URL, and never prints it", async () => {
  const proxy = await startLoginProxy(server.url);
  const bans = (login: string) => {
    const url = proxy.url.replace("//", `//${login}@`);
    return post({ url, secret: ADMIN_TOKEN, timeoutMs: 60_000 }, "api/admin/bans", {});
  };
  expect(await bans("club:p%40ss")).toMatchObject({ rows: [] });
  await expect(bans("club:hunter2")).rejects.toThrow(/^(?!.*hunter2).*asks for a login/);
});

const PROXIED = { "x-forwarded-proto": "https", "x-forwarded-host": "club.example", "x-forwarded-prefix": "/giraffes" };

test("a preview keeps the scheme, host and path prefix that the proxy names", async () => {
  const { body } = await server.get("?tv", PROXIED);
  expect(body).toContain('content="https://club.example/giraffes/?tv"');
  expect(body).toContain('content="https://club.example/giraffes/preview.jpg"');
});

test("a public address that is only a path lies under the address that the player used", async () => {
  const addressFor = async (headers: object) =>
    (await accepted(server.post("api/quick-match", {}, { ...KEY, ...headers }))).reservation.publicAddress;
  expect(await addressFor({})).toBe(`127.0.0.1:${server.port}/one`);
  expect(await addressFor(PROXIED)).toBe("club.example/giraffes/one");
});
