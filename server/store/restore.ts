import { createWriteStream } from "node:fs";
import { mkdir, open, readdir, rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { sql } from "kysely";
import Libsql from "libsql";
import { DIGEST_BYTES, digestOf, isBackup } from "./backup.ts";
import { copyTables } from "./copy-tables.ts";
import { connectTo, failureAt, type StorePlace } from "./database.ts";
import {
  databaseIn,
  filesOf,
  giveToFolderOwner,
  isBusy,
  LOCK_SUFFIX,
  lockFolder,
  prepareFolder,
  sizeOf,
  SPOOL_FOLDER,
  SQLITE_FILE,
} from "./folder.ts";
import { appliedMigrations, migrate } from "./migrations.ts";
import { Spool, syncFolder } from "./spool.ts";
import { withSqlite } from "./sqlite.ts";

type Unsaved = readonly { readonly name: string; readonly content: string }[];

/**
 * Changes nothing until the whole backup has been read and checked. Resolves to the folder that holds what was replaced, if
 * anything was.
 */
export async function restoreBackup(
  backup: Readable,
  place: StorePlace,
  mayReplace: boolean,
): Promise<string | undefined> {
  const { dataDir, databaseUrl } = place;
  let unlock: (() => void) | undefined;
  let scratch: string | undefined;
  try {
    await prepareFolder(dataDir);
    const file = await databaseIn(dataDir);
    if (!databaseUrl) unlock = await lockFolder(file);
    const old = databaseUrl ? [] : await dataOf(dataDir, file);
    if (old.length > 0 && !mayReplace) throw new Error("the folder has data. Choose a new one, or add --replace");

    scratch = `${file}.restoring`;
    await rm(scratch, { recursive: true, force: true });
    await mkdir(scratch, { mode: 0o700 });
    const staged = join(scratch, SQLITE_FILE);
    await pipeline(backup, createWriteStream(staged, { mode: 0o600 }));
    const unsaved = await unpack(staged);
    const replaced = old.length > 0 ? await setAside(file, await dataOf(dataDir, file)) : undefined;
    if (databaseUrl) await fillPostgres(staged, place);
    for (const { name, content } of unsaved) await new Spool(dataDir).writeFile(basename(name), content);
    if (!databaseUrl) {
      await rename(staged, file);
      await giveToFolderOwner(file);
      await syncFolder(dirname(file));
    }
    return replaced;
  } catch (error) {
    throw failureAt(place, error, "restore");
  } finally {
    if (scratch) await rm(scratch, { recursive: true, force: true });
    unlock?.();
    backup.destroy();
  }
}

/** The paths that a restored database must not meet. */
async function dataOf(dataDir: string, file: string): Promise<string[]> {
  const files = (await filesOf(file)).filter((path) => path !== file + LOCK_SUFFIX);
  const spool = join(dataDir, SPOOL_FOLDER);
  return (await readdir(spool).catch(() => [])).length > 0 ? [...files, spool] : files;
}

/** Turns a backup into a plain database. */
async function unpack(staged: string): Promise<Unsaved> {
  if (!(await isBackup(staged))) throw new Error('the file is not one that "necking backup" has made');
  const length = (await sizeOf(staged)) - DIGEST_BYTES;
  const handle = await open(staged, "r+");
  const { buffer: digest } = await handle.read(Buffer.alloc(DIGEST_BYTES), { position: length });
  await handle.truncate(length).finally(() => handle.close());
  if (!digest.equals(await digestOf(staged))) throw new Error("the backup is cut short or damaged");
  return withSqlite(staged, async (db) => {
    await appliedMigrations(db, "sqlite");
    const { rows } = await sql<Unsaved[number]>`select * from unsaved`.execute(db);
    await sql`drop table unsaved`.execute(db);
    await sql`pragma application_id = 0`.execute(db);
    await sql`pragma user_version = 0`.execute(db);
    return rows;
  });
}

/** The database goes first, so that no server starts on what a crash leaves of this. */
async function setAside(file: string, paths: readonly string[]): Promise<string> {
  if ((await sizeOf(file)) > 0) checkUnused(file);
  const folder = join(dirname(file), `replaced-${new Date().toISOString().replaceAll(":", "")}`);
  await mkdir(folder, { mode: 0o700 });
  await giveToFolderOwner(folder);
  for (const path of paths) {
    // Closing the database may have removed its log.
    await rename(path, join(folder, basename(path))).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== "ENOENT") throw error;
    });
  }
  return folder;
}

/** Finds those who take no lock on the folder: a backup, an SQL client, or a server of version 0.1.0. */
function checkUnused(file: string): void {
  const connection = new Libsql(file);
  try {
    connection.exec("pragma locking_mode = exclusive; begin exclusive");
  } catch (error) {
    if (isBusy(error)) throw new Error("a server or another program is using it. Stop that first", { cause: error });
  } finally {
    connection.close();
  }
}

/** Nothing can tell that no server uses a PostgreSQL database, so it must be one that none has ever started on. */
async function fillPostgres(staged: string, place: StorePlace): Promise<void> {
  const target = await connectTo(place);
  await withSqlite(staged, (source) =>
    target.transaction().execute(async (db) => {
      if ((await appliedMigrations(db, "postgres")).length > 0) {
        throw new Error("it has Necking's tables, which are never replaced. Create a new database, and give its URL");
      }
      await migrate(db, "postgres", await appliedMigrations(source, "sqlite"));
      await copyTables(source, db, "sqlite");
    }),
  ).finally(() => target.destroy());
}
