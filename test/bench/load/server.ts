/** The real server, with gauges. */
import { setTimeout as delay } from "node:timers/promises";
import { Encoder } from "@colyseus/schema";
import { MatchJournal } from "../../../server/match/journal.ts";
import { RoomPersistence } from "../../../server/room/persistence.ts";
import { Ticker } from "../../../server/match/ticker.ts";
import { RoomTable } from "../../../server/store/rooms.ts";
import { MatchDriver } from "../../../shared/netcode/driver.ts";
import type { Intent } from "../../../shared/protocol/intent.ts";
import type { MatchSetup } from "../../../shared/protocol/setup.ts";
import { TICK_MS } from "../../../shared/protocol/tick.ts";
import { liveWorlds, Physics } from "../../../shared/sim/physics.ts";
import { cpuMs, intercept, retainedMegabytes, timeMethod } from "../rig/gauges.ts";
import { startRealServer } from "../rig/real-server.ts";
import { serveRemote } from "../rig/remote.ts";

/** All that is needed to fight the same fight again. */
export interface Fight {
  readonly setup: MatchSetup;
  readonly intents: (readonly Intent[])[];
}

const counts = { ticks: 0, lateTicks: 0, encodings: 0 };
let fights: Map<MatchDriver, Fight> | undefined;
const rapier = timeMethod(Physics.prototype, "step", 0.05);

let ticker: Ticker;
intercept(Ticker.prototype, "add", (self, proceed) => {
  ticker = self;
  return proceed();
});
intercept(MatchDriver.prototype, "step", (driver, proceed) => {
  counts.ticks++;
  if (ticker.untilNextMs <= -TICK_MS) counts.lateTicks++;
  proceed();
  if (!fights) return;
  if (driver.match.view.tick === 1) fights.set(driver, { setup: driver.match.setup, intents: [] });
  fights.get(driver)?.intents.push([...driver.applied]);
});
intercept(Encoder.prototype, "encode", (_, proceed) => {
  counts.encodings++;
  return proceed();
});

let keepsCheckpoints = true;
let lastWrite: unknown;
intercept(MatchJournal.prototype, "afterStep", (_, proceed) => (keepsCheckpoints ? proceed() : undefined));
intercept(RoomPersistence.prototype, "snapshot", (_, proceed) => (keepsCheckpoints ? proceed() : Promise.resolve()));
intercept(RoomTable.prototype, "write", (_, proceed, [, writes]) =>
  keepsCheckpoints || (writes as unknown[]).length > 0 ? (lastWrite = proceed()) : lastWrite,
);

const server = await startRealServer(JSON.parse(process.argv[2]!));

const methods = {
  start: () => server.port,
  /** Returns once every result is in the store. */
  stop: () => server.stop(0),
  /** Running totals. */
  read: () => ({ ...counts, cpuMs: cpuMs(), rapierMs: rapier.ms, wallMs: performance.now() }),
  /** From now on, keeps the fights that begin, and forgets earlier ones. */
  record() {
    fights = new Map();
    rapier.reset();
  },
  /** Without them, a match records only its replay, and nothing is written to the store. */
  keepCheckpoints: (keeps: boolean) => void (keepsCheckpoints = keeps),
  fights: () => [...fights!.values()],
  retainedMegabytes,
  /** Waits until every match has closed and freed its world. */
  async emptied() {
    while (liveWorlds() > 0) await delay(50);
  },
};
export type LoadServer = typeof methods;
serveRemote(methods);
