import type { CreateAnswer, MatchList, ServerInfo, Ticket } from "../../shared/protocol/api.ts";
import type { Leaderboard, Profile, ReplayList } from "../../shared/protocol/records.ts";
import { REPLAY_EXTENSION } from "../../shared/protocol/replay/file.ts";
import type { TvAnswer } from "../../shared/protocol/tv.ts";
import { Moderation } from "../access/moderation.ts";
import { BUILD_ID } from "../base/build-ids.ts";
import { VERSION } from "../../shared/protocol/release.ts";
import type { Log } from "../base/log.ts";
import { Metrics } from "../base/metrics.ts";
import type { Config } from "../config/config.ts";
import { Capacity } from "../match/capacity.ts";
import type { Directory } from "../matchmaking/directory.ts";
import type { Rooms } from "../matchmaking/rooms.ts";
import type { QuickMatch } from "../matchmaking/quick-match.ts";
import type { TvSchedule } from "../matchmaking/tv.ts";
import { visitorOf, type Visitor } from "../access/visitor.ts";
import { Refusal } from "../base/refusal.ts";
import type { AddressQuota } from "../access/address-quota.ts";
import { RateLimit } from "../access/rate-limit.ts";
import { NEWCOMER_PROFILE } from "../store/ratings.ts";
import type { Store } from "../store/store.ts";
import { siteFor, thisMachine } from "./own-address.ts";
import { parseCreate, parseJoin, parsePage, parseProfile, parseQuickMatch, parseReconnect } from "./requests.ts";
import { Content, type Routes } from "./router.ts";

export function statusRoutes(
  {
    config,
    metrics,
    store,
    capacity,
    moderation,
  }: { config: Config; metrics: Metrics; store: Store; capacity: Capacity; moderation: Moderation },
  rooms: Rooms,
  directory: Directory,
): Routes {
  return {
    "GET /healthz"() {
      rooms.checkNotDraining();
      // Not a 503: a supervisor would answer that by restarting every process, and none of them is at fault.
      return directory.isReachable() ? { ok: true } : { ok: true, cutOffFrom: "redis" };
    },
    async "GET /metrics"() {
      metrics.load.set(capacity.load);
      metrics.redisUp.set(Number(directory.isReachable()));
      const text = await metrics.scrape(rooms.census, store.unsaved, rooms.isDraining);
      return new Content(text, { "Content-Type": metrics.registry.contentType });
    },
    "GET /api/server": ({ request }): ServerInfo => ({
      version: VERSION,
      build: BUILD_ID,
      passwordNeeded: config.password !== undefined,
      tuned: config.tuning !== undefined,
      draining: rooms.isDraining,
      site: siteFor(request, config, thisMachine),
      name: config.serverName,
      message: config.serverMessage,
      announcement: moderation.announcement,
    }),
  };
}

export function matchRoutes(
  { config, store, moderation }: { config: Config; store: Store; moderation: Moderation },
  rooms: Rooms,
  quick: QuickMatch,
  sockets: AddressQuota,
): Routes {
  const entries = new RateLimit(config.rateLimit, "creates and joins");
  // Counted apart and generously, so that a housemate's joins never cost a dropped fighter the match.
  const returns = new RateLimit(config.rateLimit && config.rateLimit + 600, "reconnections");
  function welcome(address: string, secret?: string | null): Visitor {
    const visitor = visitorOf(store, address, secret);
    moderation.checkNotBanned(visitor);
    return visitor;
  }
  return {
    "GET /api/matches": (): Promise<MatchList> => rooms.list(),
    async "POST /api/matches"({ body, address }): Promise<CreateAnswer> {
      const plan = parseCreate(body);
      welcome(address);
      entries.spend(address);
      return { id: (await rooms.create(plan, address)).match.id };
    },
    "GET /api/matches/ID": ({ id }) => rooms.describe(id),
    async "POST /api/matches/ID/join"({ id, body, address, lockOut }): Promise<Ticket> {
      const { guest, ...application } = parseJoin(body);
      const isReturn = application.role === "fighter" && application.seatToken !== undefined;
      if (lockOut && !isReturn) throw lockOut;
      const visitor = welcome(address, guest);
      (isReturn ? returns : entries).spend(address);
      sockets.check(address);
      // A token that has lapsed may claim a free seat instead, and that is a join like any other.
      const returnOnly = isReturn && (lockOut !== undefined || !entries.allows(address));
      const admission = rooms.find(id).then((room) => room.admit({ ...application, returnOnly, visitor }));
      const ticket = await admission.catch((error: unknown) => Promise.reject(lockOut ?? error));
      if (isReturn && ticket.seatToken !== application.seatToken && entries.allows(address)) entries.spend(address);
      return ticket;
    },
    "POST /api/quick-match"({ body, address }) {
      const { guest, ...visitor } = parseQuickMatch(body);
      welcome(address, guest);
      entries.spend(address);
      sockets.check(address);
      return quick.enter(visitor, guest ?? undefined, address);
    },
    // The only one of Colyseus's own routes that is served.
    async "POST /matchmake/reconnect/ID"({ id, body, address }) {
      const { reconnectionToken } = parseReconnect(body);
      welcome(address);
      returns.spend(address);
      return (await rooms.find(id)).reconnect(reconnectionToken);
    },
  };
}

export function tvRoutes({ config }: { config: Config }, schedule: TvSchedule): Routes {
  const requests = new RateLimit(config.rateLimit, "requests for an exhibition");
  return {
    "GET /api/tv": async (): Promise<TvAnswer> => ({ match: await schedule.best() }),
    "POST /api/exhibition"({ address }) {
      requests.spend(address);
      return schedule.exhibition();
    },
  };
}

/** For a query that has failed. */
export function storeRefusal({ log, metrics }: { log: Log; metrics: Metrics }): (error: unknown) => never {
  return (error) => {
    metrics.storeErrors.inc();
    log.error({ err: error }, "the store did not answer a query");
    throw new Refusal("unavailable", "The server's database does not answer. Matches can still be played.", 10);
  };
}

export function recordRoutes(services: {
  config: Config;
  store: Store;
  moderation: Moderation;
  log: Log;
  metrics: Metrics;
}): Routes {
  const { config, store, moderation } = services;
  const profiles = new RateLimit(config.rateLimit, "profile requests");
  const unavailable = storeRefusal(services);
  return {
    async "GET /api/leaderboard"({ query }): Promise<Leaderboard> {
      const { players, more } = await store.leaderboard(parsePage(query)).catch(unavailable);
      return { players: players.map((player) => moderation.shown(player)), more };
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
        replays: replays.map((each) => ({ ...each, seats: each.seats.map((seat) => moderation.shown(seat)) })),
        more,
      };
    },
    async "GET /api/replays/ID"({ id }) {
      const file = await store.readReplay(id).catch(unavailable);
      if (!file) throw new Refusal("notFound", "There is no such replay. It may have been deleted with age.");
      return new Content(file, {
        "Content-Type": "application/octet-stream",
        "Content-Disposition": `attachment; filename="${id}${REPLAY_EXTENSION}"`,
        "Cache-Control": "private, max-age=86400, immutable",
      });
    },
  };
}
