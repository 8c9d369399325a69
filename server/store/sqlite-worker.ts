// The thread that owns the SQLite file. Every call into libsql blocks, for a disk sync or another process's lock.
import { statfsSync } from "node:fs";
import { dirname } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import Libsql from "libsql";

export interface SqliteQuery {
  readonly sql: string;
  readonly parameters: readonly unknown[];
}

export type SqliteAnswer = { readonly rows: unknown[] } | { readonly error: string };

const LOCK_WAIT_MS = 2000;
/** With less than this free, a failure to write is the disk's being full, whatever SQLite calls it. */
const LEAST_FREE_BYTES = 1_000_000;

const DAMAGED = ["SQLITE_CORRUPT", "SQLITE_NOTADB"];

/** Once it has shown, nothing more is written: that could spread it. */
let damage: string | undefined;
let connection: Libsql.Database | undefined;
/** libsql leaves a statement that failed, as on a lock, active until it is collected, and commits fail meanwhile. */
let hasFailedStatement = false;

function connect(): Libsql.Database {
  const opened = new Libsql(workerData as string);
  opened.exec(`pragma busy_timeout = ${LOCK_WAIT_MS}; pragma synchronous = full`);
  return opened;
}

function execute({ sql, parameters }: SqliteQuery): unknown[] {
  if (hasFailedStatement && !connection?.inTransaction) {
    connection?.close();
    connection = undefined;
    hasFailedStatement = false;
  }
  connection ??= connect();
  // SQLite rolls back by itself when the disk is full, and a second rollback's error would hide that cause.
  if (sql === "rollback" && !connection.inTransaction) return [];
  if (/^(begin|commit|rollback)\b/.test(sql)) {
    connection.exec(sql);
    return [];
  }
  const statement = connection.prepare(sql);
  const values = parameters.map((value) => (value instanceof Uint8Array ? Buffer.from(value) : value));
  try {
    if (statement.reader) return statement.all(values);
    statement.run(values);
    return [];
  } catch (error) {
    hasFailedStatement = true;
    throw error;
  }
}

function isDiskFull(): boolean {
  try {
    const { bavail, bsize, files, ffree } = statfsSync(dirname(workerData as string));
    return bavail * bsize < LEAST_FREE_BYTES || (files > 0 && ffree === 0);
  } catch {
    return false;
  }
}

function answer(query: SqliteQuery): SqliteAnswer {
  if (damage && query.sql !== "rollback") return { error: damage };
  try {
    return { rows: execute(query) };
  } catch (error) {
    const { message, code = "" } = error as NodeJS.ErrnoException;
    if (DAMAGED.includes(code)) return { error: (damage = `it is damaged, and needs "necking restore": ${message}`) };
    if (!/disk I\/O|disk is full|unable to open/i.test(message)) return { error: message };
    const cause = isDiskFull()
      ? "the disk of the data folder is full"
      : "a disk is full or fails, a quota is used up, or a file may not be opened";
    return { error: `${cause} (SQLite says: ${message})` };
  }
}

parentPort!.on("message", (query: SqliteQuery | "close") => {
  if (query !== "close") return parentPort!.postMessage(answer(query));
  connection?.close();
  parentPort!.close();
});
