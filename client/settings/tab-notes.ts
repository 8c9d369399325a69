import * as z from "zod/mini";
import { EVENT_KINDS } from "../../shared/protocol/event.ts";
import { CONDITIONS } from "../../shared/protocol/giraffe-fields.ts";
import { ENDINGS, PHASES } from "../../shared/protocol/view.ts";
import type { StorageSlot } from "./storage-slot.ts";

const MAX_BUILDS = 16;

/** As much of a match's last frame as its verdict needs. Parsing a frame gives a copy of just that. */
export const seenEndSchema = z.object({
  view: z.object({
    phase: z.enum(PHASES),
    ending: z.enum(ENDINGS),
    progress: z.number(),
    goal: z.number(),
    giraffes: z.readonly(z.array(z.object({ condition: z.enum(CONDITIONS), poise: z.number(), won: z.boolean() }))),
  }),
  seats: z.readonly(z.array(z.object({ name: z.string() }))),
  events: z.readonly(z.array(z.object({ kind: z.enum(EVENT_KINDS), actor: z.number(), target: z.number() }))),
  localSeats: z.array(z.number()),
});
export type SeenEnd = z.infer<typeof seenEndSchema>;

/** `seen` is absent if the page was not showing the room when the match ended, and `replayId` until it is saved. */
const lastMatchSchema = z.object({ seen: z.optional(seenEndSchema), replayId: z.optional(z.string()) });
export type LastMatch = z.infer<typeof lastMatchSchema>;

const storedSchema = z.object({
  version: z.literal(1),
  lastMatchId: z.optional(z.string()),
  lastResult: z.catch(z.optional(z.extend(lastMatchSchema, { roomId: z.string() })), undefined),
  reloadedFor: z.array(z.string()),
});

/** What a tab must still know after a reload, beside its seat. */
export interface TabNotes {
  wasIn(roomId: string): boolean;
  noteRoom(roomId: string): void;
  lastMatchIn(roomId: string): LastMatch | undefined;
  noteLastMatch(roomId: string, last: LastMatch | undefined): void;
  /** True only once for each build of the server, and never if that cannot be stored: the page might reload for ever. */
  claimReload(build: string): boolean;
}

export function openTabNotes(slot: StorageSlot): TabNotes {
  const read = (): z.infer<typeof storedSchema> =>
    storedSchema.safeParse(slot.read()).data ?? { version: 1, reloadedFor: [] };
  return {
    wasIn: (roomId) => read().lastMatchId === roomId,
    noteRoom: (lastMatchId) => slot.write({ ...read(), lastMatchId }),
    lastMatchIn(roomId): LastMatch | undefined {
      const { lastResult } = read();
      return lastResult?.roomId === roomId ? lastResult : undefined;
    },
    noteLastMatch: (roomId, last) => slot.write({ ...read(), lastResult: last && { ...last, roomId } }),
    claimReload(build): boolean {
      const notes = read();
      if (notes.reloadedFor.includes(build)) return false;
      slot.write({ ...notes, reloadedFor: [...notes.reloadedFor, build].slice(-MAX_BUILDS) });
      return read().reloadedFor.includes(build);
    },
  };
}
