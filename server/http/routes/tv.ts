import type { TvAnswer } from "../../../shared/protocol/tv.ts";
import { RateLimit } from "../../access/rate-limit.ts";
import type { TvSchedule } from "../../matchmaking/tv.ts";
import type { Routes } from "../route.ts";

export function tvRoutes(schedule: TvSchedule, rateLimit: number): Routes {
  const requests = new RateLimit(rateLimit, "requests for an exhibition");
  return {
    "GET /api/tv": async (): Promise<TvAnswer> => ({ match: await schedule.best() }),
    "POST /api/exhibition"({ address }) {
      requests.spend(address);
      return schedule.exhibition();
    },
  };
}
