import type { CreateAnswer, MatchList, ServerInfo, Ticket } from "../../shared/protocol/api.ts";
import { REPLAY_EXTENSION } from "../../shared/protocol/replay/file.ts";
import { VERSION } from "../installation.ts";
import type { Matches } from "../matchmaking/matches.ts";
import type { QuickMatch } from "../matchmaking/quick-match.ts";
import { Refusal } from "../refusal.ts";
import type { Services } from "../services.ts";
import type { ConnectionLimit } from "../socket/connection-limit.ts";
import { RateLimit } from "./rate-limit.ts";
import { parseCreate, parseJoin, parsePage, parseQuickMatch, parseReconnect } from "./requests.ts";
import { Content, type Route } from "./router.ts";

export function statusRoutes({ config, metrics, store }: Services, matches: Matches): Route[] {
  return [
    {
      method: "GET",
      path: "/healthz",
      open: true,
      answer() {
        matches.checkNotDraining();
        return { ok: true };
      },
    },
    {
      method: "GET",
      path: "/metrics",
      open: true,
      async answer() {
        const now = { rooms: matches.localRooms, unsavedResults: store.unsaved, isDraining: matches.isDraining };
        return new Content(await metrics.scrape(now), { "Content-Type": metrics.registry.contentType });
      },
    },
    {
      method: "GET",
      path: "/api/server",
      open: true,
      answer: (): ServerInfo => ({
        version: VERSION,
        passwordNeeded: config.password !== undefined,
        tuned: config.tuning !== undefined,
        draining: matches.isDraining,
      }),
    },
  ];
}

export function matchRoutes(
  { config }: Services,
  matches: Matches,
  quickMatch: QuickMatch,
  webSockets: ConnectionLimit,
): Route[] {
  const entries = new RateLimit(config.rateLimit, "creates and joins");
  // Counted apart and generously, so that a housemate's joins never cost a dropped fighter the match.
  const returns = new RateLimit(config.rateLimit && config.rateLimit + 600, "reconnections");
  return [
    {
      method: "GET",
      path: "/api/matches",
      answer: async (): Promise<MatchList> => ({ matches: await matches.listPublic() }),
    },
    {
      method: "POST",
      path: "/api/matches",
      async answer({ body, address }): Promise<CreateAnswer> {
        const plan = { ...parseCreate(body), quick: false };
        entries.spend(address);
        return { id: (await matches.create(plan, address)).roomId };
      },
    },
    {
      method: "GET",
      path: "/api/matches/ID",
      answer: async ({ id }) => (await matches.find(id)).metadata!.match,
    },
    {
      method: "POST",
      path: "/api/matches/ID/join",
      async answer({ id, body, address }): Promise<Ticket> {
        const application = parseJoin(body);
        const isReturn = application.role === "fighter" && application.seatToken !== undefined;
        (isReturn ? returns : entries).spend(address);
        webSockets.check(address);
        // A token that has lapsed may claim a free seat instead, and that is a join like any other.
        const returnOnly = isReturn && !entries.allows(address);
        const ticket = await matches.admit(await matches.find(id), { ...application, returnOnly });
        if (isReturn && ticket.seatToken !== application.seatToken && entries.allows(address)) entries.spend(address);
        return ticket;
      },
    },
    {
      method: "POST",
      path: "/api/quick-match",
      answer({ body, address }) {
        const { name, guest } = parseQuickMatch(body);
        entries.spend(address);
        webSockets.check(address);
        return quickMatch.enter(name, guest ?? undefined);
      },
    },
    {
      // The only one of Colyseus's own routes that is served. Its token is proof enough of an earlier admission.
      method: "POST",
      path: "/matchmake/reconnect/ID",
      open: true,
      async answer({ id, body, address }) {
        const { reconnectionToken } = parseReconnect(body);
        returns.spend(address);
        return matches.reconnect(await matches.find(id), reconnectionToken);
      },
    },
  ];
}

export function recordRoutes({ store, log, metrics }: Services): Route[] {
  function unavailable(error: unknown): never {
    metrics.storeErrors.inc();
    log.error({ err: error }, "the store did not answer a query");
    throw new Refusal("unavailable", "The server's database does not answer. Matches can still be played.", 10);
  }
  return [
    {
      method: "GET",
      path: "/api/replays",
      answer: ({ query }) => store.listReplays(parsePage(query)).catch(unavailable),
    },
    {
      method: "GET",
      path: "/api/replays/ID",
      async answer({ id }) {
        const file = /^[\w-]{1,64}$/.test(id) ? await store.readReplay(id).catch(unavailable) : undefined;
        if (!file) throw new Refusal("notFound", "There is no such replay. It may have been deleted with age.");
        return new Content(file, {
          "Content-Type": "application/octet-stream",
          "Content-Disposition": `attachment; filename="${id}${REPLAY_EXTENSION}"`,
          "Cache-Control": "private, max-age=86400, immutable",
        });
      },
    },
    {
      method: "GET",
      path: "/api/leaderboard",
      answer: ({ query }) => store.leaderboard(parsePage(query)).catch(unavailable),
    },
  ];
}
