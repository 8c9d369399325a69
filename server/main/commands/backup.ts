import { randomUUID } from "node:crypto";
import { open, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { isBackup, streamBackup, writeBackup } from "../../store/backup.ts";
import type { StorePlace } from "../../store/database.ts";
import { belongsWith, databaseIn, refuseAccess } from "../../store/folder.ts";
import { restoreBackup } from "../../store/restore.ts";
import { syncFolder } from "../../store/spool.ts";

/** In place of a file: standard output or input, which is how a file leaves or enters a container. */
const STREAM = "-";

/** An earlier backup of that name stays until the new one is whole. Resolves to a line for the host. */
export async function backUp(name: string, place: StorePlace): Promise<string> {
  if (name === STREAM) {
    if (process.stdout.isTTY) throw new Error("A backup is not text. Send it to a file, and give Docker -T");
    await pipeline((await streamBackup(place)).stream, process.stdout, { end: false });
    return "The backup is complete.";
  }
  if (/[/\\]$/.test(name)) throw new Error(`${name} is a folder. Name a file in it`);
  const file = await realpath(name).catch(() => resolve(name));
  const existing = await stat(file).catch(() => undefined);
  const isFree = !existing || (existing.isFile() && (existing.size === 0 || (await isBackup(file))));
  if (!isFree || belongsWith(await databaseIn(place.dataDir), file)) {
    throw new Error(`${file} is not a backup, and is left as it is. Name a new file`);
  }
  const partial = `${file}.${randomUUID()}.partial`;
  try {
    await writeBackup(place, partial).catch((error: NodeJS.ErrnoException) => {
      if (error.code === "ENOENT") throw new Error(`There is no folder ${dirname(file)}`);
      return refuseAccess(dirname(file), error);
    });
    await rename(partial, file);
    await syncFolder(dirname(file));
  } finally {
    await rm(partial, { force: true }).catch(() => {});
  }
  return `The backup is in ${file}`;
}

export async function restore(name: string, place: StorePlace, mayReplace: boolean): Promise<string> {
  if (name === STREAM && process.stdin.isTTY) throw new Error("Send the backup in with <, and give Docker -T");
  if (name !== STREAM && (await stat(name).catch(() => undefined))?.isDirectory() !== false) {
    throw new Error(`There is no file ${resolve(name)}`);
  }
  const backup = name === STREAM ? process.stdin : (await open(name)).createReadStream();
  const replaced = await restoreBackup(backup, place, mayReplace);
  return `The backup is restored.${replaced ? ` What it replaced is in ${replaced}` : ""}`;
}
