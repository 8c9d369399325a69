/**
 * A room's row in the store, as JSON. This is a stored format: a later build must read it, so add only optional fields,
 * or raise ROOM_FORMAT and keep a reader for this one.
 */
import { z } from "zod";
import type { RoomNotice } from "../../shared/protocol/lobby.ts";
import { ROTATIONS } from "../../shared/protocol/party.ts";
import { withoutRetiredTunables } from "../../shared/protocol/retired-tunables.ts";
import { SEAT_KIND_FORM, type SeatKind } from "../../shared/protocol/setup.ts";
import { PHASES } from "../../shared/protocol/view.ts";
import { MODE_IDS } from "../../shared/sim/modes/modes.ts";
import { ROOM_KIND_NAMES } from "../lobby/kinds.ts";
import type { Lobby } from "../lobby/lobby.ts";
import type { LastingLobby } from "../lobby/create.ts";
import { STORED_MATCH } from "../match/stored-match.ts";
import type { RoomRow } from "../store/rooms.ts";

export const ROOM_FORMAT = 2;

const count = z.int().nonnegative();
const time = z.number();
const mode = z.enum(MODE_IDS);
const seatKind = z.string().regex(SEAT_KIND_FORM) as z.ZodType<SeatKind>;
const seats = z.array(seatKind);

const tuning = z.record(z.string(), z.number()).transform(withoutRetiredTunables);

const member = z.object({
  id: count,
  kind: seatKind,
  name: z.string(),
  guest: z.object({ id: z.string(), rating: z.number() }).optional(),
  readyCheck: z.boolean(),
  tokenHash: z.string(),
  admittedAtMs: time,
  status: z.enum(["reserved", "present", "away", "left", "removed"]),
  isSilent: z.boolean(),
  deadlineMs: time,
  hasLapsed: z.boolean().optional(),
  seat: count.optional(),
  participation: z
    .object({
      pausesLeft: count,
      pauseMsLeft: time,
      pauseUntilMs: time.optional(),
      isCutOff: z.boolean(),
      quit: z.enum(["left", "lapsed"]).optional(),
    })
    .optional(),
  ready: z.boolean(),
  sittingOut: z.boolean(),
  wins: count,
  played: count,
  rivals: z.array(count),
  cheeredUntilMs: time,
});

const rules = z.object({ mode, rounds: count, rotation: z.enum(ROTATIONS), locked: z.boolean() });

const lobby: z.ZodType<LastingLobby> = z.object({
  id: z.string(),
  createdAt: time,
  kind: z.union([
    z.object({ name: z.literal("party"), rules, host: count.optional(), leader: count }),
    z.object({ name: z.enum(ROOM_KIND_NAMES.filter((name) => name !== "party")) }),
  ]),
  members: z.array(member),
  lastMemberId: count,
  lineUp: z.object({ mode, seats, tuning: tuning.optional() }),
  phase: z.enum(PHASES),
  periodStartMs: time,
  bout: count,
  boutKey: z.string(),
  firstRound: z.enum(["countdown", "fought", "dodged"]),
  isCutShort: z.boolean(),
  saveNotice: z.custom<RoomNotice>((notice) => typeof notice === "object").optional(),
  wasAttended: z.boolean(),
  isInviting: z.boolean(),
});

const room = z.object({
  /** The room's own clock. */
  nowMs: time,
  /** With a match's key, it gives the id of the result, which nobody outside can work out. */
  salt: z.string(),
  lobby,
  match: STORED_MATCH.optional().catch(undefined),
});
export type StoredRoom = z.infer<typeof room>;

export function encodeRoom({ lobby: running, ...rest }: StoredRoom & { lobby: Lobby }): string {
  const { settings: _settings, resumes: _resumes, spectators: _spectators, drain: _drain, ...lasting } = running;
  return JSON.stringify({ ...rest, lobby: lasting });
}

/** Throws if it is damaged. */
export function decodeRoom({ format, data }: Pick<RoomRow, "format" | "data">): StoredRoom {
  const stored = JSON.parse(data) as { lobby: never };
  return room.parse(format === 1 ? { ...stored, lobby: fromFormat1(stored.lobby) } : stored);
}

interface Format1Lobby {
  readonly plan: Readonly<Record<string, unknown>>;
  readonly party?: object;
  readonly opening: unknown;
  readonly members: readonly { readonly stint?: unknown }[];
}

/** It had flags for the kind, and other names for two fields. */
function fromFormat1({ plan, party, opening, members, ...rest }: Format1Lobby): unknown {
  const name = ["party", "quick", "exhibition", "private"].find((flag) => plan[flag]) ?? "public";
  const renamed = members.map(({ stint, ...each }) => ({ ...each, participation: stint }));
  return { ...rest, kind: { name, ...party }, firstRound: opening, members: renamed };
}
