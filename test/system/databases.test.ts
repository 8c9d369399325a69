/** PostgreSQL, Redis and the data folder as hosts really have them, and their recovery from faults. */
import { execFile } from "node:child_process";
import { once } from "node:events";
import { chmodSync, chownSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect, createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { getCACertificates, setDefaultCACertificates } from "node:tls";
import { promisify } from "node:util";
import { Redis } from "ioredis";
import { sql } from "kysely";
import { Client } from "pg";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { readConfig } from "../../server/config/config.ts";
import { backUp, restore } from "../../server/main/commands/backup.ts";
import { openDatabase } from "../../server/store/database.ts";
import { openStore, type Store } from "../../server/store/store.ts";
import { SUSPENDED_CODE } from "../../shared/protocol/lobby.ts";
import { startDaemon, startRedis } from "../support/cluster.ts";
import { accepted, ENDLESS_MATCH, eventually, expectToGoOn, openMatch, rejoin, startDuel } from "../support/player.ts";
import { owner, startPostgres, type Postgres } from "../support/postgres.ts";
import { healthAt, startTestServer } from "../support/server.ts";
import { ROOT } from "../support/shipping.ts";
import { FIRST_PAGE, FIXTURES, ratedDuel } from "../support/store-suite.ts";
import { findTool, freePort } from "../support/tools.ts";

const folder = mkdtempSync(join(tmpdir(), "necking-databases-"));
chmodSync(folder, 0o755);
let postgres: Postgres;

beforeAll(async () => void (postgres = await startPostgres(true)));
afterAll(async () => {
  await postgres.stop();
  rmSync(folder, { recursive: true });
});

async function query(url: string, text: string) {
  const client = new Client(url);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}

const newFolder = () => mkdtempSync(join(folder, "data-"));

async function open(databaseUrl: string | undefined, dataDir = newFolder()) {
  const store = await openStore({
    dataDir,
    databaseUrl,
    isServer: true,
    replayDays: 0,
    replayMegabytes: 0,
    onError() {},
  });
  onTestFinished(() => store.close(0));
  return store;
}

async function isEncrypted(url: string) {
  const db = await openDatabase(folder, readConfig(["--database-url", url], {}).databaseUrl);
  const asking = sql<{ ssl: boolean }>`select ssl from pg_stat_ssl where pid = pg_backend_pid()`.execute(db);
  return (await asking.finally(() => db.destroy())).rows[0]!.ssl;
}

test("PostgreSQL is asked for TLS first, and spoken to plainly only if it must be", async () => {
  const url = await postgres.createDatabase();
  expect(await isEncrypted(url)).toBe(true);
  expect(await isEncrypted(`${url}?sslmode=prefer`)).toBe(true);
  expect(await isEncrypted(`${url}?sslmode=disable`)).toBe(false);
  await expect(isEncrypted(`${url}?sslmode=requier`)).rejects.toThrow("sslmode must be one of");

  const [{ hba_file: file }] = await query(url, "show hba_file");
  writeFileSync(file, `hostssl ${new URL(url).pathname.slice(1)} all all reject\n${readFileSync(file, "utf8")}`);
  await query(url, "select pg_reload_conf()");
  await eventually(async () => expect(await isEncrypted(url)).toBe(false));
  await expect(isEncrypted(`${url}?sslmode=no-verify`)).rejects.toThrow("pg_hba.conf rejects");
});

test("the URLs that psql takes for a Unix socket and for the system's authorities work", async () => {
  const url = await postgres.createDatabase();
  const { port, pathname } = new URL(url);
  const sockets = dirname(postgres.certificate);
  for (const form of [
    `postgresql://necking@${pathname}?host=${sockets}&port=${port}`,
    `postgres://necking:secret@${pathname}?host=${sockets}&port=${port}&sslmode=require`,
    `postgres://${pathname}?host=${sockets}&port=${port}&user=necking`,
    `postgres://necking@${encodeURIComponent(sockets)}:${port}${pathname}`,
  ]) {
    expect(await isEncrypted(form)).toBe(false);
  }
  await expect(isEncrypted(`postgres://necking:secret@/game?host=${folder}`)).rejects.toThrow(
    new RegExp(`^Cannot use the database at ${folder}/game: .*No PostgreSQL has its socket`),
  );

  await expect(isEncrypted(`${url}?sslrootcert=system`)).rejects.toThrow("self-signed");
  const usual = getCACertificates();
  onTestFinished(() => setDefaultCACertificates(usual));
  setDefaultCACertificates([readFileSync(postgres.certificate, "utf8")]);
  expect(await isEncrypted(`${url}?sslmode=verify-full&sslrootcert=system`)).toBe(true);
});

test.for(["WIN1252", "EUC_JP"])(
  "a database in %s keeps names in any script, and those that it had",
  async (encoding) => {
    const url = new URL(await postgres.createDatabase());
    await query(url.href, `create database "${encoding}" encoding '${encoding}' template template0`);
    url.pathname = encoding;
    const store = await open(url.href);
    await query(url.href, "insert into players values ('old', 'Émile', 25, 8, 1, 1, 0)");
    const names = ["Łukasz 🦒", "\x1a0041 é زرافة"] as const;
    const process = { id: "process", host: "host", pid: 1 };
    const row = { id: "room", epoch: 1, format: 1, data: names[0], creator: "", resultId: undefined };
    await store.rooms.write(process, [{ ...row, isNew: true, parts: new Map(), replacesParts: false }], []);
    await store.saveResult(ratedDuel(...names));
    expect((await store.rooms.find("room"))!.data).toBe(names[0]);
    expect((await store.leaderboard(FIRST_PAGE)).players.map(({ name }) => name)).toEqual([...names, "Émile"]);
  },
);

test("a database that was read-only for a while is known to fail, and is then written to again", async () => {
  const url = await postgres.createDatabase();
  const store = await open(url);
  const name = new URL(url).pathname.slice(1);
  const elsewhere = url.replace(/\w+$/, "postgres");
  await query(elsewhere, `alter database ${name} set default_transaction_read_only = on`);
  await query(elsewhere, `select pg_terminate_backend(pid) from pg_stat_activity where datname = '${name}'`);
  await eventually(() => expect(store.health.fault).toContain("read-only"));
  const write = () => store.rooms.write({ id: "process", host: "host", pid: 1 }, [], []);
  await eventually(() => expect(write()).rejects.toThrow("read-only"));
  await query(elsewhere, `alter database ${name} reset default_transaction_read_only`);
  await eventually(write);
  await eventually(() => expect(store.health).toMatchObject({ fault: undefined, unsaved: 0, lost: 0 }));
});

test("behind a pooler that takes its connections in turn, starts leave no lock, and wait for none that was left", async () => {
  const direct = new URL(await postgres.createDatabase());
  const port = await freePort();
  writeFileSync(join(folder, "users.txt"), '"necking" ""');
  const settings = `[databases]\nnecking = host=127.0.0.1 port=${direct.port} dbname=${direct.pathname.slice(1)}
[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\npool_mode = transaction
server_round_robin = 1\nauth_type = trust\nauth_file = ${folder}/users.txt\n`;
  writeFileSync(join(folder, "pgbouncer.ini"), settings);
  const pooler = await startDaemon(findTool("pgbouncer", "pgbouncer"), [join(folder, "pgbouncer.ini")], port, owner());
  onTestFinished(() => pooler.stop());
  const url = `postgres://necking@127.0.0.1:${port}/necking`;
  await Promise.all(Array.from({ length: 5 }, () => query(url, "select pg_sleep(0.3)")));

  const start = async () => (await openDatabase(folder, url)).destroy();
  await Promise.all([start(), start(), start()]);
  expect(await query(direct.href, "select pid from pg_locks where locktype = 'advisory'")).toEqual([]);
  // Kysely's, as version 0.1.0 leaves it.
  await query(url, "select pg_advisory_lock(3853314791062309107)");
  await start();
});

test("a backup goes from PostgreSQL to SQLite and back, whole, and never into a database that has been used", async () => {
  const url = await postgres.createDatabase();
  await query(url, readFileSync(join(FIXTURES, "store-v4.postgres.sql"), "utf8"));
  await backUp(join(folder, "old.backup"), { dataDir: folder, databaseUrl: url });
  const source = await open(url);
  for (let match = 0; match < 60; match++) await source.saveResult(ratedDuel(`Ł ${match}`, "rival"));
  const secret = source.issueGuest();
  async function contentsOf(store: Store) {
    const { replays } = await store.listReplays({ offset: 0, limit: 100 });
    const replay = await store.readReplay(replays[0]!.id);
    const guest = store.identifyGuest(secret);
    return [replays, replay, guest, await store.profileOf("rival"), await store.recomputeRatings()];
  }
  const file = join(folder, "file.backup");
  const sqlite = { dataDir: newFolder() };
  await backUp(file, { dataDir: folder, databaseUrl: url });
  await restore(file, sqlite, false);
  await backUp(file, sqlite);
  await expect(restore(file, { dataDir: newFolder(), databaseUrl: url }, true)).rejects.toThrow("never replaced");
  const [again, old] = [await postgres.createDatabase(), await postgres.createDatabase()];
  await restore(file, { dataDir: newFolder(), databaseUrl: again }, false);
  await restore(join(folder, "old.backup"), { dataDir: newFolder(), databaseUrl: old }, false);
  expect(await query(old, "select name from necking_migrations")).toHaveLength(4);

  for (const copy of [await open(undefined, sqlite.dataDir), await open(again)]) {
    expect(await contentsOf(copy)).toEqual(await contentsOf(source));
    expect((await copy.saveResult(ratedDuel("ana", "rival"))).ratings).toHaveLength(2);
  }
});

test("after a Redis failover behind one address, a cluster is whole again", async () => {
  const ports = [await freePort(), await freePort()] as const;
  for (const port of ports) {
    const daemon = await startRedis(port, newFolder());
    onTestFinished(() => daemon.stop());
  }
  const [old, next] = ports.map((port) => new Redis(port, "127.0.0.1")) as [Redis, Redis];
  onTestFinished(() => [old, next].forEach((redis) => redis.disconnect()));
  await old.config("SET", "repl-diskless-sync-delay", "0");
  await next.replicaof("127.0.0.1", ports[0]);

  let primary: number = ports[0];
  const address = createServer((socket) => {
    const redis = connect(primary, "127.0.0.1").on("error", () => socket.destroy());
    socket.on("error", () => redis.destroy());
    socket.pipe(redis).pipe(socket);
  });
  await once(address.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void address.close());
  const shared = {
    NECKING_REDIS_URL: `redis://127.0.0.1:${(address.address() as AddressInfo).port}`,
    NECKING_DATABASE_URL: await postgres.createDatabase(),
    // With PostgreSQL, processes may share a folder.
    NECKING_DATA_DIR: newFolder(),
  };
  async function startProcess(name: string) {
    const server = await startTestServer({ env: { ...shared, NECKING_PUBLIC_ADDRESS: name } });
    onTestFinished(() => server.stop());
    return server;
  }
  const [one, two] = await Promise.all([startProcess("one.test"), startProcess("two.test")]);

  await eventually(async () => expect(await old.info("replication")).toContain("state=online"));
  await old.call("FAILOVER");
  await eventually(async () => expect(await next.info("replication")).toContain("role:master"));
  primary = ports[1];
  await eventually(async () => expect(await next.pubsub("CHANNELS", "p:*")).toHaveLength(2));
  const id = await openMatch(one);
  await eventually(() => accepted(two.post(`api/matches/${id}/join`)));
  await eventually(async () => expect(await healthAt(two)).toEqual({ ok: true }));
});

test("a match that ended in an outage keeps its winner, though its process dies and another resumes the fight", async () => {
  const options = { tuning: ENDLESS_MATCH, env: { NECKING_DATABASE_URL: await postgres.createDatabase() } };
  const [one, two] = await Promise.all([startTestServer(options), startTestServer(options)]);
  for (const server of [one, two]) onTestFinished(() => server.stop());
  const { id, ann, ben } = await startDuel(one);
  const isStored = "select id from rooms where result_id is not null";
  await eventually(async () => expect(await query(options.env.NECKING_DATABASE_URL, isStored)).toEqual([{ id }]));
  await postgres.halt();
  ben.concede();
  await ann.notice("saveDelayed");
  one.signal("SIGKILL");
  await postgres.resume();
  const [resumed] = await Promise.all([rejoin(two, ann), rejoin(two, ben)]);
  await expectToGoOn(resumed);

  await one.restart();
  expect(await resumed.closed).toBe(SUSPENDED_CODE);
  const seats = [{ name: "Ann", won: true }, { won: false }];
  expect((await accepted(two.get("api/replays"))).replays).toMatchObject([{ ending: "forfeit", seats }]);
  await eventually(async () => {
    const answers = await Promise.all([one, two].map((server) => server.get(`api/matches/${id}`)));
    expect(answers.map(({ body }) => body.phase)).toContain("finished");
  });
});

test("data that belongs to another user is called that", async () => {
  const user = owner();
  if (!user) throw new Error("This test needs root, or `buildah unshare npm run test:system`");
  const [file, whole] = [join(folder, "file"), join(folder, "whole")];
  for (const dataDir of [file, whole]) await (await openDatabase(dataDir, undefined)).destroy();
  chownSync(file, user.uid, user.gid);
  mkdirSync(join(folder, "closed"), { mode: 0o755 });
  const script = `import { openDatabase } from "./server/store/database.ts";
    process.setuid(${user.uid});
    for (const dataDir of ${JSON.stringify([file, whole, join(folder, "closed/new")])})
      await openDatabase(dataDir).catch((error) => console.log(error.message));`;
  const { stdout } = await promisify(execFile)(process.execPath, ["-e", script], { cwd: ROOT });
  const blamed = Array.from(stdout.matchAll(/: (\S+) belongs to user 0, and this is user \d+/g), ([, path]) => path);
  expect(blamed, stdout).toEqual([join(file, "necking.sqlite"), whole, join(folder, "closed")]);
});
