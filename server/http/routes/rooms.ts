import { z } from "zod";
import { EASIEST_BOT, SEAT_KINDS } from "../../../shared/bots/registry.ts";
import { JOIN_ROLES, type CreateAnswer, type RoomList, type Ticket } from "../../../shared/protocol/api.ts";
import type { Mode, SeatKind } from "../../../shared/protocol/setup.ts";
import { MODE_IDS, modeOf, OPEN_MODE_IDS } from "../../../shared/sim/modes/modes.ts";
import type { AddressQuota } from "../../access/address-quota.ts";
import type { Moderation } from "../../access/moderation.ts";
import { RateLimit } from "../../access/rate-limit.ts";
import { visitorOf, type Visitor } from "../../access/visitor.ts";
import { flag, name, oneOf, text } from "../../base/fields.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Config } from "../../config/config.ts";
import type { RoomPlan } from "../../lobby/lobby.ts";
import type { QuickMatch } from "../../matchmaking/quick-match.ts";
import type { Rooms } from "../../matchmaking/rooms.ts";
import type { Store } from "../../store/store.ts";
import { parserOf } from "../requests.ts";
import type { Routes } from "../route.ts";

interface RoomNeeds {
  readonly config: Pick<Config, "rateLimit">;
  readonly store: Pick<Store, "pseudonymOf" | "identifyGuest" | "issueGuest">;
  readonly moderation: Pick<Moderation, "checkNotBanned">;
  readonly rooms: Rooms;
  readonly quickMatch: QuickMatch;
  readonly webSockets: AddressQuota;
}

const APPLICANT = { name: name.default(""), guest: text.nullish(), readyCheck: flag.optional() };
const parseQuickMatch = parserOf({ ...APPLICANT, rival: text.optional() });
const parseJoin = parserOf({ role: oneOf(JOIN_ROLES).default("fighter"), seatToken: text.optional(), ...APPLICANT });
const parseCaller = parserOf({ guest: APPLICANT.guest });
const parseReconnect = parserOf({ reconnectionToken: text });
const parseCreate = parserOf({
  mode: oneOf(MODE_IDS).default("duel"),
  seats: z.array(oneOf(SEAT_KINDS), "must be a list").optional(),
  private: flag.default(false),
  party: flag.default(false),
});

/** Opening, listing and joining rooms, which the API's paths call matches. */
export function roomRoutes({ config, store, moderation, rooms, quickMatch, webSockets }: RoomNeeds): Routes {
  const entries = new RateLimit(config.rateLimit, "creates and joins");
  // Counted apart and generously, so that a housemate's joins never cost a dropped fighter the match.
  const returns = new RateLimit(config.rateLimit && config.rateLimit + 600, "reconnections");
  function unbannedVisitor(address: string, secret?: string | null): Visitor {
    const visitor = visitorOf(store, address, secret);
    moderation.checkNotBanned(visitor);
    return visitor;
  }
  return {
    "GET /api/matches": (): Promise<RoomList> => rooms.list(),
    async "POST /api/matches"({ body, address }): Promise<CreateAnswer> {
      const plan = planOf(body);
      unbannedVisitor(address, parseCaller(body).guest);
      entries.spend(address);
      return { id: (await rooms.create(plan, address)).match.id };
    },
    "GET /api/matches/:id": ({ id }) => rooms.describe(id),
    async "POST /api/matches/:id/join"({ id, body, address, lockOut }): Promise<Ticket> {
      const { guest, ...application } = parseJoin(body);
      const isReturn = application.role === "fighter" && application.seatToken !== undefined;
      if (lockOut && !isReturn) throw lockOut;
      // Everyone in a room is a guest, so that the host can ban one person and leave the rest of their address alone.
      const issued = guest && store.identifyGuest(guest) ? undefined : store.issueGuest();
      const visitor = unbannedVisitor(address, issued ?? guest);
      (isReturn ? returns : entries).spend(address);
      webSockets.check(address);
      // A token that has lapsed may claim a free seat instead, and that is a join like any other.
      const returnOnly = isReturn && (lockOut !== undefined || !entries.allows(address));
      const admission = rooms.find(id).then((room) => room.admit({ ...application, returnOnly, visitor }));
      const ticket = await admission.catch((error: unknown) => Promise.reject(lockOut ?? error));
      if (isReturn && ticket.seatToken !== application.seatToken && entries.allows(address)) entries.spend(address);
      // A new secret would replace the one with which a returning fighter is rated.
      return { ...ticket, ...(issued && !isReturn && { guest: issued }) };
    },
    "GET /api/queue": () => quickMatch.list(),
    "POST /api/quick-match"({ body, address }) {
      const { guest, ...applicant } = parseQuickMatch(body);
      unbannedVisitor(address, guest);
      entries.spend(address);
      webSockets.check(address);
      return quickMatch.enter(applicant, guest ?? undefined, address);
    },
    // The only one of Colyseus's own routes that is served.
    async "POST /matchmake/reconnect/:id"({ id, body, address }) {
      const { reconnectionToken } = parseReconnect(body);
      unbannedVisitor(address);
      returns.spend(address);
      return (await rooms.find(id)).reconnect(reconnectionToken);
    },
  };
}

function planOf(body: unknown): RoomPlan {
  const { mode, seats = usualSeats(mode), private: isPrivate, party } = parseCreate(body);
  if (party && !OPEN_MODE_IDS.includes(mode)) {
    throw new Refusal("badRequest", `"mode" must be one of ${OPEN_MODE_IDS.join(", ")} for a party.`);
  }
  const { min, max } = modeOf(mode).seats;
  if (seats.length < min || seats.length > max) {
    const count = min === max ? min : `${min} to ${max}`;
    throw new Refusal("badRequest", `"seats" must list ${count} seats for ${mode}, not ${seats.length}.`);
  }
  return { kind: party ? "party" : isPrivate ? "private" : "public", mode, seats };
}

function usualSeats(mode: Mode): SeatKind[] {
  const { partnerName, seats } = modeOf(mode);
  return partnerName ? ["human", `bot:${EASIEST_BOT}`] : Array<SeatKind>(seats.min).fill("human");
}
