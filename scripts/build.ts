import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { hashBuild } from "../server/base/source-hash.ts";

const STAMP = "dist/.sources";
const PRODUCTS = [STAMP, "dist/necking.js", "dist/client/index.html"];

async function buildIfStale(): Promise<void> {
  const sources = hashBuild(".");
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
