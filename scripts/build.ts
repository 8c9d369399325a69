import { createHash } from "node:crypto";
import { existsSync, globSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";

const SOURCES = ["{client,server,shared,scripts}/**", "{package,package-lock,tsconfig}.json", "vite.config.ts"];
const STAMP = "dist/.sources";
const PRODUCTS = [STAMP, "dist/necking.js", "dist/client/index.html"];

/** Contents, not times: a checkout or a copy changes times and nothing else. */
function hashSources(): string {
  const hash = createHash("sha256");
  for (const path of globSync(SOURCES).toSorted()) {
    if (statSync(path).isFile()) hash.update(`${path}\0`).update(readFileSync(path));
  }
  return hash.digest("hex");
}

async function buildIfStale(): Promise<void> {
  const sources = hashSources();
  if (PRODUCTS.every((path) => existsSync(path)) && readFileSync(STAMP, "utf8") === sources) return;

  console.error("Building…");
  const [{ build }, { bundleServer }] = await Promise.all([import("vite"), import("./bundle-server.ts")]);
  rmSync("dist", { recursive: true, force: true });
  mkdirSync("dist");
  await bundleServer("dist");
  await build({ logLevel: "warn" });
  writeFileSync(STAMP, sources);
}

// Set by install.js, whose `npm ci` runs this as the `prepare` script although the tests need no build.
if (!process.env.NECKING_SKIP_BUILD) await buildIfStale();
