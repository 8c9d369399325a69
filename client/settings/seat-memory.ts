import * as z from "zod/mini";
import type { Ticket } from "../../shared/protocol/api.ts";
import type { StorageSlot } from "./storage-slot.ts";

const storedSchema = z.object({
  version: z.literal(1),
  matchId: z.string(),
  seatToken: z.string(),
  /**
   * True until the page unloads. A page that loads and finds it true is a duplicate of a live tab, or follows a crash.
   */
  inUse: z.boolean(),
});

type RememberedSeat = z.infer<typeof storedSchema>;

/** This tab's seat, which outlives a reload. */
export interface SeatMemory {
  recall(matchId: string): RememberedSeat | undefined;
  /** A spectator's ticket, or none, forgets the seat. */
  keep(ticket: Ticket | undefined): void;
  markInUse(inUse: boolean): void;
}

export function openSeatMemory(slot: StorageSlot): SeatMemory {
  const read = (): RememberedSeat | undefined => storedSchema.safeParse(slot.read()).data;
  return {
    recall(matchId): RememberedSeat | undefined {
      const seat = read();
      return seat?.matchId === matchId ? seat : undefined;
    },
    keep(ticket): void {
      const seatToken = ticket?.seatToken;
      slot.write(
        seatToken === undefined ? undefined : { version: 1, matchId: ticket?.matchId, seatToken, inUse: true },
      );
    },
    markInUse(inUse): void {
      const seat = read();
      if (seat) slot.write({ ...seat, inUse });
    },
  };
}
