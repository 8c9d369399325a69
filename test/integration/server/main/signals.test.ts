/** What a host is told, and what must not hold a server up. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join as joinPath } from "node:path";
import Libsql from "libsql";
import { expect, onTestFinished, test } from "vitest";
import { SQLITE_FILE } from "../../../../server/store/database.ts";
import { authorization } from "../../../../shared/protocol/api.ts";
import { accepted, ENDLESS_MATCH, enter, eventually, openMatch, startDuel, watch } from "../../../support/player.ts";
import { cleanEnvironment, CLI, startTestServer, type TestServerOptions } from "../../../support/server.ts";

async function serve(options: TestServerOptions) {
  const server = await startTestServer(options);
  onTestFinished(() => server.stop());
  return server;
}

test("an idle server shows no lag, and a page that changed under the same size and time is sent again", async () => {
  const clientDir = mkdtempSync(joinPath(tmpdir(), "necking-page-"));
  onTestFinished(() => rmSync(clientDir, { recursive: true }));
  function publish(text: string) {
    writeFileSync(joinPath(clientDir, "index.html"), text);
    utimesSync(joinPath(clientDir, "index.html"), 499_162_500, 499_162_500);
  }
  publish("one");
  const server = await serve({ clientDir });
  const { headers } = await server.get("");
  publish("two");
  const again = await server.get("", { "if-none-match": headers.get("etag")! });
  expect([again.status, again.body, again.headers.get("last-modified")]).toEqual([200, "two", null]);

  await expect
    .poll(async () => Math.abs((await server.metric("nodejs_eventloop_lag_max_seconds ")) - 0.01), {
      interval: 1200,
      timeout: 60_000,
    })
    .toBeLessThan(0.01);
});

test("a classmate's wrong passwords keep nobody from a seat, and open nothing else", async () => {
  const server = await serve({ args: ["--password", "acacia"], tuning: ENDLESS_MATCH });
  const key = { authorization: authorization("acacia") };
  const { id } = await accepted(server.post("api/matches", {}, key));
  const joinWith = (body: object) => server.post(`api/matches/${id}/join`, body, key);
  const { seatToken } = (await enter(server, await accepted(joinWith({})))).ticket;
  const lockOut = async () => {
    while ((await server.get("api/matches", { authorization: "Bearer guess" })).status !== 429);
  };
  await lockOut();
  expect((await accepted(joinWith({ seatToken }))).seat).toBe(0);
  // A guess comes back every three seconds.
  await eventually(async () => {
    await lockOut();
    const others = await Promise.all([{}, { seatToken: "made up" }, { role: "spectator", seatToken }].map(joinWith));
    expect(others.map(({ status }) => status)).toEqual([429, 429, 429]);
  });
});

test("with no terminal, as under nohup, a hang-up and a log rotator's signals change nothing", async () => {
  const server = await serve({});
  for (const signal of ["SIGHUP", "SIGUSR1", "SIGUSR2"] as const) {
    server.signal(signal);
    await eventually(() => expect(server.logs).toContainEqual(expect.objectContaining({ signal })));
  }
  await accepted(server.get("healthz"));
});

test("a server whose terminal closes stops as for Ctrl-C", async () => {
  const folder = mkdtempSync(joinPath(tmpdir(), "necking-terminal-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const command = `exec "${process.execPath}" "${CLI}" serve --host 127.0.0.1 --port 0 > log`;
  writeFileSync(joinPath(folder, "log"), "");
  const terminal = spawn("script", ["-qc", command, "/dev/null"], { cwd: folder, env: cleanEnvironment() });
  onTestFinished(() => void terminal.kill("SIGKILL"));
  const logged = (text: string) =>
    eventually(() => expect(readFileSync(joinPath(folder, "log"), "utf8")).toContain(text));
  await logged("to play");
  terminal.kill("SIGKILL");
  await logged('"stopped"');
});

test("a log that nobody reads holds nothing up, and says afterwards how much of it was dropped", async () => {
  const script = `import { createLog } from "./server/base/log.ts";
    const log = createLog("info");
    for (let line = 0; line < 5000; line++) log.info("x".repeat(1000));
    console.error("went on");`;
  const child = spawn(process.execPath, ["--input-type=module", "-e", script]);
  onTestFinished(() => void child.kill("SIGKILL"));
  expect(String(await once(child.stderr, "data"))).toContain("went on");
  const lines = Buffer.concat(await child.stdout.toArray())
    .toString()
    .trim()
    .split("\n");
  expect(JSON.parse(lines.at(-1)!).lines).toBe(5000 - (lines.length - 1));
});

test("a shutdown that loses a result says so, and exits with 1", async () => {
  const server = await serve({ tuning: ENDLESS_MATCH });
  const { ben } = await startDuel(server);
  const other = new Libsql(joinPath(server.dataDir, SQLITE_FILE));
  other.exec(
    "pragma busy_timeout = 10000; create trigger fail before insert on results begin select raise(rollback, 'no'); end",
  );
  other.close();
  writeFileSync(joinPath(server.dataDir, "unsaved"), "a file where the folder should be");
  ben.concede();
  await ben.phase("finished");
  server.signal("SIGINT");
  expect([await server.exited, server.logs.at(-1).err.message]).toEqual([1, expect.stringMatching(/are lost: 1$/)]);
});

test("a server with no time to spare refuses new matches, and holds a ready one until another has ended", async () => {
  const server = await serve({ args: ["--max-load", "1"], tuning: ENDLESS_MATCH });
  const waiting = await openMatch(server);
  const { ben } = await startDuel(server);
  for (let more = 0; more < 7; more++)
    await watch(server, await openMatch(server, { seats: ["bot:easy", "bot:easy"] }));
  expect(await server.post("api/matches")).toMatchObject({ status: 503, body: { code: "serverFull" } });
  expect((await server.post("api/quick-match")).status).toBe(503);

  const sit = async () => enter(server, await accepted(server.post(`api/matches/${waiting}/join`)));
  const [, cat] = [await sit(), await sit()];
  await cat.notice("busy");
  expect(cat.room.state.phase).toBe("waiting");
  ben.concede();
  await cat.phase("fighting");
});
