/** The part of a stored room that tells of its match. `ROOM_FORMAT` covers it. */
import { z } from "zod";
import { INTERRUPTION_KINDS } from "../../shared/protocol/replay/header.ts";
import { ENDINGS, PHASES } from "../../shared/protocol/view.ts";

const count = z.int().nonnegative();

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

export const STORED_MATCH = z.object({ seed: z.uint32(), score, tail: tail.optional().catch(undefined) });
export type StoredMatch = z.infer<typeof STORED_MATCH>;
