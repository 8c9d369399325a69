import type { TvAnswer } from "../../../shared/protocol/tv.ts";
import type { Moderation } from "../../access/moderation.ts";
import { RateLimit } from "../../access/rate-limit.ts";
import { visitorOf } from "../../access/visitor.ts";
import { text } from "../../base/fields.ts";
import type { Config } from "../../config/config.ts";
import type { TvSchedule } from "../../matchmaking/tv.ts";
import type { Store } from "../../store/store.ts";
import { parserOf } from "../requests.ts";
import type { Routes } from "../route.ts";

interface TvNeeds {
  readonly config: Pick<Config, "rateLimit">;
  readonly store: Pick<Store, "pseudonymOf" | "identifyGuest">;
  readonly moderation: Pick<Moderation, "checkNotBanned">;
}

const parseViewer = parserOf({ guest: text.nullish() });

export function tvRoutes(schedule: TvSchedule, { config, store, moderation }: TvNeeds): Routes {
  const requests = new RateLimit(config.rateLimit, "requests for an exhibition");
  function checkViewer(address: string, body: unknown): void {
    moderation.checkNotBanned(visitorOf(store, address, parseViewer(body).guest));
  }
  async function best(address: string, body: unknown = {}): Promise<TvAnswer> {
    checkViewer(address, body);
    return { match: await schedule.best() };
  }
  return {
    "GET /api/tv": ({ address }) => best(address),
    // A guest's secret belongs in no URL.
    "POST /api/tv": ({ address, body }) => best(address, body),
    "POST /api/exhibition"({ address, body }) {
      checkViewer(address, body);
      requests.spend(address);
      return schedule.exhibition();
    },
  };
}
