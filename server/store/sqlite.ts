import { once } from "node:events";
import { extname } from "node:path";
import { Worker } from "node:worker_threads";
import { Mutex } from "async-mutex";
import {
  Kysely,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
  type DatabaseConnection,
  type Driver,
  type QueryResult,
} from "kysely";
import type { SqliteAnswer, SqliteQuery } from "./sqlite-worker.ts";
import type { Database, Tables } from "./tables.ts";

/** `.ts` in a checkout, `.js` in the package. */
const WORKER = new URL(`./sqlite-worker${extname(import.meta.url)}`, import.meta.url);

/** A connection on a thread of its own, so that no query can delay a tick. */
export function sqliteAt(file: string): Database {
  return new Kysely<Tables>({
    dialect: {
      createAdapter: () => new SqliteAdapter(),
      createDriver: () => new WorkerDriver(file),
      createIntrospector: (db) => new SqliteIntrospector(db),
      createQueryCompiler: () => new SqliteQueryCompiler(),
    },
  });
}

export function withSqlite<Result>(file: string, use: (db: Database) => Promise<Result>): Promise<Result> {
  const db = sqliteAt(file);
  return use(db).finally(() => db.destroy());
}

/** One connection, lent to one query or transaction at a time. */
class WorkerDriver implements Driver, DatabaseConnection {
  readonly #file: string;
  readonly #lent = new Mutex();
  #worker: Worker | undefined;

  constructor(file: string) {
    this.#file = file;
  }

  async init(): Promise<void> {}

  async acquireConnection(): Promise<DatabaseConnection> {
    await this.#lent.acquire();
    return this;
  }

  async releaseConnection(): Promise<void> {
    this.#lent.release();
  }

  async beginTransaction(): Promise<void> {
    // A transaction that began by reading could not wait for the write lock later.
    await this.executeQuery({ sql: "begin immediate", parameters: [] });
  }

  async commitTransaction(): Promise<void> {
    await this.executeQuery({ sql: "commit", parameters: [] });
  }

  async rollbackTransaction(): Promise<void> {
    await this.executeQuery({ sql: "rollback", parameters: [] });
  }

  async executeQuery<Row>({ sql, parameters }: SqliteQuery): Promise<QueryResult<Row>> {
    this.#worker ??= this.#startWorker();
    this.#worker.postMessage({ sql, parameters });
    const [answer] = (await once(this.#worker, "message")) as [SqliteAnswer];
    if ("error" in answer) throw new Error(answer.error);
    return { rows: answer.rows as Row[] };
  }

  async *streamQuery<Row>(query: SqliteQuery): AsyncIterableIterator<QueryResult<Row>> {
    yield await this.executeQuery<Row>(query);
  }

  async destroy(): Promise<void> {
    await this.acquireConnection();
    const worker = this.#worker;
    this.#worker = undefined;
    worker?.postMessage("close");
    if (worker) await once(worker, "exit");
    this.#lent.release();
  }

  #startWorker(): Worker {
    // With this process's environment, a thread under `node --watch` would post messages of its own among the answers.
    const worker = new Worker(WORKER, { workerData: this.#file, env: {} });
    // A thread that fails rejects the query in hand, and the next query starts another.
    return worker.once("error", () => (this.#worker = undefined));
  }
}
