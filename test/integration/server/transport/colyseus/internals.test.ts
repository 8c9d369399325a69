/**
 * What server/colyseus assumes about Colyseus and ws beyond their documented API. When one of these fails after an
 * upgrade, read the comment at the place that it names: the workaround needs mending, or is no longer needed.
 */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join as joinPath } from "node:path";
import {
  ClientState,
  LocalDriver,
  LocalPresence,
  logger,
  matchMaker,
  Protocol,
  SchemaSerializer,
} from "@colyseus/core";
import type { Client } from "@colyseus/core";
import { RedisDriver } from "@colyseus/redis-driver";
import { Decoder } from "@colyseus/schema";
import { Client as SdkClient } from "@colyseus/sdk";
import { Redis } from "ioredis";
import { afterAll, afterEach, expect, onTestFinished, test, vi } from "vitest";
import { startServer } from "../../../../../server/main/start.ts";
import { Rooms } from "../../../../../server/matchmaking/rooms.ts";
import { CopyingSerializer } from "../../../../../server/transport/colyseus/copying-serializer.ts";
import type { GuardedSocket } from "../../../../../server/transport/colyseus/guarded-socket.ts";
import { MirroredDriver } from "../../../../../server/transport/colyseus/mirrored-driver.ts";
import { OutageProofPresence } from "../../../../../server/transport/colyseus/outage-proof-presence.ts";
import { PROCESS_CHANNEL } from "../../../../../server/transport/colyseus/redis-registry.ts";
import { readConfig } from "../../../../../server/config/config.ts";
import { createLog } from "../../../../../server/base/log.ts";
import { FEED, SNAPSHOT_REQUEST } from "../../../../../shared/protocol/messages.ts";
import type { MemberView } from "../../../../../shared/protocol/room-view.ts";
import { writeRoom } from "../../../../../shared/protocol/state-writer.ts";
import { RoomState } from "../../../../../shared/protocol/state.ts";
import { eventually, expectToGoOn, join, openMatch, playerIn, startDuel, watch } from "../../../../support/player.ts";
import { apiAt, CLI, startTestServer } from "../../../../support/server.ts";
import { freePort } from "../../../../support/tools.ts";

const dataDir = mkdtempSync(joinPath(tmpdir(), "necking-internals-"));
const log = createLog("silent");
const server = await startServer(readConfig(["--host", "127.0.0.1", "--port", "0", "--data-dir", dataDir], {}), log);
const api = apiAt(server.url);
afterEach(() => void vi.restoreAllMocks());
afterAll(async () => {
  await server.stop(0);
  rmSync(dataDir, { recursive: true });
});

const clientsIn = (id: string): Client[] => [...matchMaker.getLocalRoomById(id).clients];
const methodsOf = ({ prototype }: { prototype: object }) =>
  Object.getOwnPropertyNames(prototype).filter((name) => name !== "constructor");

/** The methods of a class that are called while a room opens, is played in and closes. */
async function calledInOneLife(type: { prototype: object }): Promise<string[]> {
  const spies = methodsOf(type).map(
    (name) => [name, vi.spyOn(type.prototype as Record<string, () => void>, name)] as const,
  );
  const { id, ann, ben } = await startDuel(api);
  await Promise.all([ann.room.leave(), ben.room.leave()]);
  await eventually(() => expect(matchMaker.getLocalRoomById(id)).toBeUndefined());
  await matchMaker.stats.persist(true);
  return spies.flatMap(([name, spy]) => (spy.mock.calls.length > 0 ? [name] : [])).sort();
}

test("CopyingSerializer: the stock serializer overwrites a patch with the next", () => {
  const state = new RoomState();
  const serializer = new SchemaSerializer<RoomState>();
  serializer.reset(state);
  const held: Uint8Array[] = [];
  const client = { state: ClientState.JOINED, raw: (patch: Uint8Array) => void held.push(patch) } as Client;
  for (state.tick = 1; state.tick <= 3; state.tick++) serializer.applyPatches([client]);
  expect([...held[1]!]).toEqual([...held[2]!]);
});

test("CopyingSerializer: spectators share one copy of each patch, which later patches leave intact", async () => {
  const id = await openMatch(api, { seats: ["bot:easy", "bot:easy"] });
  const [spectator] = [await watch(api, id), await watch(api, id)];
  const [first, second] = clientsIn(id).map((client) => vi.spyOn(client, "raw"));
  await expectToGoOn(spectator);
  const patches = first!.mock.calls.map(([patch]) => patch);
  expect(new Set(patches.map(String)).size).toBe(patches.length);
  expect(patches.length).toBeGreaterThan(2);
  patches.forEach((patch, index) => expect(patch).toBe(second!.mock.calls[index]![0]));
});

test("CopyingSerializer: a joiner gets each member once, though the list has shrunk and grown since the last patch", () => {
  const state = new RoomState();
  const [watcher, joiner] = [0, 1].map(() => {
    const decoder = new Decoder(new RoomState());
    const raw = (bytes: Uint8Array) => void decoder.decode(bytes, { offset: 1 });
    return { state: ClientState.JOINED, raw, members: () => decoder.state.members.map(({ id }) => id) };
  });
  const clients = [watcher] as unknown as Client[];
  const serializer = new CopyingSerializer(clients);
  const show = (...ids: number[]) =>
    writeRoom(state, {
      members: ids.map((id) => ({ id }) as MemberView),
      party: undefined,
      pause: undefined,
      spectators: 0,
    });
  serializer.reset(state);
  show(1, 2, 3);
  serializer.applyPatches(clients);
  show(1);
  show(1, 4, 5, 6);
  clients.push(joiner as unknown as Client);
  joiner!.raw(serializer.getFullState(clients[1]));
  serializer.applyPatches(clients);
  for (const client of [watcher, joiner]) expect(client!.members()).toEqual([1, 4, 5, 6]);
});

test("ColyseusRoom: a fighter's feed leaves in the same write as its patch", async () => {
  const id = await openMatch(api, { seats: ["human", "bot:easy"] });
  const ann = await join(api, id);
  ann.room.onMessage("*", () => {});
  const { tcp } = clientsIn(id)[0]!.ref as GuardedSocket;
  const writes: Buffer[][] = [];
  const writev = tcp._writev!.bind(tcp);
  tcp._writev = (chunks, done) => {
    writes.push(chunks.map(({ chunk }) => Buffer.from(chunk)));
    writev(chunks, done);
  };
  ann.room.send(SNAPSHOT_REQUEST);
  const writesWithFeed = () =>
    writes.filter((chunks) => chunks.some(([kind, type]) => kind === Protocol.ROOM_DATA_BYTES && type === FEED));
  await eventually(() => expect(writesWithFeed().length).toBeGreaterThan(3));
  for (const chunks of writesWithFeed()) expect(chunks.map((chunk) => chunk[0])).toContain(Protocol.ROOM_STATE_PATCH);
});

test("ColyseusRoom: a room keeps no fast timer of its own", async () => {
  const [started, stopped] = [vi.spyOn(globalThis, "setInterval"), vi.spyOn(globalThis, "clearInterval")];
  await openMatch(api);
  const running = started.mock.calls.filter((_, index) =>
    stopped.mock.calls.every(([timer]) => timer !== started.mock.results[index]!.value),
  );
  expect(running.map(([, ms]) => ms)).toContain(3_600_000);
  expect(running.filter(([, ms]) => ms! < 500)).toEqual([]);
});

test("openDirectory: a room is built before `open` returns, so the limits count it at once", async () => {
  const create = Reflect.get(Rooms.prototype, "create");
  let added = 0;
  vi.spyOn(Rooms.prototype, "create").mockImplementation(function (this: Rooms, ...args) {
    const before = this.local.length;
    const opening = create.apply(this, args);
    added = this.local.length - before;
    return opening;
  });
  await openMatch(api);
  expect(added).toBe(1);
});

test("openDirectory: what Colyseus logs goes to our log, at the debug level", () => {
  const debug = vi.spyOn(log, "debug");
  logger.error("%s expired", "reservation");
  expect(debug).toHaveBeenCalledWith("reservation expired");
});

test("OutageProofPresence: it covers every presence command that Colyseus sends", async () => {
  const hset = vi.spyOn(LocalPresence.prototype, "hset");
  const called = await calledInOneLife(LocalPresence);
  expect(called).toEqual(["hset", "subscribe", "unsubscribe"]);
  expect(methodsOf(OutageProofPresence)).toEqual(expect.arrayContaining(called));
  expect(new Set(hset.mock.calls.map(([key]) => key))).toEqual(new Set(["roomcount"]));
});

test("MirroredDriver: it covers every driver call that changes a listing", async () => {
  const called = await calledInOneLife(LocalDriver);
  // `update` only counts clients, and no listing shows Colyseus's count.
  expect(called.filter((name) => !methodsOf(MirroredDriver).includes(name))).toEqual(["findOne", "has", "update"]);
  expect(called).toEqual(expect.arrayContaining(["insert", "persist", "remove"]));
});

test("RedisRegistry: a process subscribes to a channel that is named after it", async () => {
  expect(await matchMaker.presence.channels(`${PROCESS_CHANNEL}*`)).toEqual([PROCESS_CHANNEL + matchMaker.processId]);
});

test("RedisRegistry: a RedisDriver whose query has failed once fails for ever", async () => {
  const redis = new Redis({ host: "127.0.0.1", port: await freePort(), lazyConnect: true });
  onTestFinished(() => redis.disconnect());
  vi.spyOn(redis, "hgetall").mockRejectedValueOnce(new Error("down")).mockResolvedValue({});
  const driver = new RedisDriver(redis);
  for (let query = 0; query < 2; query++) await expect(driver.query({ name: "match" })).rejects.toThrow("down");
  expect(await new RedisDriver(redis).query({ name: "match" })).toEqual([]);
});

test("GuardedTransport: the SDK can reconnect to a Node that has no global WebSocket, as Node 20 has none", async () => {
  const older = await startTestServer({ command: [process.execPath, "--no-experimental-websocket", CLI] });
  onTestFinished(() => older.stop());
  const { ben } = await startDuel(older);
  const token = ben.room.reconnectionToken;
  await ben.drop();
  await expectToGoOn(await playerIn(await new SdkClient(older.url).reconnect(token), ben.ticket));
});
