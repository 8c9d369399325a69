import { PostgresDialect, type Dialect } from "kysely";
import { Pool } from "pg";

const CONNECT_TIMEOUT_MS = 5000;
const QUERY_TIMEOUT_MS = 10_000;

/** Kysely's PostgreSQL dialect, with a limit on every wait. */
export function postgresDialect(connectionString: string): Dialect {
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
