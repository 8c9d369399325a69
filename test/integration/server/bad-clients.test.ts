import { once } from "node:events";
import { connect } from "node:net";
import { fileURLToPath } from "node:url";
import { Protocol } from "@colyseus/core";
import { encode } from "@colyseus/schema";
import fc from "fast-check";
import { Packr } from "msgpackr";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { MAX_MESSAGE_BYTES, MESSAGES_AT_ONCE } from "../../../server/transport/message-limits.ts";
import { ROOM_MESSAGES } from "../../../server/room/messages.ts";
import { SEAT_KINDS } from "../../../shared/bots/registry.ts";
import { CLOSE_CODES } from "../../../shared/protocol/lobby.ts";
import { readReplay } from "../../../shared/protocol/replay/replay.ts";
import { MODE_IDS } from "../../../shared/sim/modes/modes.ts";
import { accepted, eventually, expectToGoOn, join, openMatch, startDuel, watch } from "../../support/player.ts";
import { CLI, startTestServer, type TestServer } from "../../support/server.ts";

const FAULTS = fileURLToPath(new URL("../../support/faults.ts", import.meta.url));
const SEED = 2567;

let server: TestServer;
beforeAll(async () => void (server = await startTestServer({ args: ["--max-matches", "12"] })));
afterAll(() => server.stop());

const errorsLogged = () => server.logs.filter(({ level }) => level === "error" || level === "fatal");

/** A socket that has joined, with no SDK between the test and the wire. */
async function rawSocket(id: string, request: object) {
  const { reservation } = await accepted(server.post(`api/matches/${id}/join`, request));
  const { processId, roomId, sessionId } = reservation;
  const socket = new WebSocket(`ws://127.0.0.1:${server.port}/${processId}/${roomId}?sessionId=${sessionId}`);
  onTestFinished(() => socket.terminate());
  const closed = new Promise<[number, string]>((resolve) =>
    socket.once("close", (code, reason) => resolve([code, String(reason)])),
  );
  await once(socket, "message");
  socket.send(Uint8Array.of(Protocol.JOIN_ROOM));
  let onPong = () => {};
  socket.on("message", (frame: Buffer) => frame[0] === Protocol.PING && onPong());
  const pong = () =>
    new Promise<true>((resolve) => {
      onPong = () => resolve(true);
      socket.send(Uint8Array.of(Protocol.PING));
    });
  return { socket, closed, survives: () => Promise.race([pong(), closed.then(() => false)]) };
}

/** Sends text as it is, and gives all that comes back. */
async function rawRequest(text: string): Promise<string> {
  const socket = connect(server.port, "127.0.0.1");
  let answer = "";
  socket.on("data", (chunk) => (answer += String(chunk))).on("error", () => {});
  socket.write(text, "latin1");
  await new Promise((resolve) => socket.once("close", resolve));
  return answer;
}

test.each(
  [
    ["api/matches", "{", 400, /not valid JSON/],
    ["api/matches", "[]", 400, /must be a JSON object/],
    ["api/matches", { mode: "polo" }, 400, /"mode" must be one of duel, brawl/],
    ["api/matches", { seats: ["human", "bot:epic"] }, 400, /"seats.1" must be one of human/],
    ["api/matches", { mode: "brawl", seats: ["human", "human"] }, 400, /3 to 4 seats for brawl, not 2/],
    ["api/matches", { private: "yes" }, 400, /"private" must be true or false/],
    ["api/matches/x/join", { role: "referee" }, 400, /"role" must be one of fighter, spectator/],
    ["api/matches/__proto__/join", {}, 404, /no such match/],
    ["api/quick-match", { name: 7 }, 400, /"name" must be text/],
    ["api/quick-match", { name: "n".repeat(25) }, 400, /"name" must be at most 24 characters/],
    ["api/quick-match", "x".repeat(1_000_000), 413, /larger than 4096 bytes/],
    ["api/leaderboard", {}, 405, /takes GET/],
    ["api/nothing", {}, 404, /nothing at this address/],
  ].map(([path, body, status, error]) => ({ path: path as string, body, status, error: error as RegExp })),
)("POST $path is refused with $status: $error", async ({ path, body, status, error }) => {
  expect(await server.post(path, body)).toMatchObject({ status, body: { error: expect.stringMatching(error) } });
});

test.each([
  ["api/replays?limit=0", 400],
  ["api/replays?limit=101", 400],
  ["api/leaderboard?offset=-1", 400],
  [`api/leaderboard?offset=${"9".repeat(40)}`, 400],
  ["api/replays/unknown", 404],
  ["api/replays/%00", 404],
])("GET %s is refused with %i", async (path, status) => {
  expect(await server.get(path)).toMatchObject({ status, body: { error: expect.any(String) } });
});

test("a body of unstated length is refused as soon as it is too large", async () => {
  const head = "POST /api/matches HTTP/1.1\r\nHost: x\r\nConnection: close\r\nTransfer-Encoding: chunked\r\n\r\n";
  expect(await rawRequest(`${head}2000\r\n${" ".repeat(0x2000)}\r\n`)).toMatch(/^HTTP\/1.1 413/);
});

test("an unknown or malformed message is answered, and its sender plays on", async () => {
  const { ann } = await startDuel(server);
  ann.room.send("constructor", { a: 1 });
  ann.room.send("intent", { drive: "fast" });
  ann.room.send("rematch");
  await eventually(() => expect(ann.notices.filter(({ kind }) => kind === "refused")).toHaveLength(3));
  await expectToGoOn(ann);
});

test.each([
  ["an unreliable-input frame", [Uint8Array.of(Protocol.ROOM_INPUT_UNRELIABLE, 255, 255)], 4103, /kind of frame/],
  ["text", ["hello"], 4103, /kind of frame/],
  ["an oversized message", [new Uint8Array(MAX_MESSAGE_BYTES + 1)], 1009, /^/],
  ["a flood", Array(MESSAGES_AT_ONCE * 20).fill(Uint8Array.of(Protocol.JOIN_ROOM)), 4103, /messages a second/],
  ["endless unknown messages", Array(600).fill(Uint8Array.of(Protocol.ROOM_DATA, 99)), 4103, /were refused/],
])("%s closes only its sender's socket", async (_what, frames, code, reason) => {
  const { id, ann } = await startDuel(server);
  const { socket, closed, survives } = await rawSocket(id, { role: "spectator" });
  for (const [index, frame] of frames.entries()) {
    socket.send(frame);
    // Reads in between, as a client must to learn why it is closed.
    if (index % 500 === 499 && !(await survives())) break;
  }
  expect(await closed).toEqual([code, expect.stringMatching(reason)]);
  await expectToGoOn(ann);
});

test("ten seconds of intents that arrive at once after a stall are taken", async () => {
  const { ann } = await startDuel(server);
  for (let tick = 0; tick < 600; tick++) ann.room.send("intent", { drive: 127 });
  ann.concede();
  await ann.phase("finished");
});

test("a running match outlives random frames from a fighter", async () => {
  const id = await openMatch(server, { mode: "brawl" });
  const [ann] = [await join(server, id), await join(server, id)];
  const { seatToken } = await accepted(server.post(`api/matches/${id}/join`));
  const text = (word: string) => [0xa0 + word.length, ...Buffer.from(word)];
  const heads = [
    [],
    [13],
    [17],
    [17, 1],
    [13, 0xdb],
    ...["intent", "snapshot", "*"].map((type) => [13, ...text(type)]),
  ];
  const frame = fc.tuple(fc.constantFrom(...heads), fc.uint8Array({ maxLength: 40 }));

  let peer = await rawSocket(id, { seatToken });
  for (const [head, tail] of fc.sample(frame, { seed: SEED, numRuns: 250 })) {
    if ((head[0] ?? tail[0]) === Protocol.LEAVE_ROOM) continue;
    peer.socket.send(Uint8Array.of(...head, ...tail));
    if (!(await peer.survives())) peer = await rawSocket(id, { seatToken });
  }
  await expectToGoOn(ann);
  expect(errorsLogged()).toEqual([]);
});

/** MessagePack with every extension that its library knows. */
const richPackr = new Packr({ structuredClone: true, moreTypes: true });

function frameOf(code: number, type: string | number, body: Uint8Array) {
  const head = Buffer.alloc(64, code);
  const cursor = { offset: 1 };
  if (typeof type === "string") encode.string(head, type, cursor);
  else encode.number(head, type, cursor);
  return Buffer.concat([head.subarray(0, cursor.offset), body]);
}

test.each([
  ["a match", { mode: "brawl" }],
  ["a party", { party: true }],
] as const)("no message of any name and body does more in %s than get its sender refused", async (_, plan) => {
  const id = await openMatch(server, plan);
  const { seatToken } = await accepted(server.post(`api/matches/${id}/join`));
  let sender = await rawSocket(id, { seatToken });
  const others = [await join(server, id), await join(server, id)];
  const witness = await watch(server, id);

  const types = ROOM_MESSAGES.map(({ type }) => type);
  const names = [...types, ...types.map(String), "*", "datagram", "__proto__", "", 0, -1, 255];
  const allNames = [...names, ...names.map((name) => `_$b${name}`)];
  const anything = { withBigInt: true, withDate: true, withMap: true, withSet: true, withTypedArray: true };
  const value = fc.oneof(fc.anything({ ...anything, maxDepth: 2, maxKeys: 3 }), fc.constantFrom(...types));
  const body = fc.oneof(
    value.map((each) => richPackr.pack(each)),
    fc.uint8Array({ maxLength: 12 }),
  );
  const bodies = fc.sample(body, { seed: SEED, numRuns: allNames.length * 12 });

  for (const name of allNames) {
    for (const code of [Protocol.ROOM_DATA, Protocol.ROOM_DATA_BYTES]) {
      for (const sent of [new Uint8Array(), ...bodies.splice(0, 6)]) sender.socket.send(frameOf(code, name, sent));
      if (!(await sender.survives())) sender = await rawSocket(id, { seatToken });
    }
  }
  expect(errorsLogged()).toEqual([]);
  for (const { room } of [...others, witness]) expect(room.connection.isOpen).toBe(true);
  expect(await server.get(`api/matches/${id}`)).toMatchObject({ status: 200 });
});

test("a spectator's message that would unfold to gigabytes is refused", async () => {
  const { id, ann } = await startDuel(server);
  const { socket, survives } = await rawSocket(id, { role: "spectator" });
  const notice = new Promise<void>((resolve) =>
    socket.on("message", (frame: Buffer) => frame.includes("not plain MessagePack") && resolve()),
  );
  // Each level refers to the one below twice, and the extension for errors turns its argument into text.
  let tower: unknown = "neck";
  for (let level = 0; level < 40; level++) tower = [tower, tower];
  const error = Uint8Array.of(0xd4, 0x65, 0, ...richPackr.pack(["Error", tower]));
  socket.send(frameOf(Protocol.ROOM_DATA, "ready", error));
  await notice;
  expect(await survives()).toBe(true);
  await expectToGoOn(ann);
});

test("a running match outlives random requests, and each gets an answer or a refusal", async () => {
  const { id, ann } = await startDuel(server);
  const field = <T>(likely: fc.Arbitrary<T>) =>
    fc.oneof({ arbitrary: likely, weight: 2 }, fc.jsonValue({ maxDepth: 2 }));
  const fields = {
    mode: field(fc.constantFrom(...MODE_IDS)),
    seats: field(fc.array(fc.constantFrom(...SEAT_KINDS), { maxLength: 5 })),
    private: field(fc.boolean()),
    role: field(fc.constantFrom("fighter", "spectator")),
    name: field(fc.string({ unit: "binary", maxLength: 30 })),
    seatToken: field(fc.string()),
    guest: field(fc.string({ unit: "binary" })),
    reconnectionToken: field(fc.constantFrom("__proto__", "constructor", "")),
  };
  const body = fc.oneof(fc.record(fields, { requiredKeys: [] }), fc.json(), fc.uint8Array());
  const path = fc.constantFrom("api/matches", "api/quick-match", `api/matches/${id}/join`, `matchmake/reconnect/${id}`);
  await fc.assert(
    fc.asyncProperty(path, body, async (route, sent) => {
      const { status, body: answer } = await server.post(route, sent);
      if (status !== 200) expect(answer.error).toEqual(expect.any(String));
      expect(status < 500 || answer.code === "serverFull").toBe(true);
    }),
    { seed: SEED, numRuns: 250 },
  );

  const piece = fc.constantFrom(
    "/",
    "//",
    "..",
    "%",
    "%00",
    "%2e",
    "\\",
    "?",
    "#",
    "[",
    "\xff",
    "api",
    "replays",
    "assets",
  );
  const target = fc
    .array(fc.oneof(piece, fc.constant("/p/constructor?sessionId=__proto__")))
    .map((all) => all.join(""));
  const upgrade = "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 7";
  const header = fc.constantFrom("Range: bytes=9-1", "Origin: null", "Authorization: Bearer %", upgrade);
  await fc.assert(
    fc.asyncProperty(target, header, async (url, extra) => {
      const answer = await rawRequest(`GET /${url} HTTP/1.1\r\nHost: x\r\n${extra}\r\nConnection: close\r\n\r\n`);
      expect(answer).toMatch(/^HTTP\/1.1 [24]\d\d/);
    }),
    { seed: SEED, numRuns: 150 },
  );
  await expectToGoOn(ann);
  expect(errorsLogged()).toEqual([]);
});

test("an exception ends its own match and no other, and neither a closed room nor a waiting one has a world", async () => {
  const faulty = await startTestServer({ command: [process.execPath, "--import", FAULTS, CLI] });
  onTestFinished(() => faulty.stop());
  const { ann, ben } = await startDuel(faulty);

  const inTick = await openMatch(faulty, { mode: "brawl", seats: ["human", "human", "bot:easy"] });
  const inJoin = await openMatch(faulty, { mode: "brawl", seats: ["human", "bot:easy", "bot:easy", "human"] });
  for (const id of [inTick, inJoin]) {
    const victim = await join(faulty, id);
    const { reservation } = await accepted(faulty.post(`api/matches/${id}/join`));
    new WebSocket(`ws://127.0.0.1:${faulty.port}/p/${id}?sessionId=${reservation.sessionId}`).on("error", () => {});
    expect(await victim.closed).toBe(CLOSE_CODES.failed);
  }

  ben.room.send("rename", "Fault");
  expect((await ben.notice("refused")).error).toContain("the server has hit a fault");
  await expectToGoOn(ann);
  await eventually(async () => expect(await faulty.metric("necking_matches")).toBe(1));
  expect(await faulty.metric("necking_match_failures_total")).toBe(2);
  expect(faulty.logs.flatMap(({ err }) => err?.message ?? [])).toEqual([
    "planted in a tick",
    "planted in a join",
    "planted in a message",
  ]);
  const [kept] = await eventually(async () => {
    const { replays } = await accepted(faulty.get("api/replays"));
    expect(replays).toMatchObject([{ matchId: inTick, ending: "none", rated: false }]);
    return replays;
  });
  expect((await readReplay(await (await fetch(`${faulty.url}/api/replays/${kept.id}`)).blob())).lastTick).toBe(30);

  await Promise.all([ann.room.leave(), ben.room.leave()]);
  await join(faulty, await openMatch(faulty, { party: true }));
  await eventually(() => {
    faulty.signal("SIGUSR2");
    expect(faulty.logs).toContainEqual({ liveWorlds: 0 });
  });
});
