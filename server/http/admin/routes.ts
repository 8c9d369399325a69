import { z } from "zod";
import { Moderation } from "../../access/moderation.ts";
import { line, name } from "../../base/fields.ts";
import type { Log } from "../../base/log.ts";
import { Metrics } from "../../base/metrics.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Config } from "../../config/config.ts";
import type { Store } from "../../store/store.ts";
import { parserOf } from "../requests.ts";
import type { Routes } from "../router.ts";
import { storeRefusal } from "../routes.ts";
import { RateLimit } from "../../access/rate-limit.ts";
import type { Directory } from "../../matchmaking/directory.ts";
import type { Rooms } from "../../matchmaking/rooms.ts";
import { adminHandlers, type AdminOperands } from "./handlers.ts";
import { MAX_MESSAGE_LENGTH } from "../../config/moderation-options.ts";
import { ADMIN_VERBS, type AdminVerb } from "./verbs.ts";
import { visitorOf } from "../../access/visitor.ts";

const REPORTS_A_MINUTE = 10;
const AN_OBJECT = "must be a JSON object";

const parseReport = parserOf(z.object({ name: name.refine(Boolean, "must not be empty") }, AN_OBJECT));

export function reportRoutes(services: {
  config: Config;
  store: Store;
  moderation: Moderation;
  log: Log;
  metrics: Metrics;
}): Routes {
  const { config, store, moderation } = services;
  const reports = new RateLimit(config.rateLimit && REPORTS_A_MINUTE, "reports");
  return {
    async "POST /api/reports"({ body, address }) {
      const reported = parseReport(body);
      moderation.checkNotBanned(visitorOf(store, address));
      reports.spend(address);
      await store.moderation.report(reported.name, store.pseudonymOf(address)).catch(storeRefusal(services));
      return {};
    },
  };
}

/** The router asks for the admin token on each of these, in place of the server's password. */
export function adminRoutes(
  services: { store: Store; moderation: Moderation; log: Log; metrics: Metrics },
  rooms: Rooms,
  directory: Directory,
): Routes {
  const handlers = adminHandlers(services, rooms, directory);
  const routes: Routes = {};
  for (const verb of Object.keys(ADMIN_VERBS) as AdminVerb[]) {
    const operands: readonly string[] = ADMIN_VERBS[verb].operands;
    const operand = line(MAX_MESSAGE_LENGTH);
    const fields = operands.map((each) => [each.replace("?", ""), each.endsWith("?") ? operand.optional() : operand]);
    const parse = parserOf(z.object(Object.fromEntries(fields), AN_OBJECT));
    routes[`POST /api/admin/${verb}`] = async ({ body }) => {
      const answer = await handlers[verb](parse(body) as AdminOperands).catch((error: unknown) => {
        if (error instanceof Refusal) throw error;
        return storeRefusal(services)(error);
      });
      if (answer.done) services.log.info({ verb }, "the host has acted");
      return answer;
    };
  }
  return routes;
}
