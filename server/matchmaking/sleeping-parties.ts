import { within } from "../base/timeout.ts";
import { Refusal } from "../base/refusal.ts";
import type { Config } from "../config/config.ts";
import type { RoomTable } from "../store/rooms.ts";

export const SLEEPING_PARTIES_PER_ADDRESS = 100;
const STORE_WAIT_MS = 500;

export type SleepConfig = Pick<Config, "maxSleepingParties" | "rateLimit">;

/**
 * Throws a `Refusal` if no further party may be opened. The new one is refused, since the old ones have been promised
 * their day. A store that is down or slow refuses nobody.
 */
export async function checkSleepingParties(config: SleepConfig, rooms: RoomTable, creator: string): Promise<void> {
  const counts = Promise.all([rooms.countAsleep(), rooms.countAsleep(creator)]);
  const [all, own] = (await within(STORE_WAIT_MS, counts).catch(() => undefined)) ?? [0, 0];
  if (all >= config.maxSleepingParties) {
    throw new Refusal("serverFull", `The server keeps ${config.maxSleepingParties} empty parties, and no more.`, 600);
  }
  if (config.rateLimit > 0 && own >= SLEEPING_PARTIES_PER_ADDRESS) {
    const cause = `${SLEEPING_PARTIES_PER_ADDRESS} parties that were opened from your address stand empty.`;
    throw new Refusal("rateLimited", `${cause} Use one of their links.`, 600);
  }
}
