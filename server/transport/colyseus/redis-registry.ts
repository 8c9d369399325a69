import { isIP } from "node:net";
import { matchMaker } from "@colyseus/core";
import { RedisDriver } from "@colyseus/redis-driver";
import { Redis } from "ioredis";
import { isCertificateFault } from "../../base/certificate-fault.ts";
import type { Log } from "../../base/log.ts";
import type { Registry, RoomEntry } from "./registry.ts";
import { Refusal } from "../../base/refusal.ts";
import { ROOM_NAME } from "./colyseus-room.ts";
import { OutageProofPresence } from "./outage-proof-presence.ts";
import { withLock } from "./redis-lock.ts";
import { MirroredDriver } from "./mirrored-driver.ts";

const BEAT_MS = 1000;
/** A process that is still connected but silent, being stalled or on a lost host, counts as alive for this long. */
const SILENCE_SECONDS = 7;
/** After Redis returns: time for the other processes to reconnect and list their rooms again. */
const SETTLING_MS = 5000;
/** Colyseus subscribes each process to this prefix and its id. */
export const PROCESS_CHANNEL = "p:";

const processKey = (processId: string): string => `necking:process:${processId}`;

function refuseAsUnsure(): never {
  throw new Refusal("unavailable", "The server that holds this match cannot be reached.", 2);
}

/** Throws one clear line if Redis cannot be reached. */
export async function openRedisRegistry(url: string, log: Log): Promise<Registry> {
  const { protocol, hostname, host } = new URL(url);
  const isNamed = !isIP(hostname.replace(/^\[|\]$/g, ""));
  const redis = new Redis(url, {
    // A managed service finds the customer by this name, which ioredis would not send.
    ...(protocol === "rediss:" && isNamed && { tls: { servername: hostname } }),
    // With this greeting, ioredis takes a subscriber that a proxy has closed at once for ready, and never reconnects.
    disableClientInfo: true,
    // A connection that owes an answer for this long is half open, and is replaced.
    socketTimeout: 4000,
    // After a failover the same name leads to the new primary.
    reconnectOnError: ({ message }) => message.startsWith("READONLY"),
    lazyConnect: true,
    // During an outage a command fails at once, and nothing piles up.
    enableOfflineQueue: false,
    maxRetriesPerRequest: 0,
    commandTimeout: 4000,
    connectTimeout: 5000,
    retryStrategy: () => 500,
  });
  const presence = new OutageProofPresence(redis);
  // `connect` rejects with "Connection is closed", whatever the cause was.
  let cause: NodeJS.ErrnoException | undefined;
  redis.once("error", (error) => (cause = error));
  try {
    await redis.connect();
    await presence.connect();
  } catch (error) {
    presence.shutdown();
    const reason = cause?.message || cause?.code || (error as Error).message;
    const remedy =
      cause && isCertificateFault(cause)
        ? ". Set NODE_EXTRA_CA_CERTS to the file of your provider's CA certificate"
        : "";
    throw new Error(`Cannot reach Redis at ${host}: ${reason}${remedy}`, { cause: error });
  }
  return new RedisRegistry(redis, presence, log);
}

/**
 * The rooms of all processes that share one Redis. Each process is the authority on its own rooms and rewrites them
 * whenever Redis has forgotten. A process is alive while it keeps its subscription, which ends the moment it is killed
 * but outlasts a stall, and its heartbeat, which ends even when its host vanishes without closing the connection.
 */
class RedisRegistry implements Registry {
  readonly presence: OutageProofPresence;
  readonly driver: MirroredDriver;
  readonly #redis: Redis;
  readonly #log: Log;
  #timer: NodeJS.Timeout | undefined;
  #settledAtMs = 0;
  #reachable = true;
  /** Processes that had listings and were not alive at the last beat. */
  #suspects = new Set<string>();

  constructor(redis: Redis, presence: OutageProofPresence, log: Log) {
    this.presence = presence;
    this.driver = new MirroredDriver(new RedisDriver(redis));
    this.#redis = redis;
    this.#log = log;
  }

  async enter(): Promise<void> {
    const { publicAddress } = matchMaker;
    if ([...(await this.#livingProcesses()).values()].includes(publicAddress)) {
      throw new Error(`Another process already has --public-address ${publicAddress}; each needs its own`);
    }
    await this.#announce();
    this.#timer = setInterval(() => void this.#beat(), BEAT_MS);
    this.#redis.on("ready", () => {
      this.#settledAtMs = performance.now() + SETTLING_MS;
      void this.#beat();
    });
  }

  async list(): Promise<RoomEntry[]> {
    const others = await Promise.all([this.#storedEntries(), this.#livingProcesses()]).then(
      ([stored, living]) =>
        stored.filter(({ processId }) => processId !== matchMaker.processId && living.has(processId)),
      () => [],
    );
    return [...this.driver.rooms, ...others];
  }

  async find(roomId: string): Promise<RoomEntry | undefined> {
    const own = this.driver.own(roomId);
    if (own) return own;
    const lookUps = [new RedisDriver(this.#redis).findOne({ roomId }), this.#livingProcesses()] as const;
    const [entry, living] = await Promise.all(lookUps).catch(refuseAsUnsure);
    return entry?.name === ROOM_NAME && living.has(entry.processId) ? entry : undefined;
  }

  isReachable(): boolean {
    return this.#reachable;
  }

  checkComplete(): void {
    if (!this.#reachable || performance.now() < this.#settledAtMs) refuseAsUnsure();
  }

  async livingProcesses(): Promise<ReadonlySet<string> | undefined> {
    const living = await this.#livingProcesses().catch(() => undefined);
    // A process that cannot find itself cannot judge the others.
    const canTell = living?.has(matchMaker.processId) && performance.now() >= this.#settledAtMs;
    return canTell ? new Set(living!.keys()) : undefined;
  }

  exclusively<Result>(pairing: () => Promise<Result>): Promise<Result> {
    return withLock(this.#redis, "necking:pairing", pairing);
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    await this.#redis.del(processKey(matchMaker.processId)).catch(() => {});
    this.presence.shutdown();
  }

  async #beat(): Promise<void> {
    try {
      await Promise.all([this.#announce(), this.presence.ping()]);
      const [stored, living] = await Promise.all([this.#storedEntries(), this.#livingProcesses()]);
      if (!living.has(matchMaker.processId)) {
        // A demoted node refuses only writes, so after a failover the subscriber would stay there, unseen by all.
        this.presence.resubscribe();
        throw new Error("Redis has no subscription of this process");
      }
      this.driver.repair(stored.filter(({ processId }) => processId === matchMaker.processId));
      await this.#sweep(stored.filter(({ processId }) => processId !== matchMaker.processId && !living.has(processId)));
      if (!this.#reachable) {
        this.#log.info("Redis is back");
        this.#settledAtMs = performance.now() + SETTLING_MS;
      }
      this.#reachable = true;
    } catch (error) {
      if (this.#reachable) this.#log.error({ err: error }, "Redis does not work; matches here go on");
      this.#reachable = false;
    }
  }

  /** Removes a dead process's listings. It must be missing at two beats running, as it may only be reconnecting. */
  async #sweep(orphans: readonly RoomEntry[]): Promise<void> {
    const suspects = new Set(performance.now() < this.#settledAtMs ? [] : orphans.map(({ processId }) => processId));
    const dead = [...suspects].filter((processId) => this.#suspects.has(processId));
    this.#suspects = suspects;
    for (const processId of dead) {
      await new RedisDriver(this.#redis).cleanup(processId);
      this.#log.warn({ processId }, "removed the matches of a dead process");
    }
  }

  async #announce(): Promise<void> {
    await this.#redis.set(processKey(matchMaker.processId), matchMaker.publicAddress, "EX", SILENCE_SECONDS);
  }

  /** Each one's public address, by id. */
  async #livingProcesses(): Promise<Map<string, string>> {
    const channels = await this.presence.channels(`${PROCESS_CHANNEL}*`);
    const ids = channels.map((channel) => channel.slice(PROCESS_CHANNEL.length));
    const addresses = ids.length > 0 ? await this.#redis.mget(ids.map(processKey)) : [];
    return new Map(ids.flatMap((id, index) => (addresses[index] ? [[id, addresses[index]] as const] : [])));
  }

  #storedEntries(): Promise<RoomEntry[]> {
    // A new driver each time: one whose query has failed once gives that same failure for ever.
    return new RedisDriver(this.#redis).query({ name: ROOM_NAME });
  }
}
