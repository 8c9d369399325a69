/** Deletes old results in small steps, since one long query would hold up every other. */
import { sql, type Expression, type SqlBool } from "kysely";
import type { Database } from "./tables.ts";

const ROWS_TO_SUM = 2000;
const ROWS_TO_DELETE = 100;

interface Place {
  readonly played_at: number;
  readonly id: string;
}

/** In the order of the index `results_by_time`. */
function placed(comparison: "<" | "<=" | ">=", { played_at, id }: Place): Expression<SqlBool> {
  return sql`(played_at, id) ${sql.raw(comparison)} (${played_at}, ${id})`;
}

export function deletePlayedBefore(db: Database, time: number): Promise<void> {
  return deleteWhere(db, sql`played_at < ${time}`);
}

/** Deletes the oldest results until the replays of the rest fit in `bytes`. */
export async function deleteBeyond(db: Database, bytes: number): Promise<void> {
  let left = bytes;
  let from: Place = { played_at: Number.MAX_SAFE_INTEGER, id: "" };
  for (;;) {
    const older = db.selectFrom("results").where(placed("<", from));
    const newestFirst = older
      .select(["played_at", "id", "replay_bytes"])
      .orderBy("played_at", "desc")
      .orderBy("id", "desc");
    const last = await newestFirst
      .limit(1)
      .offset(ROWS_TO_SUM - 1)
      .executeTakeFirst();
    const sum = last && older.where(placed(">=", last)).select(sql<number>`sum(replay_bytes)`.as("total"));
    const total = (await sum?.executeTakeFirst())?.total ?? Infinity;
    if (!last || total > left) {
      const firstToGo = (await newestFirst.limit(ROWS_TO_SUM).execute()).find((row) => (left -= row.replay_bytes) < 0);
      return firstToGo && deleteWhere(db, placed("<=", firstToGo));
    }
    left -= total;
    from = last;
  }
}

async function deleteWhere(db: Database, condition: Expression<SqlBool>): Promise<void> {
  const oldest = db.selectFrom("results").select("id").where(condition).orderBy("played_at").limit(ROWS_TO_DELETE);
  for (let rows = await oldest.execute(); rows.length > 0; rows = await oldest.execute()) {
    const ids = rows.map(({ id }) => id);
    await db.deleteFrom("results").where("id", "in", ids).execute();
  }
}
