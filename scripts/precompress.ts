import { createHash, randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { copyFile, mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { brotliCompress, gzip } from "node:zlib";
import type { Plugin } from "vite";

const COMPRESSIBLE = /\.(html|js|css|wasm|svg|json|webmanifest)$/;

/**
 * Brotli takes seconds over Rapier and Babylon, which seldom change, so results are kept by content. Checkouts that
 * are given one CACHE_DIR share them.
 */
const CACHE = join(process.env.CACHE_DIR || "node_modules/.cache", "precompressed");

const ENCODERS = {
  br: (bytes: Buffer) => promisify(brotliCompress)(bytes),
  gz: (bytes: Buffer) => promisify(gzip)(bytes, { level: 9 }),
};

async function writeTwins(path: string): Promise<void> {
  const bytes = await readFile(path);
  const key = createHash("sha256").update(bytes).digest("hex");
  for (const [extension, encode] of Object.entries(ENCODERS)) {
    const cached = join(CACHE, `${key}.${extension}`);
    if (!existsSync(cached)) {
      const partial = join(CACHE, randomUUID());
      await writeFile(partial, await encode(bytes));
      await rename(partial, cached);
    }
    await copyFile(cached, `${path}.${extension}`);
  }
}

/** Writes a `.br` and a `.gz` twin beside each file, for the server to send as they are. */
export function precompress(): Plugin {
  return {
    name: "precompress",
    apply: "build",
    async writeBundle({ dir }, bundle) {
      await mkdir(CACHE, { recursive: true });
      const names = Object.keys(bundle).filter((name) => COMPRESSIBLE.test(name));
      await Promise.all(names.map((name) => writeTwins(join(dir!, name))));
    },
  };
}
