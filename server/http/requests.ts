import { z } from "zod";
import { EASIEST_BOT, SEAT_KINDS } from "../../shared/bots/registry.ts";
import { JOIN_ROLES } from "../../shared/protocol/api.ts";
import type { Mode, SeatKind } from "../../shared/protocol/setup.ts";
import { MODE_IDS, modeOf, OPEN_MODE_IDS } from "../../shared/sim/modes/modes.ts";
import type { RoomPlan } from "../lobby/lobby.ts";
import { faultOf, flag, name, oneOf, text, whole } from "../base/fields.ts";
import { Refusal } from "../base/refusal.ts";

const MAX_PAGE_SIZE = 100;
const MAX_OFFSET = 1_000_000;

function numeral(min: number, max: number): z.ZodType<number> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.string().regex(/^\d+$/, error).transform(Number).pipe(whole(min, max));
}

const AN_OBJECT = "must be a JSON object";

// Unknown fields are ignored, so that a newer client can talk to this server.
const createRequest = z.object(
  {
    mode: oneOf(MODE_IDS).default("duel"),
    seats: z.array(oneOf(SEAT_KINDS), "must be a list").optional(),
    private: flag.default(false),
    party: flag.default(false),
  },
  AN_OBJECT,
);
const joinRequest = z.object(
  {
    role: oneOf(JOIN_ROLES).default("fighter"),
    name: name.default(""),
    seatToken: text.optional(),
    // The first release ignored this field, whatever it held.
    guest: text.optional().catch(undefined),
    readyCheck: flag.optional(),
  },
  AN_OBJECT,
);
const quickMatchRequest = z.object(
  { name: name.default(""), guest: text.nullish(), readyCheck: flag.optional() },
  AN_OBJECT,
);
const profileRequest = z.object({ guest: text }, AN_OBJECT);
const reconnectRequest = z.object({ reconnectionToken: text }, AN_OBJECT);
const pageRequest = z.object({
  offset: numeral(0, MAX_OFFSET).default(0),
  limit: numeral(1, MAX_PAGE_SIZE).default(20),
});

export function parserOf<Output>(schema: z.ZodType<Output>): (input: unknown) => Output {
  return (input) => {
    const result = schema.safeParse(input);
    if (result.success) return result.data;
    throw new Refusal("badRequest", `${faultOf(result.error, "The body")}.`);
  };
}

export const parseJoin = parserOf(joinRequest);
export const parseQuickMatch = parserOf(quickMatchRequest);
export const parseProfile = parserOf(profileRequest);
export const parseReconnect = parserOf(reconnectRequest);
export const parsePage = parserOf(pageRequest);

export function parseCreate(body: unknown): RoomPlan {
  const { mode, seats = usualSeats(mode), private: isPrivate, party } = parserOf(createRequest)(body);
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
