import { PostgresDialect, type Dialect, type PostgresPoolClient } from "kysely";
import { DatabaseError, Pool, type PoolClient } from "pg";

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
  // With no listener, a lost connection would end the process. The query that needed it fails, and is reported there.
  pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
  return new PostgresDialect({
    pool: { connect: async () => discardOnFailure(await pool.connect()), end: () => pool.end() },
  });
}

/**
 * A query that `pg` gives up on may still be running, in a transaction that no rollback reached. The next user of the
 * connection would carry that transaction on, so after any failure that the server did not report it is thrown away.
 */
function discardOnFailure(client: PoolClient): PostgresPoolClient {
  let lost: Error | undefined;
  async function query(sql: string, parameters: readonly unknown[]): Promise<unknown> {
    if (lost) throw lost;
    return client.query(sql, [...parameters]).catch((error: Error) => {
      if (!(error instanceof DatabaseError)) lost = error;
      throw error;
    });
  }
  // Kysely's type also has a form of `query` for cursors, which we never use.
  return { query: query as PostgresPoolClient["query"], release: () => client.release(lost) };
}
