import * as z from "zod/mini";
import type { StorageSlot } from "./storage-slot.ts";

const MAX_BUILDS = 16;

const storedSchema = z.object({
  version: z.literal(1),
  lastMatchId: z.optional(z.string()),
  reloadedFor: z.array(z.string()),
});

/** What a tab must still know after a reload, beside its seat. */
export interface TabNotes {
  wasIn(roomId: string): boolean;
  noteRoom(roomId: string): void;
  /** True only once for each build of the server, and never if that cannot be stored: the page might reload for ever. */
  claimReload(build: string): boolean;
}

export function openTabNotes(slot: StorageSlot): TabNotes {
  const read = (): z.infer<typeof storedSchema> =>
    storedSchema.safeParse(slot.read()).data ?? { version: 1, reloadedFor: [] };
  return {
    wasIn: (roomId) => read().lastMatchId === roomId,
    noteRoom: (lastMatchId) => slot.write({ ...read(), lastMatchId }),
    claimReload(build): boolean {
      const notes = read();
      if (notes.reloadedFor.includes(build)) return false;
      slot.write({ ...notes, reloadedFor: [...notes.reloadedFor, build].slice(-MAX_BUILDS) });
      return read().reloadedFor.includes(build);
    },
  };
}
