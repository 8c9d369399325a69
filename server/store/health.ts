import { statfs } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { sql } from "kysely";
import { within } from "../base/timeout.ts";
import type { Database } from "./tables.ts";

const ANSWER_MS = 3000;

export interface StoreHealth {
  /** Why the database takes no writes, for the host alone: it may name a path. Undefined while it does. */
  readonly fault: string | undefined;
  /** Results that wait for the database, in memory or in the data folder. */
  readonly unsaved: number;
  /** Results that neither took. */
  readonly lost: number;
  /** The data folder's. */
  readonly disk: { readonly freeBytes: number; readonly sizeBytes: number } | undefined;
}

/** Finds out whether the database would take a write, also while nobody has one for it. */
export class Probe {
  fault: string | undefined;
  disk: StoreHealth["disk"];
  readonly #db: Database;
  readonly #dataDir: string;
  readonly #onFault: (fault: string) => void;

  constructor(db: Database, dataDir: string, onFault: (fault: string) => void) {
    this.#onFault = onFault;
    this.#db = db;
    this.#dataDir = resolve(dataDir);
  }

  /** Resolves only when the database has answered, so that probes cannot pile up. */
  async run(): Promise<void> {
    this.disk = await diskOf(this.#dataDir);
    const answer = this.#db
      .transaction()
      .execute((db) => sql`update secrets set value = value where 1 = 0`.execute(db))
      .then(() => "", causeOf);
    if ((await within(ANSWER_MS, answer)) === undefined) this.#note("the database does not answer");
    this.#note((await answer) || undefined);
  }

  #note(fault: string | undefined): void {
    if (fault !== undefined && this.fault === undefined) this.#onFault(fault);
    this.fault = fault;
  }
}

/** Node gives a refused connection to a name with several addresses a code but no message. */
export function causeOf(error: unknown): string {
  const { message, code } = error as NodeJS.ErrnoException;
  return message || String(code);
}

/** With PostgreSQL, the folder is made only when something must wait in it. */
function diskOf(path: string): Promise<StoreHealth["disk"]> {
  return statfs(path).then(
    ({ bavail, blocks, bsize }) => ({ freeBytes: bavail * bsize, sizeBytes: blocks * bsize }),
    () => (dirname(path) === path ? undefined : diskOf(dirname(path))),
  );
}
