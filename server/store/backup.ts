/**
 * A backup is a SQLite database followed by its SHA-256, whichever database it was taken from. Its tables are at the
 * version that they had there. One more, `unsaved`, has the files that waited in the data folder.
 */
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { appendFile, mkdtemp, open, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { sql } from "kysely";
import { copyTables, tablesIn } from "./copy-tables.ts";
import { connectTo, failureAt, type StorePlace } from "./database.ts";
import { checkHasDatabase } from "./folder.ts";
import { appliedMigrations, migrate } from "./migrations.ts";
import { Spool } from "./spool.ts";
import { withSqlite } from "./sqlite.ts";
import type { Database } from "./tables.ts";

/** SQLite's `application_id`, and where its header has it. The digit is the version of this format. */
const SIGNATURE = Buffer.from("Nck1");
const SIGNATURE_OFFSET = 68;
export const DIGEST_BYTES = 32;

/** Writes the store as it is at one moment to a new, private file. Servers go on meanwhile, and nothing is migrated. */
export async function writeBackup(place: StorePlace, file: string): Promise<void> {
  if (!place.databaseUrl) await checkHasDatabase(place.dataDir);
  await writeFile(file, "", { flag: "wx", mode: 0o600 });
  let source: Database | undefined;
  try {
    const spool = new Spool(place.dataDir);
    // Before and after, since a result may enter the spool or leave it meanwhile.
    const before = await spool.files();
    source = await connectTo(place);
    if (place.databaseUrl) await copyPostgres(source, file);
    else await sql`vacuum into ${file}`.execute(source);
    const unsaved = new Map([...before, ...(await spool.files())]);
    await withSqlite(file, (copy) => copy.transaction().execute((db) => finish(db, unsaved)));
  } catch (error) {
    throw failureAt(place, error, "back up");
  } finally {
    await source?.destroy();
  }
  await appendFile(file, await digestOf(file), { flush: true });
}

/** The same through a temporary file. That has no name while it is read, so nothing is left of it afterwards. */
export async function streamBackup(place: StorePlace): Promise<{ stream: Readable; bytes: number }> {
  const folder = await mkdtemp(join(tmpdir(), "necking-backup-"));
  try {
    await writeBackup(place, join(folder, "backup"));
    const handle = await open(join(folder, "backup"));
    return { bytes: (await handle.stat()).size, stream: handle.createReadStream() };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** By its header alone. */
export async function isBackup(file: string): Promise<boolean> {
  const handle = await open(file);
  const reading = handle.read(Buffer.alloc(SIGNATURE.length), { position: SIGNATURE_OFFSET });
  return (await reading.finally(() => handle.close())).buffer.equals(SIGNATURE);
}

export async function digestOf(file: string): Promise<Buffer> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(file)) hash.update(chunk as Buffer);
  return hash.digest();
}

function copyPostgres(source: Database, file: string): Promise<void> {
  return withSqlite(file, async (copy) => {
    const applied = await appliedMigrations(source, "postgres");
    await migrate(copy, "sqlite", applied);
    const snapshot = source.transaction().setIsolationLevel("repeatable read");
    await copy.transaction().execute((to) => snapshot.execute((from) => copyTables(from, to, "postgres")));
  });
}

async function finish(db: Database, unsaved: ReadonlyMap<string, string>): Promise<void> {
  const tables = await tablesIn(db);
  if (!tables.includes("results")) throw new Error("no server has ever used it");
  // Whoever starts on the backup takes the rooms up at once, even while their owners live.
  if (tables.includes("rooms")) {
    await db.updateTable("rooms").set({ owner: null }).where("owner", "is not", null).execute();
    await db.deleteFrom("owners").execute();
  }
  await sql`create table if not exists unsaved (name text primary key, content text not null)`.execute(db);
  for (const [name, content] of unsaved) await sql`replace into unsaved values (${name}, ${content})`.execute(db);
  await sql.raw(`pragma application_id = ${SIGNATURE.readInt32BE()}`).execute(db);
}
