import { existsSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { loadPhysics } from "../../shared/sim/physics.ts";
import { ConnectionLimit } from "../access/connection-limit.ts";
import { Moderation } from "../access/moderation.ts";
import { BUILT_CLIENT_DIR } from "../base/installation.ts";
import { createLog, type Log } from "../base/log.ts";
import { Metrics } from "../base/metrics.ts";
import { PendingWork } from "../base/pending-work.ts";
import { Refusal } from "../base/refusal.ts";
import type { Config } from "../config/config.ts";
import { adminHandlers } from "../http/admin/handlers.ts";
import { adminRoutes } from "../http/admin/routes.ts";
import { linkPreviews } from "../http/link-previews.ts";
import { createHttpServer, listen, localUrl } from "../http/listen.ts";
import { hasOwnSite } from "../http/own-address.ts";
import { oneAtATime } from "../http/pipelining.ts";
import { createRouter } from "../http/router.ts";
import { backupRoutes } from "../http/routes/backup.ts";
import { recordRoutes } from "../http/routes/records.ts";
import { roomRoutes } from "../http/routes/rooms.ts";
import { statusRoutes } from "../http/routes/status.ts";
import { tvRoutes } from "../http/routes/tv.ts";
import { openSitePort } from "../http/site-port.ts";
import { staticFiles } from "../http/static-files.ts";
import { Capacity } from "../match/capacity.ts";
import { runnersOn } from "../match/runner.ts";
import { Ticker } from "../match/ticker.ts";
import { Adoption } from "../matchmaking/adoption.ts";
import { QuickMatch } from "../matchmaking/quick-match.ts";
import { Rooms } from "../matchmaking/rooms.ts";
import { TvSchedule } from "../matchmaking/tv.ts";
import { RoomKeeper } from "../room/room-keeper.ts";
import { openStore } from "../store/store.ts";
import { openDirectory } from "../transport/colyseus/directory.ts";
import { GuardedTransport } from "../transport/colyseus/transport.ts";
import { DatagramPort } from "../transport/datagrams/datagram-port.ts";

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
  const metrics = new Metrics();
  const store = await openStore({
    ...config,
    isServer: true,
    onError(error) {
      metrics.storeErrors.inc();
      log.error({ err: error }, "the store has failed");
    },
  });
  const moderation = new Moderation(store.moderation, config.wordList);
  await moderation.open();
  await loadPhysics();
  const capacity = new Capacity(config.maxLoad / 100);
  const createRunner = runnersOn(measuredTicker(capacity, metrics));
  const datagrams = new DatagramPort(config, log);
  const pendingWork = new PendingWork();
  // Each part declares the few of these that it needs.
  const basics = { config, log, metrics, store, moderation, capacity, createRunner, datagrams, pendingWork };
  const directory = await openDirectory(basics);
  const owner = { id: directory.processId, host: hostname(), pid: process.pid };
  const keeper = new RoomKeeper(owner, basics);
  const services = { ...basics, keeper };

  const server = createHttpServer(services);
  const webSockets = new ConnectionLimit(config.maxConnections, metrics);
  const transport = new GuardedTransport(server, webSockets, services);
  const rooms = new Rooms(services, directory);
  const quickMatch = new QuickMatch(services, directory, rooms);
  moderation.onActs = (acts) => rooms.local.forEach(({ visitors }) => visitors.carryOut(acts));

  function unavailable(error: unknown): never {
    metrics.storeErrors.inc();
    log.error({ err: error }, "the store did not answer a query");
    throw new Refusal("unavailable", "The server's database does not answer. Matches can still be played.", 10);
  }
  const sitePort = hasOwnSite(config)
    ? await openSitePort(config, () => (server.address() as AddressInfo | null)?.port)
    : undefined;
  const parts = { ...services, sitePort, directory, rooms, quickMatch, webSockets, unavailable };
  const routes = {
    ...statusRoutes(parts),
    ...roomRoutes(parts),
    ...recordRoutes(parts),
    ...tvRoutes(new TvSchedule(directory, rooms, config.maxSpectators), parts),
    ...(config.adminToken !== undefined && adminRoutes(adminHandlers(parts), log, unavailable)),
    ...(config.adminToken !== undefined && backupRoutes(config)),
  };
  const clientDir = config.clientDir ?? BUILT_CLIENT_DIR;
  const files = [linkPreviews(clientDir, services, rooms), staticFiles(clientDir)];
  server.on("request", oneAtATime(createRouter(routes, files, parts)));
  const port = await listen(server, config.port, config.host);
  await datagrams.open(server.address() as AddressInfo);
  const adoption = new Adoption(services, rooms);
  if (!existsSync(join(clientDir, "index.html")))
    log.warn({ clientDir }, "no page is built, so only the API is served");

  async function close(): Promise<void> {
    quickMatch.close();
    adoption.close();
    while (rooms.local.length > 0) await delay(50);
    server.close();
    moderation.close();
    datagrams.close();
    await transport.flush();
    await pendingWork.settled();
    await keeper.close();
    await Promise.all([store.close(LAST_SAVE_MS), directory.close()]);
    server.closeAllConnections();
    const { lost } = store;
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

function measuredTicker(capacity: Capacity, metrics: Metrics): Ticker {
  const ticker = new Ticker({ now: () => performance.now(), setTimeout });
  ticker.onPass = (lateMs, tookMs, skipped) => {
    capacity.notePass(tookMs);
    metrics.countPass(lateMs, tookMs, skipped);
  };
  return ticker;
}
