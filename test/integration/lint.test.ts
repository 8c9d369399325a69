import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { beforeAll, expect, test } from "vitest";

const ROOT = join(import.meta.dirname, "../..");

const importing = (source: string) => `export { thing } from "${source}";`;
const using = (expression: string) => `export const value = ${expression};`;

const BARRED_IMPORTS = {
  "shared/sim": ["@colyseus/schema", "@babylonjs/core/scene.js", "../protocol/state.ts", "../../server/cli.ts"],
  "shared/bots": ["@colyseus/sdk", "@babylonjs/core/scene.js", "../../client/palette.ts"],
  "shared/protocol": ["@dimforge/rapier3d-compat", "@babylonjs/core/scene.js"],
  "shared/netcode": ["@colyseus/core", "@babylonjs/core/scene.js"],
  server: ["../client/palette.ts", "../test/proxy/proxy.ts", "@colyseus/core"],
  "server/room": ["@colyseus/schema", "@colyseus/sdk"],
  "server/bots": ["@colyseus/core", "@colyseus/schema"],
  "server/transport/colyseus": ["../../../client/palette.ts"],
  "server/lobby": ["node:crypto", "@colyseus/core", "../base/log.ts", "../../shared/sim/match.ts"],
  "client/scene": ["../../server/cli.ts", "@babylonjs/core", "zod"],
};
const UPWARD_IMPORTS = {
  "shared/protocol": ["../sim/tuning.ts"],
  "server/store": ["../room/room.ts"],
  "server/match": ["../room/room.ts", "../http/router.ts"],
  "server/matchmaking": ["../transport/colyseus/colyseus-room.ts", "../main/start.ts"],
  "client/scene": ["../app/app.ts", "../main.tsx", "../unlisted/thing.ts"],
  "client/input/sources": ["../../ui/parts/button.tsx"],
  "client/session": ["../scene/game-scene.ts"],
  "client/app/model": ["../display/presenter.ts", "../app.ts"],
  "client/app/online": ["../flows/launch.ts"],
  "client/ui/parts": ["../hooks/use-app.ts"],
  "client/ui/room": ["../hud/hud.tsx"],
  "client/scene/savanna": ["../giraffe/giraffe-model.ts", "../game-scene.ts"],
};
const SHARED = ["shared/math", "shared/sim", "shared/bots", "shared/protocol", "shared/netcode"];
const DETERMINISTIC = SHARED.slice(0, 3);
const INEXACT = ["sin", "cos", "exp", "atan", "atan2", "acos", "hypot", "pow", "random"];

/** A folder, a line of code in it, and the rule that must object; or null when none may. */
const CASES: [folder: string, code: string, rule: string | null][] = [];
for (const [folder, sources] of Object.entries(BARRED_IMPORTS)) {
  for (const source of sources) CASES.push([folder, importing(source), "no-restricted-imports"]);
}
for (const [folder, sources] of Object.entries(UPWARD_IMPORTS)) {
  for (const source of sources) {
    const forms = [importing(source), `export type { Thing } from "${source}";`, using(`import("${source}")`)];
    for (const code of forms) CASES.push([folder, code, "one-way"]);
  }
}
for (const folder of SHARED) {
  CASES.push([folder, 'import fs from "node:fs"; export const value = fs;', "no-nodejs-modules"]);
  for (const global of ["document.title", "process.pid"]) CASES.push([folder, using(global), "no-restricted-globals"]);
}
for (const folder of DETERMINISTIC) {
  for (const name of INEXACT) CASES.push([folder, using(`Math.${name}`), "no-restricted-properties"]);
  for (const clock of ["Date.now()", "performance.now()"]) CASES.push([folder, using(clock), "no-restricted-globals"]);
  CASES.push([folder, using("2 ** 0.5"), "no-exponent"], [folder, using("Math.sqrt(Math.fround(2))"), null]);
}
CASES.push(
  ["server", using('import("../client/palette.ts")'), "no-restricted-imports"],
  ["client/ui", importing("../input/controls.ts"), null],
  ["server/transport/colyseus", importing("@colyseus/core"), null],
  ["server/bots", importing("@colyseus/sdk"), null],
  ["server/lobby", using("Date.now()"), "no-restricted-globals"],
  ["client/ui", 'export { useEffect } from "preact/hooks";', "no-restricted-imports"],
  ["client/ui", 'export { useSignalEffect } from "@preact/signals";', "no-restricted-imports"],
  ["client/ui", 'export { useLayoutEffect } from "preact/hooks";', null],
  ["server", "export function untyped() { return 1; }", "explicit-function-return-type"],
  ["test/unit", "export function untyped() { return 1; }", null],
  ["test/unit", "Promise.resolve();", "no-floating-promises"],
  ["client/scene", using("Math.sin(Date.now()) ** 2"), null],
  ["shared/sim", importing("@dimforge/rapier3d-compat"), null],
  ["shared/protocol", importing("@colyseus/schema"), null],
);

const fileOf = (index: number) => `${CASES[index]![0]}/case-${index}.ts`;
let problems: { filename: string; code: string }[];
const rulesBrokenBy = (file: string) => problems.filter(({ filename }) => filename === file).map(({ code }) => code);

beforeAll(() => {
  const project = mkdtempSync(join(tmpdir(), "necking-lint-"));
  for (const path of ["package.json", "tsconfig.json", "oxlint.config.ts", "scripts"]) {
    cpSync(join(ROOT, path), join(project, path), { recursive: true });
  }
  symlinkSync(join(ROOT, "node_modules"), join(project, "node_modules"), "junction");
  const files = {
    ...Object.fromEntries(CASES.map(([, code], index) => [fileOf(index), code])),
    "server/hen.ts": 'import { egg } from "./egg.ts"; export const hen = [egg];',
    "server/egg.ts": 'import { hen } from "./hen.ts"; export const egg = [hen];',
  };
  for (const [path, code] of Object.entries(files)) {
    mkdirSync(dirname(join(project, path)), { recursive: true });
    writeFileSync(join(project, path), code);
  }
  const oxlint = join(ROOT, "node_modules/oxlint/bin/oxlint");
  const args = [oxlint, "--type-aware", "--format=json", "client", "server", "shared", "test"];
  problems = JSON.parse(spawnSync(process.execPath, args, { cwd: project, encoding: "utf8" }).stdout).diagnostics;
  return () => rmSync(project, { recursive: true });
});

test("the linter holds each folder to its layer, and the simulation to exact arithmetic", () => {
  for (const [index, [folder, code, rule]] of CASES.entries()) {
    const expected = rule ? [expect.stringContaining(`(${rule})`)] : [];
    expect.soft(rulesBrokenBy(fileOf(index)), `${folder}: ${code}`).toEqual(expected);
  }
});

test("the linter refuses an import cycle", () => {
  expect(rulesBrokenBy("server/hen.ts")).toEqual(["import(no-cycle)"]);
});

test("no exported type's name has two meanings", () => {
  const names = ["client", "server", "shared"]
    .flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" }).map((file) => join(ROOT, folder, file)),
    )
    .filter((file) => /\.tsx?$/.test(file))
    .flatMap((file) =>
      [...readFileSync(file, "utf8").matchAll(/^export (?:abstract )?(?:type|interface|class) (\w+)/gm)].map(
        ([, name]) => name,
      ),
    );
  expect(names).toContain("RoomState");
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});
