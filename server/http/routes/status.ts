import type { ServerInfo } from "../../../shared/protocol/api.ts";
import { VERSION } from "../../../shared/protocol/release.ts";
import type { Moderation } from "../../access/moderation.ts";
import { BUILD_ID } from "../../base/build-ids.ts";
import type { Metrics } from "../../base/metrics.ts";
import type { Config } from "../../config/config.ts";
import type { Capacity } from "../../match/capacity.ts";
import type { Directory } from "../../matchmaking/directory.ts";
import type { Rooms } from "../../matchmaking/rooms.ts";
import type { Store } from "../../store/store.ts";
import { lateShareOf } from "../health.ts";
import { siteFor } from "../own-address.ts";
import type { Routes } from "../route.ts";

interface StatusNeeds {
  readonly config: Config;
  readonly metrics: Metrics;
  readonly store: Pick<Store, "health">;
  readonly capacity: Pick<Capacity, "load">;
  readonly moderation: Pick<Moderation, "announcement">;
  readonly rooms: Rooms;
  readonly sitePort: number | undefined;
  readonly directory: Pick<Directory, "isReachable">;
}

export function statusRoutes({
  config,
  metrics,
  store,
  capacity,
  moderation,
  rooms,
  directory,
  sitePort,
}: StatusNeeds): Routes {
  return {
    "GET /healthz"() {
      rooms.checkNotDraining();
      // Not a 503: a supervisor would answer that by restarting every process, and none of them is at fault.
      const { fault, unsaved, lost } = store.health;
      const lateTicks = lateShareOf(metrics.recent.ticks.read());
      return {
        ok: true,
        ...(lateTicks !== undefined && { lateTicks }),
        ...(!directory.isReachable() && { cutOffFrom: "redis" }),
        ...(fault !== undefined && { store: "failing" }),
        ...(unsaved > 0 && { unsaved }),
        ...(lost > 0 && { lost }),
      };
    },
    async "GET /metrics"({ response }) {
      metrics.load.set(capacity.load);
      metrics.redisUp.set(Number(directory.isReachable()));
      response.setHeader("Content-Type", metrics.registry.contentType);
      return Buffer.from(await metrics.scrape(rooms.census, store.health.unsaved, rooms.isDraining));
    },
    "GET /api/server": ({ request }): ServerInfo => ({
      version: VERSION,
      build: BUILD_ID,
      passwordNeeded: config.password !== undefined,
      tuned: config.tuning !== undefined,
      tuning: config.tuning,
      draining: rooms.isDraining,
      ...siteFor(request, config, sitePort),
      name: config.serverName,
      message: config.serverMessage,
      announcement: moderation.announcement,
    }),
  };
}
