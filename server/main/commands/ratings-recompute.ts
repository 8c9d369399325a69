import type { Config } from "../../config/config.ts";
import { openDatabase } from "../../store/database.ts";
import { checkHasDatabase } from "../../store/folder.ts";
import { describeRecomputation, recomputeRatings } from "../../store/recompute.ts";

/** Resolves to a line that says what changed. It opens no `Store`, whose retention would delete replays. */
export async function recomputeStoredRatings(place: Pick<Config, "dataDir" | "databaseUrl">): Promise<string> {
  const { dataDir, databaseUrl } = place;
  if (!databaseUrl) await checkHasDatabase(dataDir);
  const db = await openDatabase(dataDir, databaseUrl);
  try {
    return describeRecomputation(await recomputeRatings(db, databaseUrl ? "postgres" : "sqlite"));
  } finally {
    await db.destroy();
  }
}
