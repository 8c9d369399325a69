/** A guest is struck from the host's `strike` until their `unstrike`. Nothing is deleted, so either undoes the other. */
import type { Database } from "./tables.ts";

const SUBJECT = "guest:";

/** When each guest was last struck, by id. */
export async function strikesInForce(db: Database): Promise<Map<string, number>> {
  const acts = db.selectFrom("admin_acts").selectAll().where("verb", "in", ["strike", "unstrike"]);
  const strikes = new Map<string, number>();
  for (const { verb, subject, done_at } of await acts.orderBy("position").execute()) {
    if (verb === "strike") strikes.set(subject.slice(SUBJECT.length), done_at);
    else strikes.delete(subject.slice(SUBJECT.length));
  }
  return strikes;
}

/** Call inside the transaction that computes ratings again. A match stays struck while its other player's strike covers it. */
export async function setStruck(db: Database, guestId: string, isStruck: boolean, now: number): Promise<void> {
  const act = { done_at: now, verb: isStruck ? "strike" : "unstrike", subject: SUBJECT + guestId };
  await db.insertInto("admin_acts").values(act).execute();
  const strikes = isStruck ? [] : await strikesInForce(db);
  for (const [own, other] of [
    ["guest_0", "guest_1"],
    ["guest_1", "guest_0"],
  ] as const) {
    const entries = db.updateTable("ledger").where(own, "=", guestId);
    await entries.set({ struck: +isStruck }).execute();
    for (const [rival, struckAt] of strikes) {
      await entries.set({ struck: 1 }).where(other, "=", rival).where("played_at", "<=", struckAt).execute();
    }
  }
}
