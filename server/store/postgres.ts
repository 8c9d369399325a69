import { PostgresDialect, type Dialect, type PostgresPoolClient } from "kysely";
import { DatabaseError, Pool, TypeOverrides, types, type ClientConfig, type PoolClient } from "pg";
import { settingsOf } from "./postgres-url.ts";

const CONNECT_TIMEOUT_MS = 5000;
const QUERY_TIMEOUT_MS = 10_000;
const READ_ONLY = "25006";
/** No line of `pg_hba.conf` admits such a connection. */
const NOT_ADMITTED = "28000";
/** The encodings that take any text as it comes. */
const WHOLE_ENCODINGS = ["UTF8", "SQL_ASCII"];
/** ASCII's "substitute". In any other encoding, it and four hex digits stand for each UTF-16 unit beyond ASCII. */
const ESCAPE = "\x1a";
const TO_ESCAPE = new RegExp(`[${ESCAPE}\x80-\uffff]`, "g");
const ESCAPED = new RegExp(`${ESCAPE}([0-9a-f]{4})`, "g");

/**
 * A process that freezes in mid-transaction must not hold its players' rows for ever. Set for each transaction, because a
 * pooler refuses it at the start of a connection, and would pass a session's setting on to other clients.
 */
const LIMIT_IDLING = `set local idle_in_transaction_session_timeout = ${QUERY_TIMEOUT_MS}`;

/** Kysely's PostgreSQL dialect, with a limit on every wait. */
export function postgresDialect(url: string): Dialect {
  // Every bigint here is a time or a count, and `pg` would give it as text.
  const parsers = new TypeOverrides();
  parsers.setTypeParser(types.builtins.INT8, Number);
  const [first, plain] = settingsOf(url).map((settings) => poolOf({ types: parsers, ...settings })) as [Pool, Pool?];
  let escapes: boolean | undefined;

  /** TLS is asked for again whenever the plain connections have all ended. */
  function connect(): Promise<PoolClient> {
    if (plain?.totalCount) return plain.connect();
    return first.connect().catch((error: NodeJS.ErrnoException) => {
      const hasNoTls = /does not support SSL/.test(error.message);
      if (!plain || !(hasNoTls || error.code === NOT_ADMITTED || /^(EPROTO|ERR_SSL)/.test(error.code ?? "")))
        throw error;
      return plain.connect().catch((second: NodeJS.ErrnoException) => {
        throw second.code === NOT_ADMITTED && !hasNoTls ? error : second;
      });
    });
  }

  async function lend(): Promise<PostgresPoolClient> {
    const client = await connect();
    if (escapes === undefined) {
      const { rows } = await client.query<{ server_encoding: string }>("show server_encoding").catch((error) => {
        client.release(true);
        throw error;
      });
      escapes = !WHOLE_ENCODINGS.includes(rows[0]!.server_encoding);
      if (escapes) parsers.setTypeParser(types.builtins.TEXT, fromAscii);
    }
    return discardOnFailure(client, escapes);
  }

  return new PostgresDialect({
    pool: { connect: lend, end: () => first.end().then(() => plain?.end()) },
  });
}

function poolOf(settings: ClientConfig): Pool {
  const limits = { max: 4, connectionTimeoutMillis: CONNECT_TIMEOUT_MS, query_timeout: QUERY_TIMEOUT_MS };
  // With no listener, a lost connection would end the process. The query that needed it fails, and is reported there.
  return new Pool({ ...limits, keepAlive: true, ...settings })
    .on("error", () => {})
    .on("connect", (client) => client.on("error", () => {}));
}

function toAscii(value: unknown): unknown {
  if (typeof value !== "string") return value;
  return value.replace(TO_ESCAPE, (unit) => ESCAPE + unit.charCodeAt(0).toString(16).padStart(4, "0"));
}

function fromAscii(text: string): string {
  return text.replace(ESCAPED, (_escape, digits: string) => String.fromCharCode(parseInt(digits, 16)));
}

/**
 * A query that `pg` gives up on may still be running, in a transaction that no rollback reached. The next user of the
 * connection would carry that transaction on, so after any failure that the server did not report it is thrown away. So is
 * one that is read-only: it stays so, or stays with a demoted server, when new ones can write again.
 */
function discardOnFailure(client: PoolClient, escapes: boolean): PostgresPoolClient {
  let lost: Error | undefined;
  async function query(sql: string, parameters: readonly unknown[]): Promise<unknown> {
    if (lost) throw lost;
    const text = /^(begin|start transaction)\b/.test(sql) ? `${sql}; ${LIMIT_IDLING}` : sql;
    return client.query(text, escapes ? parameters.map(toAscii) : [...parameters]).then(
      (result) => [result].flat()[0],
      (error: Error) => {
        if (!(error instanceof DatabaseError) || error.code === READ_ONLY) lost = error;
        throw error;
      },
    );
  }
  // Kysely's type also has a form of `query` for cursors, which we never use.
  return { query: query as PostgresPoolClient["query"], release: () => client.release(lost) };
}
