import { randomInt } from "node:crypto";
import { open, readFile, stat, writeFile, type FileHandle } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { sql } from "kysely";
import Libsql from "libsql";
import { within } from "../base/timeout.ts";
import {
  checkNotEmptied,
  createPrivate,
  databaseIn,
  LOCK_SUFFIX,
  lockFolder,
  prepareFolder,
  sizeOf,
} from "./folder.ts";
import { causeOf } from "./health.ts";
import { withSqlite } from "./sqlite.ts";
import type { Database } from "./tables.ts";

/** The search of a large database goes on behind the start. */
const DAMAGE_SEARCH_MS = 2000;
/** Where a SQLite file's header has its `user_version`. */
const SERIAL_OFFSET = 60;
/** The note of the serial is not synced, so after a power cut it may be this far behind. */
const SERIAL_SLACK = 10_000;

/**
 * A server's hold on its SQLite folder. SQLite goes on writing to files that have been deleted or overwritten, and applies
 * a log to whatever database lies beside it. So this watches the files' identities, and a serial in the database's header
 * that begins at random and rises with each result. A file beside the database notes it for the next start.
 */
export class HeldFolder {
  /** As of the last `look`. Nothing may be read or written meanwhile. */
  fault: string | undefined;
  readonly #file: string;
  readonly #unlock: () => void;
  /** Closing it would release SQLite's own locks on the file, so it stays open as long as any connection. */
  readonly #header: FileHandle;
  readonly #identities = new Map<string, string | undefined>();
  /** Keeps SQLite from removing and remaking its log whenever the store's connection is renewed. */
  #anchor: Libsql.Database | undefined;
  #db: Database | undefined;
  #damage: string | undefined;
  #rescue: Promise<unknown> | undefined;
  #serial = { seen: 0, written: 0 };

  private constructor(file: string, unlock: () => void, header: FileHandle) {
    this.#file = file;
    this.#unlock = unlock;
    this.#header = header;
  }

  /** Throws the cause if the folder is another server's or damaged, and then leaves its data as it is. */
  static async take(dataDir: string): Promise<HeldFolder> {
    await prepareFolder(dataDir);
    const file = await databaseIn(dataDir);
    await checkNotEmptied(file);
    await createPrivate(file);
    const held = new HeldFolder(file, await lockFolder(file), await open(file));
    try {
      const ahead = (await held.#readSerial()) - parseInt(await readFile(`${file}.serial`, "utf8").catch(() => ""));
      if ((ahead < 0 || ahead > SERIAL_SLACK) && (await sizeOf(`${file}-wal`)) > 0) {
        const name = basename(file);
        const remedy = `Put it back, or move ${name}-wal away. If the two do belong together, delete ${name}.serial`;
        throw new Error(`it has been replaced, and the log beside it may be another's. ${remedy}`);
      }
      const search = damageIn(file).then((damage) => (held.#damage ??= damage));
      if (await within(DAMAGE_SEARCH_MS, search)) throw new Error(held.#damage);
      return held;
    } catch (error) {
      await held.release();
      throw error;
    }
  }

  /** Call once the database is open. Gives it back with every query refused during a fault. */
  async watch(db: Database): Promise<Database> {
    this.#db = db;
    this.#anchor = new Libsql(this.#file);
    this.#anchor.exec("pragma busy_timeout = 2000; select 1 from secrets");
    for (const path of ["", "-wal", "-shm", LOCK_SUFFIX].map((suffix) => this.#file + suffix)) {
      this.#identities.set(path, await identityOf(path));
    }
    const { rows } = await sql<{ user_version: number }>`pragma user_version`.execute(db);
    this.#serial = { seen: await this.#readSerial(), written: rows[0]!.user_version || randomInt(1e9) };
    await this.settle();
    return db.withPlugin({
      transformQuery: ({ node }) => (this.#check(), node),
      transformResult: ({ result }) => Promise.resolve(result),
    });
  }

  /** A fault ends when the files are put back. */
  async look(): Promise<void> {
    const change = await this.#findChange();
    this.fault =
      this.#damage ?? (change && `${change} under the running server. Undo that, or see to it and start again`);
    // A deleted database can be read for as long as this process has it open, and never again.
    if (change && (await this.#header.stat()).nlink === 0) await (this.#rescue ??= this.#copyOut());
  }

  /** Call after a commit. Rejects if it went to files that are gone. Otherwise moves it from the log into the database's own file. */
  async settle(): Promise<void> {
    await this.look();
    this.#check();
    try {
      await sql.raw(`pragma user_version = ${++this.#serial.written}`).execute(this.#db!);
      const { rows } = await sql<{ log: number; checkpointed: number }>`pragma wal_checkpoint`.execute(this.#db!);
      if (rows[0]!.checkpointed < rows[0]!.log) return;
      this.#serial.seen = await this.#readSerial();
      await createPrivate(`${this.#file}.serial`);
      await writeFile(`${this.#file}.serial`, `${this.#serial.seen}\n`);
    } catch {
      // The log has the commit, which is enough.
    }
  }

  /** Closes the database too. */
  async release(): Promise<void> {
    if (this.#db) await this.look();
    // The log must not be written into a file that somebody has put in the database's place.
    const isOwn = this.#db && (await this.#hasOwnSerial());
    if (isOwn) await sql`pragma wal_checkpoint(truncate)`.execute(this.#db!).catch(() => {});
    await this.#db?.destroy();
    this.#db = undefined;
    if (isOwn) this.#anchor?.close();
    await this.#header.close();
    this.#unlock();
  }

  #check(): void {
    if (this.fault) throw new Error(this.fault);
  }

  async #findChange(): Promise<string | undefined> {
    for (const [path, identity] of this.#identities) {
      if ((await identityOf(path)) !== identity) return `${path} has been deleted, moved or replaced`;
    }
    return (await this.#hasOwnSerial()) ? undefined : `${this.#file} has been overwritten`;
  }

  async #hasOwnSerial(): Promise<boolean> {
    const { seen } = this.#serial;
    const serial = await this.#readSerial();
    return seen <= serial && serial <= this.#serial.written;
  }

  async #readSerial(): Promise<number> {
    return (await this.#header.read(Buffer.alloc(4), 0, 4, SERIAL_OFFSET)).buffer.readInt32BE();
  }

  async #copyOut(): Promise<void> {
    const copy = `${this.#file}.rescued-${Date.now()}`;
    try {
      await prepareFolder(dirname(copy));
      await createPrivate(copy);
      await sql`vacuum into ${copy}`.execute(this.#db!);
      const remedy = `Stop the server, and put it in the place of the other ${basename(this.#file)}* files`;
      this.fault =
        this.#damage = `the database was deleted under the running server, and is rescued as ${copy}. ${remedy}`;
    } catch {
      // The fault stands as it is.
    }
  }
}

/** Reads every page. */
function damageIn(file: string): Promise<string | undefined> {
  return withSqlite(file, async (db) => {
    const { rows } = await sql<{ quick_check: string }>`pragma quick_check(1)`.execute(db);
    const finding = rows[0]!.quick_check.split("\n").at(-1);
    return finding === "ok" ? undefined : `it is damaged, and needs "necking restore": ${finding}`;
  }).catch(causeOf);
}

async function identityOf(path: string): Promise<string | undefined> {
  const found = await stat(path, { bigint: true }).catch(() => undefined);
  return found && `${found.dev} ${found.ino}`;
}
