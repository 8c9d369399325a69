/** The data folder: its files, who may read them, and the lock of the server that uses it. */
import { access, chmod, chown, constants, mkdir, readdir, realpath, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import Libsql from "libsql";

export const SQLITE_FILE = "necking.sqlite";
export const SPOOL_FOLDER = "unsaved";
export const LOCK_SUFFIX = ".lock";
/** What follows the database's name in those of the files that belong with it. */
const SUFFIXES = /^(|-wal|-shm|-journal|\.lock|\.serial|\.rescued-\d+)$/;
/** Two that ask at the same moment can each be in the other's way. */
const LOCK_WAIT_MS = 500;

/** SQLite keeps its other files beside the target of a link. */
export async function databaseIn(dataDir: string): Promise<string> {
  const file = resolve(await realpath(dataDir).catch(() => dataDir), SQLITE_FILE);
  return realpath(file).catch(() => file);
}

/** For commands. Opening a mistyped folder would make an empty database there, and report that all is well. */
export async function checkHasDatabase(dataDir: string): Promise<void> {
  const file = resolve(dataDir, SQLITE_FILE);
  await access(file).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "ENOENT") return;
    throw new Error(`There is no database at ${file}. Give the server's --data-dir or --database-url`);
  });
}

/** The paths of the database and of the files that belong with it, as far as they exist. The database comes first. */
export async function filesOf(file: string): Promise<string[]> {
  const paths = (await readdir(dirname(file))).toSorted().map((name) => join(dirname(file), name));
  return paths.filter((path) => belongsWith(file, path));
}

export function belongsWith(file: string, path: string): boolean {
  return path.startsWith(file) && SUFFIXES.test(path.slice(file.length));
}

export async function sizeOf(path: string): Promise<number> {
  return (await stat(path).catch(() => undefined))?.size ?? 0;
}

/** Makes the folder if it must, and closes what is in it to other users. Throws the cause if this one cannot write there. */
export async function prepareFolder(dataDir: string): Promise<void> {
  await mkdir(dataDir, { recursive: true, mode: 0o700 }).catch((error) => refuseAccess(dataDir, error));
  await checkAccess(dataDir);
  for (const path of await filesOf(await databaseIn(dataDir))) {
    await checkAccess(path);
    await keepPrivate(path);
  }
  await keepFolderPrivate(dataDir);
}

/** A folder that holds anything else, such as a home, keeps its own mode. */
export async function keepFolderPrivate(dataDir: string): Promise<void> {
  const names = await readdir(dataDir).catch(() => []);
  const isOurs = (name: string): boolean => name.startsWith(SQLITE_FILE) || /^(unsaved$|replaced-)/.test(name);
  if (names.length > 0 && names.every(isOurs)) await keepPrivate(dataDir);
  const spool = join(dataDir, SPOOL_FOLDER);
  for (const name of ["", ...(await readdir(spool).catch(() => []))]) await keepPrivate(join(spool, name));
}

/** Throws if the files that belong with the database show that it has been emptied or deleted. SQLite would start afresh. */
export async function checkNotEmptied(file: string): Promise<void> {
  if ((await sizeOf(file)) > 0) return;
  for (const path of (await filesOf(file)).filter((each) => each !== file).toReversed()) {
    if ((await sizeOf(path)) === 0) continue;
    const remedy = `Put it back or run "necking restore". To start afresh, move ${basename(file)}* away`;
    throw new Error(`it is empty or missing, though ${basename(path)} shows that it held data. ${remedy}`);
  }
}

/** Makes an empty file that only its folder's owner can read, unless there is one. SQLite gives its other files the same mode. */
export async function createPrivate(path: string): Promise<void> {
  try {
    await writeFile(path, "", { flag: "wx", mode: 0o600 });
    await giveToFolderOwner(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") await refuseAccess(path, error);
  }
}

/** What a command under sudo makes must not shut the server's own user out. */
export async function giveToFolderOwner(path: string): Promise<void> {
  if (process.getuid?.() !== 0) return;
  const { uid, gid } = await stat(dirname(path));
  await chown(path, uid, gid).catch(() => {});
}

/**
 * Gives the function that releases the lock. It is the system's own, taken through SQLite: it holds between containers,
 * and ends with the process. Closing any other descriptor of that file in this process would release it too.
 */
export async function lockFolder(file: string): Promise<() => void> {
  await createPrivate(file + LOCK_SUFFIX);
  const lock = new Libsql(file + LOCK_SUFFIX);
  try {
    lock.exec(`pragma busy_timeout = ${LOCK_WAIT_MS}; pragma journal_mode = off; begin exclusive`);
    return () => void lock.close();
  } catch (error) {
    lock.close();
    if (!isBusy(error)) throw error;
    throw new Error("another server is using this folder. Stop it, or choose another --data-dir", { cause: error });
  }
}

export function isBusy(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === "SQLITE_BUSY";
}

/** Only a path's owner may change its mode, and some file systems have none. */
async function keepPrivate(path: string): Promise<void> {
  await stat(path)
    .then(({ mode }) => (mode & 0o077 ? chmod(path, mode & 0o700) : undefined))
    .catch(() => {});
}

function checkAccess(path: string): Promise<void> {
  return access(path, constants.R_OK | constants.W_OK).catch((error: NodeJS.ErrnoException) =>
    // Another process may have just closed the database, which removes some of its files.
    error.code === "ENOENT" ? undefined : refuseAccess(path, error),
  );
}

/** Names the cause of a failure to make or use `path`: it may lie with a folder above. */
export async function refuseAccess(path: string, cause: unknown): Promise<never> {
  const { code } = cause as NodeJS.ErrnoException;
  if (code === "EROFS") throw new Error(`${resolve(path)} is on a read-only file system`, { cause });
  if (code === "ENOSPC") throw new Error("the disk of the data folder is full", { cause });
  if (code !== "EACCES") throw cause;
  const found = await stat(path).catch(() => undefined);
  if (!found) return refuseAccess(dirname(resolve(path)), cause);
  const user = process.getuid?.();
  const fault =
    found.uid === user
      ? `has the mode ${(found.mode & 0o777).toString(8)}, which shuts its owner out: change that with chmod`
      : `belongs to user ${found.uid}, and this is user ${user}: run as its owner, or change that with chown`;
  throw new Error(`${resolve(path)} ${fault}`, { cause });
}
