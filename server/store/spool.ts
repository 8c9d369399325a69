import { mkdir, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { StampedResult } from "./records.ts";

/** The format's version is in the name, so a later format can lie beside this one. */
const SUFFIX = ".v1.json";

/** Results that the database has not yet taken, one file each, so that they outlive the process. */
export class Spool {
  readonly #folder: string;

  constructor(dataDir: string) {
    this.#folder = join(dataDir, "unsaved");
  }

  async write(result: StampedResult): Promise<void> {
    const path = this.#pathOf(result.id);
    const text = JSON.stringify({ ...result, replay: Buffer.from(result.replay).toString("base64") });
    await mkdir(this.#folder, { recursive: true });
    await writeFile(`${path}.partial`, text, { flush: true });
    await rename(`${path}.partial`, path);
  }

  async ids(): Promise<string[]> {
    const names = await readdir(this.#folder).catch((error: NodeJS.ErrnoException) => {
      if (error.code === "ENOENT") return [];
      throw error;
    });
    return names.filter((name) => name.endsWith(SUFFIX)).map((name) => name.slice(0, -SUFFIX.length));
  }

  async read(id: string): Promise<StampedResult> {
    const stored = JSON.parse(await readFile(this.#pathOf(id), "utf8")) as StampedResult & { replay: string };
    return { ...stored, replay: Buffer.from(stored.replay, "base64") };
  }

  async remove(id: string): Promise<void> {
    await rm(this.#pathOf(id), { force: true });
  }

  #pathOf(id: string): string {
    return join(this.#folder, id + SUFFIX);
  }
}
