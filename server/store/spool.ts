import { mkdir, open, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { giveToFolderOwner, SPOOL_FOLDER } from "./folder.ts";
import type { StampedResult } from "./records.ts";

/** A format's version is in the name, so a later format can lie beside this one. */
const RESULT = ".v1.json";
const PARTIAL = ".partial";

/** What the database has not yet taken, one file each, so that it outlives the process. */
export class Spool {
  readonly #folder: string;

  constructor(dataDir: string) {
    this.#folder = join(dataDir, SPOOL_FOLDER);
  }

  write(result: StampedResult): Promise<void> {
    const replay = Buffer.from(result.replay).toString("base64");
    return this.writeFile(result.id + RESULT, JSON.stringify({ ...result, replay }));
  }

  async ids(): Promise<string[]> {
    return (await this.names(RESULT)).map((name) => name.slice(0, -RESULT.length));
  }

  /** Undefined if it has just been stored and removed. */
  async read(id: string): Promise<StampedResult | undefined> {
    const text = await this.readFile(id + RESULT);
    if (text === undefined) return undefined;
    const stored = JSON.parse(text) as StampedResult & { replay: string };
    return { ...stored, replay: Buffer.from(stored.replay, "base64") };
  }

  remove(id: string): Promise<void> {
    return this.removeFile(id + RESULT);
  }

  /** The text of each, by name. */
  async files(): Promise<Map<string, string>> {
    const files = new Map<string, string>();
    for (const name of await this.names(".json")) {
      const text = await this.readFile(name);
      if (text !== undefined) files.set(name, text);
    }
    return files;
  }

  async names(suffix: string): Promise<string[]> {
    return ((await readdir(this.#folder).catch(unlessMissing)) ?? []).filter((name) => name.endsWith(suffix));
  }

  readFile(name: string): Promise<string | undefined> {
    return readFile(join(this.#folder, name), "utf8").catch(unlessMissing);
  }

  /** Resolves once a power cut would leave the whole file. */
  async writeFile(name: string, text: string): Promise<void> {
    const path = join(this.#folder, name);
    if (await mkdir(this.#folder, { recursive: true, mode: 0o700 })) await giveToFolderOwner(this.#folder);
    await writeFile(path + PARTIAL, text, { flush: true, mode: 0o600 });
    await giveToFolderOwner(path + PARTIAL);
    await rename(path + PARTIAL, path);
    await syncFolder(this.#folder);
  }

  removeFile(name: string): Promise<void> {
    return rm(join(this.#folder, name), { force: true });
  }
}

/** Makes a new name in it last. Windows can do no such thing. */
export async function syncFolder(path: string): Promise<void> {
  await open(path)
    .then((folder) => folder.sync().finally(() => folder.close()))
    .catch(() => {});
}

function unlessMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== "ENOENT") throw error;
}
