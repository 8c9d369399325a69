/** The server among the things that hosts really put around it. */
import { execFile } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join as joinPath } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { createServer, setDefaultCACertificates } from "node:tls";
import { promisify } from "node:util";
import { Redis } from "ioredis";
import { sql } from "kysely";
import { Client } from "pg";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { readConfig } from "../../server/config/config.ts";
import { openDatabase } from "../../server/store/database.ts";
import { secretHeader } from "../../shared/protocol/api.ts";
import { CLOSE_CODES } from "../../shared/protocol/lobby.ts";
import { startProxy } from "../proxy/proxy.ts";
import { admin, ADMIN_TOKEN } from "../support/admin.ts";
import { selfSigned, startDaemon, startRedis } from "../support/cluster.ts";
import { composed } from "../support/compose.ts";
import { accepted, ENDLESS_MATCH, eventually, expectToGoOn, SHORT_MATCH, startDuel, watch } from "../support/player.ts";
import { owner, startPostgres, type Postgres } from "../support/postgres.ts";
import { apiAt, healthAt, startTestServer, type Json, type TestServerOptions } from "../support/server.ts";
import { ROOT } from "../support/shipping.ts";
import { findTool, freePort } from "../support/tools.ts";

const folder = mkdtempSync(joinPath(tmpdir(), "necking-services-"));
chmodSync(folder, 0o755);
let postgres: Postgres;

beforeAll(async () => void (postgres = await startPostgres(true)));
afterAll(async () => {
  await postgres.stop();
  rmSync(folder, { recursive: true });
});

async function forThisTest<Running extends { stop(): Promise<void> }>(starting: Promise<Running>) {
  const running = await starting;
  onTestFinished(() => running.stop());
  return running;
}

const serve = (options: TestServerOptions) => forThisTest(startTestServer(options));

async function query(url: string, text: string) {
  const client = new Client(url);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

test("with a domain in .env, the shipped Caddyfile and settings give a match over HTTPS, true addresses and the UDP port", async () => {
  expect(() => composed("docker-compose.https.yml")).toThrow("Put DOMAIN=");
  const { ports, environment } = composed("docker-compose.https.yml", "DOMAIN=localhost").necking!;
  const env = {
    ...environment,
    NECKING_HOST: "127.0.0.1",
    NECKING_PORT: "0",
    NECKING_DATA_DIR: joinPath(folder, "https"),
  };
  expect(ports).toMatchObject([{ protocol: "udp", published: "2567", target: 2567 }]);
  expect(readConfig([], environment)).toMatchObject({
    siteUrl: "https://localhost/",
    udpAddress: { host: "localhost" },
    warnings: [],
  });
  const server = await serve({ env: { ...env, NECKING_ADMIN_TOKEN: ADMIN_TOKEN }, tuning: SHORT_MATCH });

  const [http, https] = [await freePort(), await freePort()];
  const onLoopback = `{\nadmin off\nlocal_certs\nskip_install_trust\ndefault_bind 127.0.0.1\nhttp_port ${http}\nhttps_port ${https}\n`;
  const shipped = readFileSync(joinPath(ROOT, "proxies/Caddyfile"), "utf8");
  writeFileSync(
    joinPath(folder, "Caddyfile"),
    shipped.replace(/^\{\n/m, onLoopback).replace("necking:2567", `127.0.0.1:${server.port}`),
  );
  const caddyEnv = { DOMAIN: "localhost", HOME: folder, XDG_DATA_HOME: folder, XDG_CONFIG_HOME: folder };
  const caddy = await forThisTest(
    startDaemon(findTool("caddy", "caddy"), ["run"], https, { cwd: folder, env: caddyEnv }),
  );
  const site = apiAt(`https://localhost:${https}`);
  await eventually(() => {
    setDefaultCACertificates([readFileSync(joinPath(folder, "caddy/pki/authorities/local/root.crt"), "utf8")]);
    return accepted(site.get("healthz"));
  });

  const { ann } = await startDuel(site);
  expect(ann.room.connection.url).toMatch(/^wss:/);
  await accepted(site.get(`api/replays/${(await ann.notice("saved")).replayId}`));
  expect((await site.get("metrics")).status).toBe(404);
  const plain = await fetch(`http://localhost:${http}/?tv`, { redirect: "manual" });
  expect(plain.headers.get("location")).toMatch(/^https:\/\/localhost(:\d+)?\/\?tv$/);
  await admin(site, "ban", { who: "127.0.0.1" });
  expect((await site.post("api/matches", {}, { "x-forwarded-for": "192.0.2.1" })).body.code).toBe("banned");

  await server.stop();
  expect(
    (await site.get("?join=5ec2e7", { referer: "https://localhost/?watch=5ec2e7", ...secretHeader("5ec2e7") })).status,
  ).toBe(502);
  await eventually(() => expect(caddy.log).toContain("connection refused"));
  expect(caddy.log).not.toContain("5ec2e7");
});

test("through PgBouncer's transaction pool, with the password that the cluster's compose file is given, results are saved", async () => {
  const password = "a/b#c@d";
  const env = composed("docker-compose.cluster.yml", `POSTGRES_PASSWORD=${password}`).one!.environment;
  const direct = new URL(await postgres.createDatabase());
  const port = await freePort();
  writeFileSync(joinPath(folder, "users.txt"), `"necking" "${password}"`);
  const settings = `[databases]\nnecking = host=127.0.0.1 port=${direct.port} dbname=${direct.pathname.slice(1)}
[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\npool_mode = transaction
auth_type = md5\nauth_file = ${folder}/users.txt\n`;
  writeFileSync(joinPath(folder, "pgbouncer.ini"), settings);
  await forThisTest(
    startDaemon(findTool("pgbouncer", "pgbouncer"), [joinPath(folder, "pgbouncer.ini")], port, owner()),
  );

  const NECKING_DATABASE_URL = env.NECKING_DATABASE_URL!.replace("postgres:5432", `127.0.0.1:${port}`);
  const server = await serve({ env: { NECKING_DATABASE_URL, PGPASSWORD: env.PGPASSWORD! }, tuning: SHORT_MATCH });
  await (await startDuel(server)).ann.notice("saved");
  expect(await query(direct.href, "select id from results")).toHaveLength(1);

  const db = await openDatabase(folder, direct.href);
  const limit = await db
    .transaction()
    .execute((inside) => sql`show idle_in_transaction_session_timeout`.execute(inside));
  await db.destroy();
  expect(Object.values(limit.rows[0] as object)).toEqual(["10s"]);
});

test("a database's self-signed certificate is refused with the remedies, and each of them works", async () => {
  const url = (await postgres.createDatabase()).replace("127.0.0.1", "localhost");
  await expect(openDatabase(folder, `${url}?sslmode=require`)).rejects.toThrow(
    /self-signed.*sslrootcert=FILE.*sslmode=no-verify/,
  );
  for (const remedy of [`sslmode=require&sslrootcert=${postgres.certificate}`, "sslmode=no-verify"]) {
    const db = await openDatabase(folder, `${url}?${remedy}`);
    const { rows } = await sql`select ssl from pg_stat_ssl where pid = pg_backend_pid()`.execute(db);
    await db.destroy();
    expect(rows).toEqual([{ ssl: true }]);
  }
});

test("a second install in another schema has tables of its own", async () => {
  const url = await postgres.createDatabase();
  await query(url, 'create schema "Second"');
  const inSchema = (name: string) => `${url}?options=${encodeURIComponent(`-c search_path="${name}"`)}`;
  for (const place of [url, inSchema("Second"), inSchema("Second"), url])
    await (await openDatabase(folder, place)).destroy();
  const schemas = await query(url, "select schemaname from pg_tables where tablename = 'results' order by 1");
  expect(schemas).toEqual([{ schemaname: "Second" }, { schemaname: "public" }]);
  await expect(openDatabase(folder, inSchema("missing"))).rejects.toThrow("no schema in its search_path exists");
});

test("a Redis that is found by its name in TLS is reached, and its unknown certificate is refused with the remedy", async () => {
  const redisPort = await freePort();
  await forThisTest(startRedis(redisPort, folder));
  const files = selfSigned(folder);
  const router = createServer({ key: readFileSync(files.key), cert: readFileSync(files.certificate) }, (socket) => {
    if (socket.servername !== "localhost") return void socket.destroy();
    const redis = connect(redisPort, "127.0.0.1").on("error", () => socket.destroy());
    socket
      .on("error", () => redis.destroy())
      .pipe(redis)
      .pipe(socket);
  });
  await once(router.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void router.close());
  const env = {
    NECKING_REDIS_URL: `rediss://localhost:${(router.address() as AddressInfo).port}`,
    NECKING_DATABASE_URL: await postgres.createDatabase(),
    NECKING_PUBLIC_ADDRESS: "one.test",
  };
  await expect(startTestServer({ env })).rejects.toThrow(/self-signed.*NODE_EXTRA_CA_CERTS/);
  const server = await serve({ env: { ...env, NODE_EXTRA_CA_CERTS: files.certificate } });
  expect(await healthAt(server)).toEqual({ ok: true });
});

test("an unreachable Redis stops the start with one line, which holds no password", async () => {
  const NECKING_REDIS_URL = `redis://:hunter2@127.0.0.1:${await freePort()}`;
  const env = {
    NECKING_REDIS_URL,
    NECKING_DATABASE_URL: await postgres.createDatabase(),
    NECKING_PUBLIC_ADDRESS: "/one",
  };
  await expect(startTestServer({ env })).rejects.toThrow(
    /^(?!.*hunter2).*Cannot reach Redis at 127\.0\.0\.1:\d+: .*ECONNREFUSED.*\n$/,
  );
});

test("a cluster heals after Redis was cut off, went silent or turned read-only, and a host's acts reach all of it", async () => {
  const redisPort = await freePort();
  await forThisTest(startRedis(redisPort, folder));
  const proxy = await startProxy({ targetPort: redisPort, roundTripMs: 0 });
  onTestFinished(() => proxy.close());
  const shared = {
    NECKING_REDIS_URL: `redis://127.0.0.1:${proxy.port}`,
    NECKING_DATABASE_URL: await postgres.createDatabase(),
  };
  async function startProcess() {
    const port = await freePort();
    const own = {
      NECKING_PORT: String(port),
      NECKING_PUBLIC_ADDRESS: `127.0.0.1:${port}`,
      NECKING_ADMIN_TOKEN: ADMIN_TOKEN,
    };
    return serve({ env: { ...shared, ...own }, tuning: ENDLESS_MATCH });
  }
  const [one, two] = [await startProcess(), await startProcess()];
  const { id, ann, ben } = await startDuel(one);
  const look = () => two.post(`api/matches/${id}/join`, { role: "spectator" });
  const untilCutOff = () =>
    eventually(async () => expect(await healthAt(two)).toEqual({ ok: true, cutOffFrom: "redis" }));
  const untilWhole = () => eventually(() => accepted(look()));

  proxy.down = true;
  proxy.cut();
  await Promise.all([untilCutOff(), delay(1500)]);
  proxy.down = false;
  await untilWhole();

  proxy.silence();
  await untilCutOff();
  await untilWhole();

  const redis = new Redis(redisPort, "127.0.0.1");
  onTestFinished(() => redis.disconnect());
  await redis.replicaof("127.0.0.1", await freePort());
  await eventually(async () => expect(await redis.keys("necking:process:*")).toEqual([]));
  expect((await look()).status).toBe(503);
  await redis.replicaof("NO", "ONE");
  await untilWhole();
  await expectToGoOn(ann);

  const exhibition = await accepted(one.post("api/exhibition"));
  await eventually(async () =>
    expect((await admin(two, "matches")).map((row: Json) => row.id)).toContain(exhibition.id),
  );
  expect((await accepted(two.post("api/exhibition"))).id).toBe(exhibition.id);
  const spectator = await watch(two, id);
  const { person } = (await admin(two, "people")).find(({ role }: Json) => role === "spectator");
  await admin(two, "remove", { who: person });
  expect(await spectator.closed).toBe(CLOSE_CODES.expelled);
  await admin(two, "announce", { text: "Hello" });
  await ben.notice("announcement");
  await admin(two, "close", { id });
  expect(await ann.closed).toBe(CLOSE_CODES.closed);
});

test("a full disk is called that", async () => {
  const script = `import { writeFileSync } from "node:fs";
    import { openStore } from "./server/store/store.ts";
    try { writeFileSync("${folder}/filler", Buffer.alloc(1e6)); } catch {}
    await openStore({ dataDir: "${folder}", replayDays: 0, replayMegabytes: 0, onError() {} }).catch((error) => console.log(error.message));`;
  const onSmallDisk = `mount -t tmpfs -o size=64k none "$0" && exec "$1" -e "$2"`;
  const namespaces = process.getuid!() === 0 ? ["--mount"] : ["--mount", "--map-root-user"];
  const args = [...namespaces, "sh", "-c", onSmallDisk, folder, process.execPath, script];
  const { stdout } = await promisify(execFile)(findTool("unshare", "util-linux"), args, { cwd: ROOT });
  expect(stdout).toContain("the disk of the data folder is full");
});
