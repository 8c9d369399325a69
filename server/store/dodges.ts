import type { Database } from "./tables.ts";

const WINDOW_MS = 600_000;
/** After the first, second, … dodge within the window. The last one holds for all further dodges. */
const WAIT_SECONDS = [0, 0, 15, 30, 60];
const MATTERS_FOR_MS = WINDOW_MS + 1000 * WAIT_SECONDS.at(-1)!;

export async function insertDodge(db: Database, guestId: string, now: number): Promise<void> {
  await db.insertInto("dodges").values({ guest_id: guestId, dodged_at: now }).execute();
}

/** Whole seconds until the guest may queue again; 0 if they may now. */
export async function dodgeWaitOf(db: Database, guestId: string, now: number): Promise<number> {
  const rows = await db
    .selectFrom("dodges")
    .select("dodged_at")
    .where("guest_id", "=", guestId)
    .orderBy("dodged_at", "desc")
    .limit(WAIT_SECONDS.length)
    .execute();
  const latest = rows[0]?.dodged_at;
  if (latest === undefined) return 0;
  const wait = WAIT_SECONDS[rows.filter(({ dodged_at }) => latest - dodged_at < WINDOW_MS).length - 1]!;
  // A clock that ran ahead when it was noted must not shut the guest out until that time comes.
  const waitedMs = Math.abs(now - latest);
  return Math.max(0, Math.ceil(wait - waitedMs / 1000));
}

export async function deleteOldDodges(db: Database, now: number): Promise<void> {
  await db
    .deleteFrom("dodges")
    .where("dodged_at", "<", now - MATTERS_FOR_MS)
    .execute();
}
