import { PostgresDialect, type Dialect, type PostgresPoolClient } from "kysely";
import { DatabaseError, Pool, TypeOverrides, types, type PoolClient } from "pg";
import { isCertificateFault } from "../base/certificate-fault.ts";

const CONNECT_TIMEOUT_MS = 5000;
const QUERY_TIMEOUT_MS = 10_000;

/**
 * A process that freezes in mid-transaction must not hold its players' rows for ever. Set for each transaction, because a
 * pooler refuses it at the start of a connection, and would pass a session's setting on to other clients.
 */
const LIMIT_IDLING = `set local idle_in_transaction_session_timeout = ${QUERY_TIMEOUT_MS}`;

/** Kysely's PostgreSQL dialect, with a limit on every wait. */
export function postgresDialect(connectionString: string): Dialect {
  // Every bigint here is a time or a count, and `pg` would give it as text.
  const parsers = new TypeOverrides();
  parsers.setTypeParser(types.builtins.INT8, Number);
  const pool = new Pool({
    types: parsers,
    connectionString: withPlainSslMode(connectionString),
    max: 4,
    keepAlive: true,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: QUERY_TIMEOUT_MS,
  });
  // With no listener, a lost connection would end the process. The query that needed it fails, and is reported there.
  pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
  return new PostgresDialect({
    pool: { connect: async () => discardOnFailure(await pool.connect()), end: () => pool.end() },
  });
}

/** `pg` verifies the certificate in all of these modes, but warns that a later version will stop. */
function withPlainSslMode(url: string): string {
  return /[?&]uselibpqcompat=/.test(url)
    ? url
    : url.replace(/(?<=[?&]sslmode=)(prefer|require|verify-ca)(?=&|$)/, "verify-full");
}

/** What to do about a failure to connect, where its own words do not say. */
export function remedyFor(error: NodeJS.ErrnoException): string {
  if (isCertificateFault(error)) {
    return ". Add sslrootcert=FILE to the URL, naming your provider's CA certificate, or set NODE_EXTRA_CA_CERTS; sslmode=no-verify encrypts without checking";
  }
  const wantsTls = /no encryption|SSL (off|required|connection is required)|insecure/i.test(error.message);
  if (wantsTls) return ". The server wants TLS: add sslmode=require to the URL";
  if (/does not support SSL/.test(error.message)) return ". Take sslmode out of the URL, or turn TLS on there";
  return /startup parameter/.test(error.message)
    ? ". A pooler refuses options in the URL: use ALTER ROLE … SET instead"
    : "";
}

/**
 * A query that `pg` gives up on may still be running, in a transaction that no rollback reached. The next user of the
 * connection would carry that transaction on, so after any failure that the server did not report it is thrown away.
 */
function discardOnFailure(client: PoolClient): PostgresPoolClient {
  let lost: Error | undefined;
  async function query(sql: string, parameters: readonly unknown[]): Promise<unknown> {
    if (lost) throw lost;
    return client.query(sql === "begin" ? `begin; ${LIMIT_IDLING}` : sql, [...parameters]).then(
      (result) => [result].flat()[0],
      (error: Error) => {
        if (!(error instanceof DatabaseError)) lost = error;
        throw error;
      },
    );
  }
  // Kysely's type also has a form of `query` for cursors, which we never use.
  return { query: query as PostgresPoolClient["query"], release: () => client.release(lost) };
}
