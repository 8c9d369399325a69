import { finished } from "node:stream";
import { z } from "zod";
import type { NameAnswer } from "../../../shared/protocol/api.ts";
import type { Leaderboard, Profile, ReplayList } from "../../../shared/protocol/records.ts";
import { REPLAY_EXTENSION } from "../../../shared/protocol/replay/file.ts";
import { AddressQuota } from "../../access/address-quota.ts";
import type { Moderation } from "../../access/moderation.ts";
import { RateLimit } from "../../access/rate-limit.ts";
import { visitorOf } from "../../access/visitor.ts";
import { name, text, whole } from "../../base/fields.ts";
import { inSlices } from "../../base/in-slices.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Config } from "../../config/config.ts";
import { NEWCOMER_PROFILE } from "../../store/ratings.ts";
import type { Store } from "../../store/store.ts";
import { moderatedReplays } from "../moderated-replays.ts";
import { parserOf } from "../requests.ts";
import type { Routes, StoreFailure } from "../route.ts";

interface RecordNeeds {
  readonly config: Pick<Config, "rateLimit">;
  readonly store: Store;
  readonly moderation: Pick<Moderation, "shown" | "checkNotBanned" | "verdictOn">;
  readonly unavailable: StoreFailure;
}

const MAX_PAGE_SIZE = 100;
/** Each is in memory until its reader has taken it. A whole party may fetch its last match at once. */
const DOWNLOADS_AT_ONCE = 32;
const MAX_OFFSET = 1_000_000;
/** Rows whose names go through the filter between two ticks. */
const ROWS_AT_ONCE = 10;
const REPORTS_A_MINUTE = 10;
/** A page asks at each pause in the typing, and a whole class may type at once. */
const NAME_CHECKS_A_MINUTE = 1200;

const parsePage = parserOf({ offset: numeral(0, MAX_OFFSET).default(0), limit: numeral(1, MAX_PAGE_SIZE).default(20) });
const parseProfile = parserOf({ guest: text });
const parseReport = parserOf({ name: name.refine(Boolean, "must not be empty"), guest: text.nullish() });
const parseName = parserOf({ name });

/** What the store keeps about players: ratings, replays and reported names. */
export function recordRoutes({ config, store, moderation, unavailable }: RecordNeeds): Routes {
  const profiles = new RateLimit(config.rateLimit, "profile requests");
  const reports = new RateLimit(config.rateLimit && REPORTS_A_MINUTE, "reports");
  const nameChecks = new RateLimit(config.rateLimit && NAME_CHECKS_A_MINUTE, "checks of a name");
  const readReplay = moderatedReplays(store, moderation);
  const tooMany = `Your address is already downloading ${DOWNLOADS_AT_ONCE} replays.`;
  const downloads = new AddressQuota(
    config.rateLimit && DOWNLOADS_AT_ONCE,
    () => new Refusal("rateLimited", tooMany, 1),
  );
  return {
    async "GET /api/leaderboard"({ query }): Promise<Leaderboard> {
      const { players, more } = await store.leaderboard(parsePage(query)).catch(unavailable);
      return {
        players: await inSlices(players, ROWS_AT_ONCE, (slice) => slice.map((each) => moderation.shown(each))),
        more,
      };
    },
    async "POST /api/profile"({ body, address }): Promise<Profile> {
      const { guest } = parseProfile(body);
      profiles.spend(address);
      // Quick match treats a secret that it did not issue as a newcomer's, so that is what it is told here too.
      const id = store.identifyGuest(guest);
      const profile = id === undefined ? NEWCOMER_PROFILE : await store.profileOf(id).catch(unavailable);
      const recent = profile.recent.map((match) => ({ ...match, rival: moderation.shown({ name: match.rival }).name }));
      return { ...profile, recent };
    },
    async "GET /api/replays"({ query }): Promise<ReplayList> {
      const { replays, more } = await store.listReplays(parsePage(query)).catch(unavailable);
      return {
        replays: await inSlices(replays, ROWS_AT_ONCE, (slice) =>
          slice.map((each) => ({ ...each, seats: each.seats.map((seat) => moderation.shown(seat)) })),
        ),
        more,
      };
    },
    async "GET /api/replays/:id"({ id, response, address }) {
      downloads.check(address);
      downloads.count(address, 1);
      finished(response, () => downloads.count(address, -1));
      const file = await readReplay(id).catch(unavailable);
      if (!file) throw new Refusal("notFound", "There is no such replay. It may have been deleted with age.");
      response.setHeader("Content-Type", "application/octet-stream");
      response.setHeader("Content-Disposition", `attachment; filename="${id}${REPLAY_EXTENSION}"`);
      // The host may yet reset a name in it.
      response.setHeader("Cache-Control", "private, no-cache");
      return file;
    },
    "POST /api/names"({ body, address }): NameAnswer {
      nameChecks.spend(address);
      return { verdict: moderation.verdictOn(parseName(body).name) };
    },
    async "POST /api/reports"({ body, address }) {
      const reported = parseReport(body);
      moderation.checkNotBanned(visitorOf(store, address, reported.guest));
      reports.spend(address);
      await store.moderation.report(reported.name, store.pseudonymOf(address)).catch(unavailable);
      return {};
    },
  };
}

function numeral(min: number, max: number): z.ZodType<number> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.string().regex(/^\d+$/, error).transform(Number).pipe(whole(min, max));
}
