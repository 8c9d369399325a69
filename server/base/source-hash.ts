import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";

const SOURCE_FOLDERS = ["client", "server", "shared", "scripts"];
const SOURCE_FILES = ["package.json", "package-lock.json", "tsconfig.json", "vite.config.ts"];
const SIMULATION_FOLDER = "shared/sim";

/** Only comments that begin a line, since telling any other from a string or a regular expression takes a parser. */
const COMMENT = /^[ \t]*(\/\/.*|\/\*[^]*?\*\/)/gm;
const TYPE_IMPORT = /^(import|export) type [^;=]* from "[^"]+";/gm;
const SPECIFIER = /\b(?:from |import |import\()"([^"]+)"/g;

/** Of everything that the page and the server are built from. Contents, not times, which a checkout changes. */
export function hashBuild(root: string): string {
  const paths = [...SOURCE_FILES, ...SOURCE_FOLDERS.flatMap((folder) => filesIn(root, folder))];
  return hash(new Map(paths.map((path) => [path, readSource(root, path)])));
}

/** Of the code in `shared/sim`, the code that it imports, and the versions of the packages that those import. */
export function hashSimulation(root: string): string {
  const { dependencies } = JSON.parse(readSource(root, "package.json")) as { dependencies: Record<string, string> };
  const parts = new Map<string, string>();
  const paths = new Set(filesIn(root, SIMULATION_FOLDER));
  for (const path of paths) {
    const code = readSource(root, path).replace(COMMENT, "").replace(TYPE_IMPORT, "");
    parts.set(path, code.replace(/\n\s*/g, "\n").trim());
    for (const [, specifier = ""] of code.matchAll(SPECIFIER)) {
      const name = /^(@[^/]+\/)?[^/]*/.exec(specifier)![0];
      if (specifier.startsWith(".")) paths.add(posix.join(posix.dirname(path), specifier));
      else parts.set(name, dependencies[name] ?? "");
    }
  }
  return hash(parts);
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

function hash(parts: ReadonlyMap<string, string>): string {
  const sum = createHash("sha256");
  for (const name of [...parts.keys()].toSorted()) sum.update(`${name}\0${parts.get(name)}\0`);
  return sum.digest("hex").slice(0, 16);
}
