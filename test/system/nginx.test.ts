/** The shipped nginx, before two stand-ins that answer as a test tells them. */
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { startNginx } from "../support/cluster.ts";
import { apiAt } from "../support/server.ts";
import { freePort } from "../support/tools.ts";

const SECRET_ID = "5ec2e7".repeat(5);

const answering =
  (status: number): RequestListener =>
  (request, response) =>
    void text(request).then((body) => {
      response.writeHead(status, { "content-type": "application/json" });
      response.end(JSON.stringify({ url: request.url, body, ...request.headers }));
    });

async function standIn(listener: RequestListener | undefined): Promise<number> {
  if (!listener) return freePort();
  const server = createServer(listener);
  await once(server.listen({ host: "127.0.0.1", port: 0, backlog: 2000 }), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return (server.address() as AddressInfo).port;
}

async function nginxBefore(one: RequestListener | undefined, two: RequestListener | undefined, prefix = "/giraffes") {
  const folder = mkdtempSync(join(tmpdir(), "necking-nginx-"));
  const upstreams = { one: await standIn(one), two: await standIn(two) };
  const port = await freePort();
  const nginx = await startNginx(port, prefix, upstreams, folder);
  onTestFinished(() => nginx.stop().then(() => rmSync(folder, { recursive: true })));
  return { ...apiAt(`https://127.0.0.1:${port}${prefix}`), nginx };
}

test.for(["", "/games/giraffes"])("servers learn the scheme and the prefix %j", async (prefix) => {
  const site = await nginxBefore(answering(200), answering(200), prefix);
  for (const path of ["?tv", "index.html?join=a/b", "api/matches/a/join", "one/api/tv"]) {
    const { body } = await site.get(path);
    expect([body["x-forwarded-proto"], body["x-forwarded-prefix"] ?? ""], path).toEqual(["https", prefix]);
  }
});

test.for([
  [404, "api/matches/gone"],
  [404, "assets/old.js?v=1"],
  [503, "api/matches"],
] as const)("while one server is down, the other's %i for /%s arrives, and no id is logged", async ([status, path]) => {
  const site = await nginxBefore(answering(status), undefined);
  for (let turn = 0; turn < 4; turn++) {
    expect(await site.post(path, "sent")).toMatchObject({ status, body: { url: `/${path}`, body: "sent" } });
  }
  expect((await site.get(`two/?join=${SECRET_ID}`)).status).toBe(502);
  await site.nginx.stop();
  expect(site.nginx.log).not.toContain(SECRET_ID);
});

test.for([
  [503, "api/matches"],
  [404, "assets/new.js"],
] as const)("what one server refuses with %i, the other answers", async ([status, path]) => {
  const site = await nginxBefore(answering(status), answering(200));
  for (let turn = 0; turn < 4; turn++) expect((await site.post(path)).status).toBe(200);
});

test("a stalled server is given up on and then passed by", async () => {
  let stalled = 0;
  const site = await nginxBefore(() => stalled++, answering(200));
  expect((await site.post("api/matches")).status).toBe(200);
  const answers = await Promise.all([1, 2, 3, 4].map(() => site.get("api/server")));
  expect([stalled, answers.map(({ status }) => status)]).toEqual([1, [200, 200, 200, 200]]);
}, 50_000);

test("more people are connected at once than nginx's packaged limit allows", async () => {
  const hold: RequestListener = (_request, response) => {
    response.setHeader("X-Accel-Buffering", "no");
    const beat = setInterval(() => response.write("."), 2000);
    response.on("close", () => clearInterval(beat)).write(".");
  };
  const site = await nginxBefore(hold, undefined);
  const held: Response[] = [];
  while (held.length < 540)
    held.push(...(await Promise.all(Array.from({ length: 20 }, () => fetch(`${site.url}/one/`)))));
  expect(held.filter(({ ok }) => ok)).toHaveLength(540);
  await Promise.all(held.map(({ body }) => body!.cancel()));
});
