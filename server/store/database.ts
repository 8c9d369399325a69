import { access, constants, mkdir } from "node:fs/promises";
import { join, resolve } from "node:path";
import { Kysely, PostgresDialect, sql, type Dialect } from "kysely";
import { migrate } from "./migrations.ts";
import { sqliteDialect } from "./sqlite.ts";
import type { Database, Tables } from "./tables.ts";

export const SQLITE_FILE = "necking.sqlite";

const CONNECT_TIMEOUT_MS = 5000;
const QUERY_TIMEOUT_MS = 15_000;

/** A database with up-to-date tables. Throws one line that names the place and the cause, and no password. */
export async function openDatabase(dataDir: string, url: string | undefined): Promise<Database> {
  const place = url ? describeUrl(url) : resolve(join(dataDir, SQLITE_FILE));
  let db: Database | undefined;
  try {
    db = new Kysely<Tables>({ dialect: url ? await postgres(url) : await sqlite(dataDir) });
    await migrate(db, url ? "postgres" : "sqlite");
    // Only now, because it writes to the file.
    if (!url) await sql`pragma journal_mode = wal`.execute(db);
    return db;
  } catch (error) {
    await db?.destroy();
    // Node gives a refused connection to a name with several addresses a code but no message.
    const { message, code } = error as NodeJS.ErrnoException;
    throw new Error(`Cannot use the database at ${place}: ${message || code}`, { cause: error });
  }
}

function describeUrl(url: string): string {
  if (!URL.canParse(url)) return "the given URL";
  const { host, pathname } = new URL(url);
  return host + pathname;
}

async function sqlite(dataDir: string): Promise<Dialect> {
  await mkdir(dataDir, { recursive: true });
  await access(dataDir, constants.W_OK);
  return sqliteDialect(resolve(dataDir, SQLITE_FILE));
}

async function postgres(connectionString: string): Promise<Dialect> {
  const { Pool } = await import("pg");
  const pool = new Pool({
    connectionString,
    max: 4,
    keepAlive: true,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: QUERY_TIMEOUT_MS,
    // A process that freezes in mid-transaction must not hold its players' rows for ever.
    idle_in_transaction_session_timeout: QUERY_TIMEOUT_MS,
  });
  // Unheard, a lost connection would end the process. The query that needed it fails, and is reported there.
  pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
  return new PostgresDialect({ pool });
}
