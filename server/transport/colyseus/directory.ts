import { format } from "node:util";
import { matchMaker } from "@colyseus/core";
import { setLogger } from "@colyseus/core/Logger";
import type { Log } from "../../base/log.ts";
import { Refusal } from "../../base/refusal.ts";
import { CLUSTER_PATIENCE_MS } from "../../room/room-keeper.ts";
import type { Config } from "../../config/config.ts";
import type { Directory, RoomHandle } from "../../matchmaking/directory.ts";
import { ColyseusRoom, ROOM_NAME, type ColyseusRoomOptions } from "./colyseus-room.ts";
import { ProcessProbes } from "./process-probes.ts";
import { localRegistry, type RoomEntry } from "./registry.ts";

interface DirectoryNeeds extends Omit<ColyseusRoomOptions, "createRoom"> {
  readonly config: Pick<Config, "redisUrl" | "publicAddress">;
  readonly log: Log;
}

/** Starts Colyseus's matchmaker, of which a process has one. Throws one clear line if it cannot join its cluster. */
export async function openDirectory({ config, log, metrics, datagrams }: DirectoryNeeds): Promise<Directory> {
  // What Colyseus calls an error is mostly a client's mistake; real faults reach `onUncaughtException`.
  const debug = (...parts: unknown[]): void => log.debug(format(...parts));
  setLogger({ trace: debug, debug, info: debug, warn: debug, error: debug });
  const registry = config.redisUrl
    ? await (await import("./redis-registry.ts")).openRedisRegistry(config.redisUrl, log)
    : localRegistry();
  await matchMaker.setup(registry.presence, registry.driver, config.publicAddress);
  // Its own checks would take a process that stalls for two seconds for dead; the registry does this job.
  matchMaker.setHealthChecksEnabled(false);
  matchMaker.defineRoomType(ROOM_NAME, ColyseusRoom);
  await matchMaker.accept();
  await registry.enter();
  const probes = new ProcessProbes();
  return {
    processId: matchMaker.processId,
    // `createRoom` would choose a process by load. This builds the room here, so the options need not be JSON.
    open: (createRoom) =>
      matchMaker
        .handleCreateRoom(ROOM_NAME, { createRoom, metrics, datagrams } satisfies ColyseusRoomOptions)
        .then(handleOf),
    list: async () => (await registry.list()).map(handleOf),
    async waiters() {
      const entries = (await registry.list()).filter(({ metadata }) => metadata?.waiter);
      const answers = await Promise.all(entries.map((entry) => probes.answers(entry)));
      return entries.filter((_, index) => answers[index]).map(handleOf);
    },
    isReachable: () => registry.isReachable(),
    checkComplete: () => registry.checkComplete(),
    livingProcesses: () => registry.livingProcesses(),
    find: (id) => registry.find(id).then((entry) => entry && handleOf(entry)),
    exclusively: (pairing) => registry.exclusively(pairing),
    close: () => registry.close(),
  };
}

function handleOf(entry: RoomEntry): RoomHandle {
  return {
    ...entry.metadata!,
    async admit(application) {
      const answer = await call(entry, "admit", application);
      if ("refusal" in answer) throw new Refusal(answer.refusal.code, answer.refusal.error);
      return answer.ticket;
    },
    async reconnect(reconnectionToken) {
      // Colyseus's own `reconnect` would look the room up in the driver, which holds only this process's rooms.
      const sessionId = await call(entry, "checkReconnectionToken", reconnectionToken);
      if (!sessionId) throw new Refusal("seatLost", "This reconnection token is not valid, or no longer.");
      return matchMaker.buildSeatReservation(entry, sessionId);
    },
    visitors: () => call(entry, "visitors"),
    dismiss: () => call(entry, "dismiss"),
  };
}

async function call<Method extends "admit" | "checkReconnectionToken" | "visitors" | "dismiss">(
  { processId, roomId }: RoomEntry,
  method: Method,
  ...args: Parameters<ColyseusRoom[Method]>
): Promise<Awaited<ReturnType<ColyseusRoom[Method]>>> {
  const isLocal = processId === matchMaker.processId;
  if (isLocal && !matchMaker.getLocalRoomById(roomId)) throw new Refusal("matchGone", "This match has closed.");
  try {
    // An admission may wait long for the store, so a process that has stalled is found by a quicker question first.
    const timeoutMs = method === "admit" ? 2 * CLUSTER_PATIENCE_MS : undefined;
    if (timeoutMs && !isLocal) await matchMaker.remoteRoomCall(roomId, "roomId");
    return (await matchMaker.remoteRoomCall<ColyseusRoom>(roomId, method, args, timeoutMs)) as never;
  } catch (error) {
    if (isLocal) throw error;
    // Colyseus's own error quotes the arguments, which are secrets.
    throw new Refusal("unavailable", "The server that holds this match does not answer.", 2);
  }
}
