import { resolve } from "node:path";
import { Kysely, sql } from "kysely";
import { checkNotEmptied, createPrivate, databaseIn, prepareFolder, SQLITE_FILE } from "./folder.ts";
import { causeOf } from "./health.ts";
import { migrate } from "./migrations.ts";
import { describeUrl, remedyFor } from "./postgres-url.ts";
import { postgresDialect } from "./postgres.ts";
import { sqliteAt } from "./sqlite.ts";
import type { Database, Tables } from "./tables.ts";

export { SQLITE_FILE };

export interface StorePlace {
  /** Holds the SQLite file, and what waits for either database. */
  readonly dataDir: string;
  /** PostgreSQL, in place of SQLite. */
  readonly databaseUrl?: string | undefined;
}

/** A database with up-to-date tables. Throws one line that names the place and the cause, and no password. */
export async function openDatabase(dataDir: string, databaseUrl: string | undefined): Promise<Database> {
  let db: Database | undefined;
  try {
    db = await connectTo({ dataDir, databaseUrl });
    await migrate(db, databaseUrl ? "postgres" : "sqlite");
    // Only after the check of its version, because this writes to the file.
    if (!databaseUrl) await useWriteAheadLog(db);
    return db;
  } catch (error) {
    await db?.destroy();
    throw failureAt({ dataDir, databaseUrl }, error);
  }
}

/** Leaves the tables as they are. */
export async function connectTo({ dataDir, databaseUrl }: StorePlace): Promise<Database> {
  if (databaseUrl) return new Kysely<Tables>({ dialect: postgresDialect(databaseUrl) });
  await prepareFolder(dataDir);
  const file = await databaseIn(dataDir);
  await checkNotEmptied(file);
  await createPrivate(file);
  return sqliteAt(file);
}

export function failureAt({ dataDir, databaseUrl }: StorePlace, cause: unknown, verb = "use"): Error {
  const place = databaseUrl ? describeUrl(databaseUrl) : resolve(dataDir, SQLITE_FILE);
  const remedy = databaseUrl ? remedyFor(cause as Error) : "";
  return new Error(`Cannot ${verb} the database at ${place}: ${causeOf(cause)}${remedy}`, { cause });
}

async function useWriteAheadLog(db: Database): Promise<void> {
  await sql`pragma journal_mode = wal`.execute(db).catch((error: Error) => {
    // This waits for no lock. One that is held belongs to a process starting beside this one, which makes the switch.
    if (!error.message.includes("locked")) throw error;
  });
}
