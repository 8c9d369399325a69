import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { hashBuild } from "../../../../server/base/source-hash.ts";

const TREE = {
  "package.json": "{}",
  "package-lock.json": "{}",
  "tsconfig.json": "{}",
  "vite.config.ts": "",
  "client/main.tsx": "draw();\n",
  "server/cli.ts": "serve();\n",
  "scripts/build.ts": "build();\n",
  "shared/sim/match.ts": "step();\n",
};

function idOf(changes: Record<string, string>) {
  const root = mkdtempSync(join(tmpdir(), "necking-sources-"));
  try {
    for (const [path, text] of Object.entries({ ...TREE, ...changes })) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text);
    }
    return hashBuild(root);
  } finally {
    rmSync(root, { recursive: true });
  }
}

test.each<[string, boolean, Record<string, string>]>([
  ["another folder", false, {}],
  ["Windows line ends", false, { "shared/sim/match.ts": "step();\r\n" }],
  ["stray files and docs", false, { "shared/sim/.DS_Store": "x", "client/main.tsx~": "x", "docs/api.md": "x" }],
  ["the page", true, { "client/main.tsx": "paint();\n" }],
  ["the server", true, { "server/http/new.ts": "" }],
  ["a package", true, { "package-lock.json": "[]" }],
  ["a rule", true, { "shared/sim/match.ts": "leap();\n" }],
])("%s changes the build's id: %s", (_, differs, changes) => {
  expect(idOf(changes) !== idOf({})).toBe(differs);
});
