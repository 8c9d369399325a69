/**
 * A room's row in the store, as JSON. This is a stored format: a later build must read it, so add only optional fields,
 * or raise ROOM_FORMAT and keep a reader for this one.
 */
import { z } from "zod";
import type { RoomNotice } from "../../shared/protocol/lobby.ts";
import { ROTATIONS } from "../../shared/protocol/party.ts";
import { INTERRUPTION_KINDS } from "../../shared/protocol/replay/header.ts";
import { SEAT_KIND_FORM, type SeatKind } from "../../shared/protocol/setup.ts";
import { ENDINGS, PHASES } from "../../shared/protocol/view.ts";
import { MODE_IDS } from "../../shared/sim/modes/modes.ts";
import type { Lobby } from "../lobby/lobby.ts";
import type { LastingLobby } from "../lobby/create.ts";

export const ROOM_FORMAT = 1;

const count = z.int().nonnegative();
const time = z.number();
const mode = z.enum(MODE_IDS);
const seatKind = z.string().regex(SEAT_KIND_FORM) as z.ZodType<SeatKind>;
const seats = z.array(seatKind);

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
  seat: count.optional(),
  stint: z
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
  plan: z.object({
    mode,
    seats,
    private: z.boolean(),
    quick: z.boolean(),
    party: z.boolean(),
    exhibition: z.boolean().optional(),
  }),
  party: z.object({ rules, leader: count }).optional(),
  members: z.array(member),
  lastMemberId: count,
  lineUp: z.object({ mode, seats, tuning: z.record(z.string(), z.number()).optional() }),
  phase: z.enum(PHASES),
  periodStartMs: time,
  bout: count,
  boutKey: z.string(),
  opening: z.enum(["countdown", "fought", "dodged"]),
  isCutShort: z.boolean(),
  saveNotice: z.custom<RoomNotice>((notice) => typeof notice === "object").optional(),
  wasAttended: z.boolean(),
  isInviting: z.boolean(),
});

/** What any build can take up again. It is as of the checkpoint, and every change of phase takes one. */
const score = z.object({
  round: count,
  phase: z.enum(PHASES),
  ending: z.enum(ENDINGS),
  giraffes: z.array(z.object({ roundsWon: count, won: z.boolean(), hasForfeited: z.boolean() })),
});
export type StoredScore = z.infer<typeof score>;

/** What has been played since the checkpoint. Only the simulation that wrote it can play it again. */
const tail = z.object({
  simulation: z.string(),
  tick: count,
  checksum: count,
  /** As in a replay, in base64. */
  intents: z.string(),
  interruptions: z.array(z.object({ tick: count, kind: z.enum(INTERRUPTION_KINDS) })),
});

const match = z.object({ seed: z.uint32(), score, tail: tail.optional().catch(undefined) });
export type StoredMatch = z.infer<typeof match>;

const room = z.object({
  /** The room's own clock. */
  nowMs: time,
  /** With a match's key, it gives the id of the result, which nobody outside can work out. */
  salt: z.string(),
  lobby,
  match: match.optional().catch(undefined),
});
export type StoredRoom = z.infer<typeof room>;

export function encodeRoom({ lobby: running, ...rest }: StoredRoom & { lobby: Lobby }): string {
  const { settings: _settings, resumes: _resumes, spectators: _spectators, drain: _drain, ...lasting } = running;
  return JSON.stringify({ ...rest, lobby: lasting });
}

/** Throws if it is damaged. */
export function decodeRoom(data: string): StoredRoom {
  return room.parse(JSON.parse(data));
}
