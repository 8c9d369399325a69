import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const SOURCE_FOLDERS = ["client", "server", "shared", "scripts"];
const SOURCE_FILES = ["package.json", "package-lock.json", "tsconfig.json", "vite.config.ts"];

/** Of everything that the page and the server are built from. Contents, not times, which a checkout changes. */
export function hashBuild(root: string): string {
  const paths = [...SOURCE_FILES, ...SOURCE_FOLDERS.flatMap((folder) => filesIn(root, folder))];
  const sum = createHash("sha256");
  for (const path of paths.toSorted()) sum.update(`${path}\0${readSource(root, path)}\0`);
  return sum.digest("hex").slice(0, 16);
}

/** Leaves out what editors and file browsers leave behind. */
function filesIn(root: string, folder: string): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true })
    .filter(({ name }) => !/^[.#]|~$|^Thumbs\.db$/.test(name))
    .flatMap((entry) => (entry.isDirectory() ? filesIn(root, `${folder}/${entry.name}`) : `${folder}/${entry.name}`));
}

/** Latin-1 keeps every byte. Git may check lines out with CRLF. */
function readSource(root: string, path: string): string {
  return readFileSync(join(root, path), "latin1").replaceAll("\r\n", "\n");
}
