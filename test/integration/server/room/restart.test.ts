import { readdirSync, readFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import Libsql from "libsql";
import { expect, onTestFinished, test } from "vitest";
import { ROOM_FORMAT } from "../../../../server/room/stored-room.ts";
import { SQLITE_FILE } from "../../../../server/store/database.ts";
import { CLOSE_CODES } from "../../../../shared/protocol/lobby.ts";
import { readReplay } from "../../../../shared/protocol/replay/replay.ts";
import { accepted, eventually, expectToGoOn, join, openMatch, rejoin, startDuel } from "../../../support/player.ts";
import { startTestServer, type Json, type TestServer, type TestServerOptions } from "../../../support/server.ts";

const FIXTURES = joinPath(import.meta.dirname, "../../../fixtures");

async function serve(options: TestServerOptions = {}) {
  const server = await startTestServer(options);
  onTestFinished(() => server.stop());
  return server;
}

function openDatabase({ dataDir }: TestServer) {
  const db = new Libsql(joinPath(dataDir, SQLITE_FILE));
  db.exec("pragma busy_timeout = 20000");
  onTestFinished(() => void db.close());
  return db;
}

async function crash(server: TestServer) {
  server.signal("SIGKILL");
  await server.exited;
}

test("an invitation given out just before a crash still works, a damaged room stops no other, and no token is stored", async () => {
  const server = await serve();
  const broken = await startDuel(server);
  const scratched = await startDuel(server);
  await scratched.ann.phase("fighting");
  const id = await openMatch(server, { private: true });
  const ticket = await accepted(server.post(`api/matches/${id}/join`, { name: "Host" }));
  const db = openDatabase(server);
  // A slow store is not waited for.
  await eventually(() => expect(db.prepare("select id from rooms where data like '%Host%'").all()).toHaveLength(1));
  await crash(server);

  const entries = readdirSync(server.dataDir, { recursive: true, withFileTypes: true }).filter((it) => it.isFile());
  const files = entries.map(({ parentPath, name }) => readFileSync(joinPath(parentPath, name), "latin1"));
  expect(files.filter((text) => text.includes(ticket.seatToken) || text.includes("127.0.0.1"))).toEqual([]);
  db.exec(`update rooms set data = substr(data, 1, 99) where id = '${broken.id}'`);
  db.exec(`update room_parts set bytes = randomblob(500) where room_id = '${scratched.id}'`);
  await server.restart();

  const host = await rejoin(server, { ticket });
  await join(server, id);
  await host.phase("countdown");
  expect(host.room.state.giraffes[0].name).toBe("Host");
  await rejoin(server, scratched.ann);
  await expectToGoOn(await rejoin(server, scratched.ben));
  await eventually(async () => expect((await server.get(`api/matches/${broken.id}`)).status).toBe(404));
  expect(await server.metric('necking_room_resumes_total{fit="damaged"}')).toBe(1);
});

test("while the store is locked matches open and play, and one that then cannot be suspended is saved unfinished", async () => {
  const server = await serve();
  const stored = await startDuel(server);
  const db = openDatabase(server);
  db.exec("begin immediate");
  await eventually(async () => expect(await server.metric("necking_store_errors_total")).toBeGreaterThan(0));
  const unstored = await startDuel(server);
  await Promise.all([expectToGoOn(stored.ann), expectToGoOn(unstored.ann)]);
  server.signal("SIGINT");
  expect(await Promise.all([stored.ann.closed, unstored.ann.closed])).toEqual(Array(2).fill(CLOSE_CODES.shutdown));
  db.exec("commit");
  expect(await server.exited).toBe(0);

  await server.restart();
  await eventually(async () => expect((await server.get(`api/matches/${stored.id}`)).status).toBe(404));
  expect((await accepted(server.get("api/replays"))).replays).toMatchObject([{ ending: "none" }, { ending: "none" }]);
});

test.for([
  ["--max-matches", ["--max-matches", "2"], 2],
  ["their creator's share", ["--rate-limit", "1000"], 30],
] as const)("parties that wake together keep within %s", async ([, args, most]) => {
  const { rooms } = JSON.parse(readFileSync(joinPath(FIXTURES, `rooms-v${ROOM_FORMAT}.json`), "utf8"));
  const { id, format, data } = rooms.find((room: Json) => room.asleep_until);
  const server = await serve({ args: [...args] });
  const insert = openDatabase(server).prepare("insert into rooms values (?, null, 1, ?, 'one', null, ?, ?)");
  const ids = Array.from({ length: most + 6 }, (_, index) => String(index).padStart(id.length, "a"));
  for (const each of ids) insert.run([each, format, Date.now() + 3_600_000, data.replaceAll(id, each)]);
  const answers = await Promise.all(ids.map((each) => server.post(`api/matches/${each}/join`, {})));
  expect(answers.filter(({ status }) => status === 200)).toHaveLength(most);
  expect(await server.metric("necking_matches")).toBe(most);
});

/** Each fixture has the same three rooms, and their tokens. */
test.for(Array.from({ length: ROOM_FORMAT }, (_, index) => index + 1))(
  "rooms of format %i open with their members and score",
  async (format) => {
    const { rooms, parts, tickets } = JSON.parse(readFileSync(joinPath(FIXTURES, `rooms-v${format}.json`), "utf8"));
    const server = await serve({ args: ["--reconnect-seconds", "8", "--max-sleeping-parties", "1"] });
    const db = openDatabase(server);
    const insert = (table: string, row: Json) =>
      db
        .prepare(`insert into ${table} (${Object.keys(row).join()}) values (${Object.keys(row).fill("?").join()})`)
        .run(Object.values(row));
    for (const part of parts) insert("room_parts", { ...part, bytes: Buffer.from(part.bytes, "base64") });
    for (const room of rooms) insert("rooms", { ...room, asleep_until: room.asleep_until && Date.now() + 3_600_000 });

    const back = (name: string) => rejoin(server, { ticket: tickets[name] });
    const [ann, ben, lonely] = await Promise.all([back("Ann"), back("Ben"), back("Dot")]);
    expect(ann.room.state.members.toJSON()).toMatchObject([{ name: "Ann", wins: 1 }, { name: "Ben" }, { name: "Cat" }]);
    expect(ann.room.state).toMatchObject({ bout: 3, round: 2, rounds: 3, leader: 1, host: 1 });
    expect(ann.room.state.giraffes.toJSON()).toMatchObject([
      { roundsWon: 1, poise: 1 },
      { roundsWon: 0, poise: 1 },
    ]);
    await expectToGoOn(ben);
    ben.concede();
    const { replayId } = await ann.notice("saved");
    const replay = await readReplay(await (await fetch(`${server.url}/api/replays/${replayId}`)).blob());
    expect(replay.events.map(({ kind }) => kind)).toEqual(expect.arrayContaining(["blow", "roundWon", "forfeit"]));

    const refusal = await server.post("api/matches", { party: true });
    expect([refusal.status, refusal.body.error]).toEqual([503, expect.stringContaining("empty parties")]);
    const { state } = (await back("Fay")).room;
    expect(state.members.toJSON()).toMatchObject([{ name: "Easy bot" }, { name: "Fay", id: state.host }]);

    // Dot's rival never comes back.
    expect(await lonely.closed).toBe(CLOSE_CODES.closed);
    expect(lonely.notices).toMatchObject([
      {},
      { kind: "cutShort" },
      { kind: "saved", ratings: [], unrated: "unfinished" },
    ]);
    expect((await accepted(server.get("api/replays"))).replays).toMatchObject([{ ending: "none", rated: false }]);
  },
);
