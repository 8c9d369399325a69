import { access } from "node:fs/promises";
import { resolve } from "node:path";
import type { Config } from "../../config/config.ts";
import { openDatabase, SQLITE_FILE } from "../../store/database.ts";
import { describeRecomputation, recomputeRatings } from "../../store/recompute.ts";

/** Resolves to a line that says what changed. It opens no `Store`, whose retention would delete replays. */
export async function recomputeStoredRatings(place: Pick<Config, "dataDir" | "databaseUrl">): Promise<string> {
  const { dataDir, databaseUrl } = place;
  // Opening a mistyped folder would make an empty database there, and report that all is well.
  if (!databaseUrl) await checkExists(resolve(dataDir, SQLITE_FILE));
  const db = await openDatabase(dataDir, databaseUrl);
  try {
    return describeRecomputation(await recomputeRatings(db, databaseUrl ? "postgres" : "sqlite"));
  } finally {
    await db.destroy();
  }
}

async function checkExists(file: string): Promise<void> {
  await access(file).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "ENOENT") return;
    throw new Error(`There is no database at ${file}. Give the server's --data-dir or --database-url`);
  });
}
