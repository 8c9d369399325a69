import { once } from "node:events";
import { connect } from "node:net";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { accepted, openMatch } from "../../../support/player.ts";
import { startTestServer, type TestServer } from "../../../support/server.ts";

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));
afterAll(() => server.stop());

test.each([
  ["HEAD", "healthz", 200, null],
  ["GET", "api/matches/", 200, null],
  ["OPTIONS", "api/matches", 204, "GET, POST"],
  ["DELETE", "api/matches", 405, "GET, POST"],
  ["HEAD", "api/quick-match", 405, "POST"],
  ["GET", "API/matches", 404, null],
  ["POST", "?tv", 404, null],
])("%s /%s is answered with %i", async (method, path, status, allowed) => {
  const response = await fetch(`${server.url}/${path}`, { method });
  expect([response.status, response.headers.get("allow")]).toEqual([status, allowed]);
});

test.for(["api/matches/%zz", "api/replays/%E0%A4%A", "assets/%", "%c0%ae"])("/%s is not found", async (path) => {
  expect(await server.get(path)).toMatchObject({ status: 404, body: { code: "notFound" } });
});

test.for(["", " \n", "\ufeff{}", '{"fromNewerClient": 1}'])("curl -d %j opens a duel", async (body) => {
  const type = { "content-type": "application/x-www-form-urlencoded; charset=latin1" };
  const { id } = await accepted(server.post("api/matches", body, type));
  expect((await server.get(`api/matches/${id}`)).body.mode).toBe("duel");
});

test.each([
  ["in Latin-1", Buffer.from('{"name": "Émile"}', "latin1"), {}],
  ["that is compressed", gzipSync(`{${" ".repeat(1_000_000)}}`), { "content-encoding": "gzip" }],
])("a body %s is refused", async (_what, body, headers) => {
  expect((await server.post("api/quick-match", body, headers)).body.error).toMatch(/not valid JSON in UTF-8/);
});

test("a body of 4096 bytes is taken, and a longer one is refused before it is sent", async () => {
  await accepted(server.post("api/matches", "{}".padEnd(4096)));
  const socket = connect(server.port, "127.0.0.1");
  onTestFinished(() => void socket.destroy());
  socket.write("POST /api/matches HTTP/1.1\r\nHost: x\r\nContent-Length: 4097\r\n\r\n");
  expect(String(await once(socket, "data"))).toMatch(/^HTTP\/1.1 413/);
});

test("a join's guest is text, null or absent", async () => {
  const path = `api/matches/${await openMatch(server)}/join`;
  expect((await server.post(path, { guest: 7 })).body).toEqual({ code: "badRequest", error: '"guest" must be text.' });
  await accepted(server.post(path, { guest: null }));
});

test("an answer of the API names no framework, and no cache may keep it", async () => {
  const { headers } = await server.get("api/server");
  expect(["x-powered-by", "etag", "cache-control"].map((name) => headers.get(name))).toEqual([null, null, "no-store"]);
});
