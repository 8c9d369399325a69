import { existsSync } from "node:fs";
import { hostname } from "node:os";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { loadPhysics } from "../../shared/sim/physics.ts";
import { runnersOn } from "../match/runner.ts";
import { openDirectory } from "../transport/colyseus/directory.ts";
import { GuardedTransport } from "../transport/colyseus/transport.ts";
import type { Config } from "../config/config.ts";
import { DatagramPort } from "../transport/datagrams/datagram-port.ts";
import { withLinkPreviews } from "../http/link-previews.ts";
import { createHttpServer, listen, localUrl } from "../http/listen.ts";
import { createRouter } from "../http/router.ts";
import { matchRoutes, recordRoutes, statusRoutes, tvRoutes } from "../http/routes.ts";
import { staticFiles } from "../http/static-files.ts";
import { Capacity } from "../match/capacity.ts";
import { ConnectionLimit } from "../access/connection-limit.ts";
import { Rooms } from "../matchmaking/rooms.ts";
import { QuickMatch } from "../matchmaking/quick-match.ts";
import { TvSchedule } from "../matchmaking/tv.ts";
import { adminRoutes, reportRoutes } from "../http/admin/routes.ts";
import { Moderation } from "../access/moderation.ts";
import { Adoption } from "../matchmaking/adoption.ts";
import { RoomKeeper } from "../room/room-keeper.ts";
import { Ticker } from "../match/ticker.ts";
import { openStore } from "../store/store.ts";
import { createLog, type Log } from "../base/log.ts";
import { Metrics } from "../base/metrics.ts";
import { BUILT_CLIENT_DIR } from "../base/installation.ts";
import { PendingWork } from "../base/pending-work.ts";
import type { Services } from "./services.ts";

/** After the last match: how long results may take to reach a store that is down, before they are left on disk. */
const LAST_SAVE_MS = 10_000;

export interface RunningServer {
  readonly port: number;
  readonly url: string;
  /** Gives running matches `drainSeconds` to finish, suspends the rest and closes. A later call can only shorten that. Rejects if a result was lost. */
  stop(drainSeconds: number): Promise<void>;
}

/** Throws one clear line if it cannot start. Colyseus keeps global state, so a process can run only one server. */
export async function startServer(config: Config, log: Log = createLog(config.logLevel)): Promise<RunningServer> {
  const basics = await openServices(config, log);
  await loadPhysics();
  const directory = await openDirectory(basics);
  const owner = { id: directory.processId, host: hostname(), pid: process.pid };
  const services: Services = { ...basics, keeper: new RoomKeeper(owner, basics.store.rooms, log, basics.metrics) };

  const server = createHttpServer(services);
  const webSockets = new ConnectionLimit(config.maxConnections, services.metrics);
  const transport = new GuardedTransport(server, webSockets, services);
  const rooms = new Rooms(services, directory);
  const quickMatch = new QuickMatch(services, directory, rooms);
  services.moderation.onActs = (acts) => rooms.local.forEach(({ visitors }) => visitors.carryOut(acts));
  const routes = {
    ...statusRoutes(services, rooms, directory),
    ...reportRoutes(services),
    ...(config.adminToken !== undefined && adminRoutes(services, rooms, directory)),
    ...matchRoutes(services, rooms, quickMatch, webSockets),
    ...tvRoutes(services, new TvSchedule(directory, rooms, config.maxSpectators)),
    ...recordRoutes(services),
  };
  const clientDir = config.clientDir ?? BUILT_CLIENT_DIR;
  const files = withLinkPreviews(staticFiles(clientDir), clientDir, services, rooms);
  server.on("request", createRouter(routes, files, services));
  const port = await listen(server, config.port, config.host);
  await services.datagrams.open(server.address() as AddressInfo);
  const adoption = new Adoption(services, rooms);
  if (!existsSync(join(clientDir, "index.html")))
    log.warn({ clientDir }, "no page is built, so only the API is served");

  async function close(): Promise<void> {
    quickMatch.close();
    adoption.close();
    while (rooms.local.length > 0) await delay(50);
    server.close();
    services.moderation.close();
    services.datagrams.close();
    await transport.flush();
    await services.pendingWork.settled();
    await services.keeper.close();
    await Promise.all([services.store.close(LAST_SAVE_MS), directory.close()]);
    server.closeAllConnections();
    const { lost } = services.store;
    if (lost > 0) throw new Error(`Results that neither the database nor the data folder would take are lost: ${lost}`);
    log.info("stopped");
  }

  let closing: Promise<void> | undefined;
  return {
    port,
    url: localUrl(port, config.host),
    stop(drainSeconds) {
      log.info({ seconds: drainSeconds, matches: rooms.local.length }, "draining");
      rooms.drain(drainSeconds);
      return (closing ??= close());
    },
  };
}

async function openServices(config: Config, log: Log): Promise<Omit<Services, "keeper">> {
  const metrics = new Metrics();
  const ticker = new Ticker({ now: () => performance.now(), setTimeout });
  const capacity = new Capacity(config.maxLoad / 100);
  ticker.onPass = (lateMs, tookMs) => {
    capacity.notePass(tookMs);
    metrics.tickLateness.observe(lateMs / 1000);
    metrics.tickSeconds.observe(tookMs / 1000);
  };
  const store = await openStore({
    ...config,
    onError(error) {
      metrics.storeErrors.inc();
      log.error({ err: error }, "the store is in trouble");
    },
  });
  const moderation = new Moderation(store.moderation, config.wordList);
  await moderation.open();
  return {
    config,
    log,
    metrics,
    store,
    createRunner: runnersOn(ticker),
    capacity,
    moderation,
    datagrams: new DatagramPort(config, log),
    pendingWork: new PendingWork(),
  };
}
