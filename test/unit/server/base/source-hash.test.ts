import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { hashBuild, hashSimulation } from "../../../../server/base/source-hash.ts";

const manifest = (physics: string, ws: string) => JSON.stringify({ dependencies: { "@a/physics": physics, ws } });
const MATCH = `import { step } from "@a/physics/deep";
import {
  add,
} from "../math/vector.ts";
import type { Header } from "../protocol/header.ts";

/**
 * Steps.
 */
export const tick = () => step(add(1, 2), "http://a");
`;
const TREE = {
  "package.json": manifest("1", "1"),
  "package-lock.json": "{}",
  "tsconfig.json": "{}",
  "vite.config.ts": "",
  "client/main.tsx": "draw();\n",
  "server/cli.ts": "serve();\n",
  "scripts/build.ts": "build();\n",
  "shared/sim/match.ts": MATCH,
  "shared/math/vector.ts": 'export * from "./scalar.ts";\n',
  "shared/math/scalar.ts": "export const add = (a, b) => a + b;\n",
  "shared/protocol/header.ts": "export interface Header {}\n",
};

function idsOf(changes: Record<string, string>) {
  const root = mkdtempSync(join(tmpdir(), "necking-sources-"));
  try {
    for (const [path, text] of Object.entries({ ...TREE, ...changes })) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text);
    }
    return { build: hashBuild(root), simulation: hashSimulation(root) };
  } finally {
    rmSync(root, { recursive: true });
  }
}

const BOTH = ["build", "simulation"];

test.each<[string, Record<string, string>, string[]]>([
  ["another folder", {}, []],
  ["Windows line ends", { "shared/sim/match.ts": MATCH.replaceAll("\n", "\r\n") }, []],
  ["stray files and docs", { "shared/sim/.DS_Store": "x", "client/main.tsx~": "x", "docs/api.md": "x" }, []],
  ["the page", { "client/main.tsx": "paint();\n" }, ["build"]],
  ["the server", { "server/http/new.ts": "" }, ["build"]],
  ["another package", { "package.json": manifest("1", "2") }, ["build"]],
  ["a type that the simulation imports", { "shared/protocol/header.ts": "export type Header = 1;\n" }, ["build"]],
  ["comments in the simulation", { "shared/sim/match.ts": `// New.\n${MATCH.replace("Steps", "Goes")}` }, ["build"]],
  ["a rule", { "shared/sim/match.ts": MATCH.replace("1, 2", "1, 3") }, BOTH],
  ["what follows slashes in a string", { "shared/sim/match.ts": MATCH.replace("//a", "//b") }, BOTH],
  ["an import of an import", { "shared/math/scalar.ts": "export const add = (a, b) => b + a;\n" }, BOTH],
  ["the physics engine", { "package.json": manifest("2", "1") }, BOTH],
])("%s changes only the ids that it should", (_, changes, expected) => {
  const [before, after] = [idsOf({}), idsOf(changes)];
  expect((["build", "simulation"] as const).filter((id) => before[id] !== after[id])).toEqual(expected);
});
