import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join as joinPath } from "node:path";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { Api } from "../../../../client/session/api.ts";
import { authorization } from "../../../../shared/protocol/api.ts";
import { accepted, enter, eventually, quickMatch, SHORT_MATCH } from "../../../support/player.ts";
import { runCommand, startTestServer, type TestServer } from "../../../support/server.ts";

const folder = mkdtempSync(joinPath(tmpdir(), "necking-hosting-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const necking = (...args: string[]) => runCommand(folder, ...args);

describe("a closed server behind a proxy", () => {
  const password = "langer Hals ü%41";
  const script = "console.log('giraffe');".repeat(50);
  let server: TestServer;
  let addresses = 0;
  const newcomer = () => ({ authorization: authorization(password), "x-forwarded-for": `192.0.2.${++addresses}` });

  beforeAll(async () => {
    const clientDir = joinPath(folder, "client");
    mkdirSync(joinPath(clientDir, "assets"), { recursive: true });
    writeFileSync(joinPath(folder, "secret.txt"), "outside");
    writeFileSync(joinPath(clientDir, "index.html"), "<title>Necking</title>");
    writeFileSync(joinPath(clientDir, "assets/physics-1a2b.wasm"), "");
    writeFileSync(joinPath(clientDir, "assets/app-1a2b.js"), script);
    writeFileSync(joinPath(clientDir, "assets/app-1a2b.js.br"), brotliCompressSync(script));
    writeFileSync(joinPath(clientDir, "assets/app-1a2b.js.gz"), gzipSync(script));
    const limits = ["--rate-limit", "3", "--max-matches", "6", "--max-connections", "1", "--unattended-seconds", "600"];
    const args = [...limits, "--trust-proxy", "--allow-origin", "https://friend.example", "--log-level", "debug"];
    server = await startTestServer({ args, env: { NECKING_PASSWORD: password }, clientDir });
  });
  afterAll(() => server.stop());

  test("serves the page afresh, under a policy that allows WebAssembly and no other host", async () => {
    const { status, headers, body } = await server.get("?join=abc&quality=low");
    expect([status, body, headers.get("cache-control")]).toEqual([200, "<title>Necking</title>", "no-cache"]);
    expect(headers.get("content-security-policy")).toMatch(/default-src 'self'; script-src 'self' 'wasm-unsafe-eval';/);
    for (const path of ["", "?join=abc"]) {
      expect((await server.get(path, { "if-none-match": headers.get("etag")! })).status).toBe(304);
    }
    const ofOtherBuild = headers.get("etag")!.replace((await server.get("api/server")).body.build, "0");
    expect((await server.get("", { "if-none-match": ofOtherBuild })).status).toBe(200);
    expect((await server.get("assets/physics-1a2b.wasm")).headers.get("content-type")).toBe("application/wasm");
  });

  test.each([
    ["gzip, br", "br"],
    ["gzip", "gzip"],
    ["identity", null],
  ])("serves hashed assets for ever to a browser that accepts %s", async (accepts, encoding) => {
    const { headers, body } = await server.get("assets/app-1a2b.js", {
      "accept-encoding": accepts,
      range: "bytes=9-1",
    });
    expect(body).toBe(script);
    expect(headers.get("content-encoding")).toBe(encoding);
    expect(Object.fromEntries(headers)).toMatchObject({
      "cache-control": expect.stringContaining("immutable"),
      "content-type": "text/javascript",
      vary: "Accept-Encoding",
    });
  });

  test.each(["assets/app-old.js", "..%2fsecret.txt", "assets/%2e%2e%2f%2e%2e%2fsecret.txt"])(
    "%s is not found, and that is not cached",
    async (path) => {
      const { status, headers } = await server.get(path);
      expect([status, headers.get("cache-control")]).toEqual([404, "no-store"]);
    },
  );

  test("wants its password on every route about players, and slows a guesser down", async () => {
    expect((await server.get("api/server")).body.passwordNeeded).toBe(true);
    expect((await server.get("healthz")).status).toBe(200);
    for (const path of ["api/matches", "api/matches/x", "api/replays", "api/replays/x", "api/leaderboard"]) {
      expect(await server.get(path)).toMatchObject({ status: 401, body: { code: "passwordNeeded" } });
    }
    for (const path of ["api/matches", "api/matches/x/join", "api/quick-match", "api/profile"]) {
      expect(await server.post(path)).toMatchObject({ status: 401, body: { code: "passwordNeeded" } });
    }

    const guess = { ...newcomer(), authorization: "Bearer guess" };
    const guesses = await Promise.all(Array.from({ length: 60 }, () => server.get("api/matches", guess)));
    expect(new Set(guesses.map(({ body }) => body.code))).toEqual(new Set(["wrongPassword", "rateLimited"]));
    expect((await server.get("api/matches", newcomer())).status).toBe(200);
    expect(JSON.stringify(server.logs)).not.toMatch(/langer|guess/);
  });

  test("brings up no password prompt when the page only looks up its player's rating", async () => {
    const api = new Api(`${server.url}/`, () => ({ text: "", askAgain: () => Promise.reject(new Error("asked")) }), {
      read: () => ({}),
      change() {},
    });
    await expect(api.profile("any")).rejects.toMatchObject({ code: "passwordNeeded" });
    await expect(api.leaderboard(0, 1)).rejects.toThrow("asked");
  });

  test("limits each address's creates and joins, but never its return to a seat", async () => {
    const headers = newcomer();
    const { id } = await accepted(server.post("api/matches", {}, headers));
    const { seatToken } = await accepted(server.post(`api/matches/${id}/join`, {}, headers));
    await accepted(server.post(`api/matches/${id}/join`, { role: "spectator" }, headers));

    const disguised = { ...headers, "x-forwarded-for": `198.51.100.1, ${headers["x-forwarded-for"]}` };
    const refused = await server.post("api/quick-match", {}, disguised);
    expect(refused).toMatchObject({ status: 429, body: { error: expect.stringContaining("3 a minute") } });
    expect(Number(refused.headers.get("retry-after"))).toBeGreaterThan(0);
    await accepted(server.post(`api/matches/${id}/join`, { seatToken }, headers));
    await accepted(server.post(`api/matches/${id}/join`, {}, newcomer()));
  });

  test("limits each address's sockets, and counts them down again", async () => {
    const { id } = await accepted(server.post("api/matches", {}, newcomer()));
    const ticket = () => accepted(server.post(`api/matches/${id}/join`, { role: "spectator" }, newcomer()));
    const first = await enter(server, await ticket());
    await expect(enter(server, await ticket())).rejects.toThrow();
    const fromHere = await server.post(`api/matches/${id}/join`, {}, { authorization: authorization(password) });
    expect(fromHere).toMatchObject({ status: 429, body: { code: "tooManyConnections" } });
    await first.room.leave();
    await eventually(async () => enter(server, await ticket()));
  });

  test("lets only the named sites use the API from their pages", async () => {
    const preflight = (origin: string) =>
      fetch(`${server.url}/api/matches`, { method: "OPTIONS", headers: { origin } });
    const allowedFor = async (origin: string) => (await preflight(origin)).headers.get("access-control-allow-origin");
    expect(await allowedFor("https://friend.example")).toBe("https://friend.example");
    expect(await allowedFor("https://stranger.example")).toBeNull();
    const form = { ...newcomer(), origin: "https://stranger.example", "content-type": "text/plain" };
    expect(await server.post("api/matches", {}, form)).toMatchObject({ status: 403, body: { code: "foreignOrigin" } });
  });

  test("opens no more matches than it is told to, however many ask at once", async () => {
    const answers = await Promise.all(Array.from({ length: 10 }, () => server.post("api/matches", {}, newcomer())));
    expect(answers).toContainEqual(expect.objectContaining({ status: 503 }));
    expect(await server.metric("necking_matches")).toBe(6);
    expect(await server.metric('necking_refusals_total{cause="serverFull"}')).toBeGreaterThanOrEqual(4);
  });

  test.each([
    ["a port in use", () => ["--port", String(server.port)], /port \d+: it is already in use/],
    ["an unwritable folder", () => ["--data-dir", "secret.txt/data"], /secret\.txt/],
    ["a missing tuning file", () => ["--tuning", "missing.json"], /--tuning missing\.json: there is no such file/],
    ["a missing page", () => ["--client-dir", "missing"], /--client-dir missing: there is no such folder/],
  ])("%s stops a second server with one clear line", async (_mistake, flags, cause) => {
    const { code, stdout, stderr } = await necking("serve", ...flags());
    expect(code).toBeGreaterThan(0);
    expect(stdout + stderr).toMatch(/^necking: [^\n]+\n$/);
    expect(stderr).toMatch(cause);
  });
});

test("a tuned server's matches run their course unrated, and show in its metrics", async () => {
  const server = await startTestServer({ tuning: SHORT_MATCH });
  onTestFinished(() => server.stop());
  const [ann] = [await quickMatch(server), await quickMatch(server)];
  expect(ann.room.state.tuning.toJSON()).toEqual(SHORT_MATCH);
  ann.room.send("snapshot");
  ann.room.onMessage("*", () => {});
  expect((await ann.notice("saved")).ratings).toEqual([]);
  expect((await server.get("api/leaderboard")).body.players).toEqual([]);

  expect(await server.metric('necking_matches{phase="finished"}')).toBe(1);
  expect(await server.metric('necking_players{role="fighter"}')).toBe(2);
  for (const name of ["tick_seconds_count", "tick_lateness_seconds_count", "websocket_bytes_total", "resyncs_total"]) {
    expect(await server.metric(`necking_${name}`), name).toBeGreaterThan(0);
  }
});
