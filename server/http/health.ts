/** Judges how this process is doing, in words for its host. */
import type { HealthRow } from "../../shared/protocol/admin.ts";
import type { Metrics } from "../base/metrics.ts";
import type { RecentCount } from "../base/recent-count.ts";
import type { Config } from "../config/config.ts";
import type { Capacity } from "../match/capacity.ts";
import type { Directory } from "../matchmaking/directory.ts";
import type { Rooms } from "../matchmaking/rooms.ts";
import type { StoreHealth } from "../store/health.ts";
import type { Store } from "../store/store.ts";
import type { DatagramPort } from "../transport/datagrams/datagram-port.ts";

/** Shares of ticks that are late. Players notice the first, and cannot play at the second. */
const LATE = { warning: 0.05, fault: 0.25 };
/** Two seconds' worth. Fewer say little, and a process's very first ticks are always slow. */
const FEWEST_TICKS = 120;
const FREE_BYTES = { warning: 1e9, fault: 1e8 };
/** One page that fails twice, or two pages. */
const FEWEST_BLOCKED = 2;

type Counts = ReturnType<RecentCount["read"]>;
type Finding = Omit<HealthRow, "check">;

export interface HealthReadings {
  readonly ticks: Counts;
  readonly load: number;
  readonly isFull: boolean;
  readonly store: StoreHealth;
  readonly udp: DatagramPort["status"];
  readonly channels: Counts;
  /** Undefined outside a cluster. */
  readonly reachesRedis: boolean | undefined;
  readonly isDraining: boolean;
}

const ok = (finding: string): Finding => ({ state: "ok", finding, remedy: "" });
const warning = (finding: string, remedy: string): Finding => ({ state: "warning", finding, remedy });
const fault = (finding: string, remedy: string): Finding => ({ state: "fault", finding, remedy });
const percent = (share: number): string => `${Math.round(share * 100)}%`;

export interface HealthNeeds {
  readonly config: Pick<Config, "redisUrl" | "maxMatches">;
  readonly metrics: Pick<Metrics, "recent">;
  readonly capacity: Pick<Capacity, "load" | "mayOpen">;
  readonly store: Pick<Store, "health">;
  readonly datagrams: Pick<DatagramPort, "status">;
  readonly directory: Pick<Directory, "isReachable">;
  readonly rooms: Pick<Rooms, "isDraining" | "local">;
}

export function readHealth({
  config,
  metrics,
  capacity,
  store,
  datagrams,
  directory,
  rooms,
}: HealthNeeds): HealthReadings {
  return {
    ticks: metrics.recent.ticks.read(),
    load: capacity.load,
    isFull: !capacity.mayOpen || rooms.local.length >= config.maxMatches,
    store: store.health,
    udp: datagrams.status,
    channels: metrics.recent.channels.read(),
    reachesRedis: config.redisUrl ? directory.isReachable() : undefined,
    isDraining: rooms.isDraining,
  };
}

/** The worst first. */
export function healthOf(readings: HealthReadings): HealthRow[] {
  const rows: HealthRow[] = [
    { check: "store", ...judgeStore(readings.store) },
    { check: "disk", ...judgeDisk(readings.store) },
    { check: "ticks", ...judgeTicks(readings) },
    { check: "load", ...judgeLoad(readings) },
    { check: "datagrams", ...judgeDatagrams(readings) },
  ];
  if (readings.reachesRedis !== undefined) rows.push({ check: "cluster", ...judgeCluster(readings.reachesRedis) });
  return (["fault", "warning", "ok"] as const).flatMap((state) => rows.filter((row) => row.state === state));
}

/** Undefined while too few are late to notice. */
export function lateShareOf({ good, bad }: Counts): number | undefined {
  const share = bad / (good + bad);
  return good + bad >= FEWEST_TICKS && share >= LATE.warning ? Math.round(share * 100) / 100 : undefined;
}

function judgeTicks({ ticks, load }: HealthReadings): Finding {
  const late = lateShareOf(ticks);
  const all = ticks.good + ticks.bad;
  if (all < FEWEST_TICKS) return ok("Too little has been played in the last minute to tell.");
  if (late === undefined) return ok(`${percent(ticks.good / all)} of the last minute's ticks were on time.`);
  const remedy =
    load > 0.5
      ? "The matches take too much of this core. Lower --max-load, or add a process."
      : "Something else holds this process up. Look for other programs on the machine, or for a limit on its CPU.";
  const finding = `${percent(late)} of the last minute's ticks were late, so fights stutter.`;
  return (late >= LATE.fault ? fault : warning)(finding, remedy);
}

function judgeLoad({ load, isFull, isDraining }: HealthReadings): Finding {
  if (isDraining) return warning("The server is shutting down, and starts no match.", "Start it again once it stops.");
  const finding = `Matches take ${percent(load)} of each tick.`;
  if (!isFull) return ok(finding);
  return warning(
    `The server is full, and refuses new matches. ${finding}`,
    "Add a process, or raise --max-matches if the load is low.",
  );
}

function judgeStore({ fault: cause, unsaved, lost }: StoreHealth): Finding {
  const waiting = unsaved > 0 ? ` Results that wait for it: ${unsaved}.` : "";
  if (lost > 0) {
    return fault(
      `Results that neither the database nor the data folder took are lost: ${lost}.`,
      "Make the data folder writable, and give it room. A restart clears this count.",
    );
  }
  if (cause === undefined) return ok(`The database takes writes.${waiting}`);
  return fault(
    `The database takes no writes: ${cause}.${waiting}`,
    "Mend the database. Matches go on meanwhile, and their results wait in the data folder.",
  );
}

function judgeDisk({ disk }: StoreHealth): Finding {
  if (!disk) return ok("The system does not say how much room the data folder has.");
  const { freeBytes, sizeBytes } = disk;
  const free = freeBytes < 1e9 ? `${Math.floor(freeBytes / 1e6)} MB` : `${(freeBytes / 1e9).toFixed(1)} GB`;
  // A small volume may be nearly empty with less than this free.
  if (freeBytes >= Math.min(FREE_BYTES.warning, sizeBytes / 2)) return ok(`The data folder's disk has ${free} free.`);
  const judge = freeBytes < FREE_BYTES.fault ? fault : warning;
  return judge(`The data folder's disk has only ${free} free.`, "Make room on it, or lower --replay-megabytes.");
}

function judgeDatagrams({ udp, channels: { good, bad } }: HealthReadings): Finding {
  const effect = "so fights stall on a lossy network.";
  if (!("port" in udp)) {
    if (udp.fault === undefined) return ok("You have turned datagrams off. Fighters use the WebSocket alone.");
    return warning(`Datagrams are off, ${effect}`, `${udp.fault}.`);
  }
  if (good > 0) return ok(`Datagrams get through. In the last hour, channels that opened: ${good}; blocked: ${bad}.`);
  if (bad < FEWEST_BLOCKED) return ok(`UDP port ${udp.port} is open. No fighter has used it in the last hour.`);
  return warning(
    `No fighter's datagrams got through in the last hour, ${effect}`,
    `Let UDP port ${udp.port} through the firewall and the router. If players reach it at another address, set --udp-address.`,
  );
}

function judgeCluster(reachesRedis: boolean): Finding {
  if (reachesRedis) return ok("Redis works. The other lines tell of the one process that answered.");
  return fault(
    "This process is cut off from Redis, so it finds only its own matches.",
    "Mend Redis, or the way to it.",
  );
}
