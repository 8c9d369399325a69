import { defineConfig, type OxlintOverride } from "oxlint";
import type { Layers } from "./scripts/lint-layers.ts";

/** Within each of these folders, an entry may import only those before it. `*` is the folder's other files. */
const LAYERS: Layers = {
  shared: ["math", "protocol", "sim", "bots", "netcode"],
  server: [
    "*",
    "base",
    "lobby",
    "config",
    "store",
    "access",
    "match",
    "room",
    "matchmaking",
    "transport",
    "http",
    "bots",
    "main",
    "cli.ts",
  ],
  client: [
    "*",
    "session",
    "camera",
    "audio",
    "input",
    "narrator",
    "scene",
    "clip",
    "settings",
    "app",
    "ui",
    "testbed",
    "admin",
    "main.tsx",
  ],
  "client/app": ["model", "platform", "coaching", "display", "online", "room", "flows", "app.ts", "diagnostics.ts"],
  "client/ui": ["words", "dom", "parts", "hooks", "widgets", "room", "hud", "screens", "menu-input.ts", "page.tsx"],
  "client/scene": ["*", "savanna", "giraffe", "effects", "baking", "display.ts", "scenery.ts", "game-scene.ts"],
};

const barred = (regex: string, message: string, allowTypeImports = false) => ({ regex, message, allowTypeImports });

const BABYLON = barred("^@babylonjs/", "Only the client draws.");
const COLYSEUS = barred("^@colyseus/", "This folder knows no transport.");
const COLYSEUS_BUT_SDK = barred("^@colyseus/([^s]|s[^d])", "A bot is a client: it needs only the SDK.");
const BEYOND_PROTOCOL = {
  group: ["**", "!./*", "!../../shared/protocol/**", "!**/modes/modes.ts", "!**/bots/registry.ts"],
  message: "The lobby is pure: it imports only itself, the protocol, and the tables of modes and bots.",
};
const SCHEMA = barred("/protocol/state\\.ts$", "The room state brings Colyseus with it.", true);
const RAPIER = barred("^@dimforge/|/sim/(physics|match|save)\\.ts$", "Spectators load this folder without Rapier.");
const CLIENT = barred("^(\\.\\./)+client/", "Nothing outside the client imports it.");
const SERVER = barred("^(\\.\\./)+server/", "Nothing outside the server imports it.");
const TESTS = barred("^(\\.\\./)+(test|scripts)/", "The package ships without tests and scripts.");
const FULL_ZOD = barred("^zod$", "The page loads this folder: import zod/mini.");
const BABYLON_BARREL = barred("^@babylonjs/core(/index(\\.js)?)?$", "Import Babylon by deep path.", true);
const LATE_EFFECTS = {
  ...barred("^(preact/hooks|@preact/signals)$", "It runs a picture late: use useLayoutEffect or useWatch."),
  importNames: ["useEffect", "useSignalEffect"],
};
const OUTSIDE_SERVER = [BABYLON, CLIENT, TESTS];
const OUTSIDE_SHARED = [BABYLON, CLIENT, SERVER, TESTS, FULL_ZOD];

const DOM = ["window", "self", "document", "navigator", "location", "localStorage", "sessionStorage", "WebSocket"];
const NODE = ["process", "Buffer", "global", "require", "setImmediate"];
const PLATFORM = [...DOM, ...NODE, "fetch", "requestAnimationFrame"];
const CLOCKS = ["Date", "performance", "setTimeout", "setInterval"];

/** `Math` functions whose last bits the language leaves to each engine, and the one that has no seed. */
const INEXACT = `sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh
  exp expm1 log log1p log2 log10 pow cbrt hypot random`.split(/\s+/);

function layer(
  files: string[],
  imports: (ReturnType<typeof barred> | typeof BEYOND_PROTOCOL)[],
  globals: string[],
): OxlintOverride {
  return {
    files,
    rules: {
      "no-restricted-imports": ["error", { patterns: imports }],
      "no-restricted-globals": globals.length > 0 ? ["error", ...globals] : "off",
    },
  };
}

const IN_CLIENT = [SERVER, TESTS, FULL_ZOD, BABYLON_BARREL, LATE_EFFECTS];

const DETERMINISTIC = ["shared/{sim,bots,math}/**"];

export default defineConfig({
  plugins: ["typescript", "unicorn", "import", "oxc"],
  jsPlugins: ["./scripts/lint-determinism.ts", "./scripts/lint-layers.ts"],
  categories: { correctness: "error" },
  rules: {
    eqeqeq: "error",
    "prefer-const": "error",
    "layers/one-way": ["error", LAYERS],
    "max-lines": ["error", { max: 400 }],
    "import/no-cycle": "error",
    "import/no-default-export": "error",
    "import/no-duplicates": "error",
    "typescript/consistent-type-imports": [
      "error",
      { fixStyle: "inline-type-imports", disallowTypeAnnotations: false },
    ],
    "typescript/no-import-type-side-effects": "error",
    "typescript/no-misused-promises": ["error", { checksVoidReturn: { attributes: false } }],
    "typescript/only-throw-error": "error",
    "typescript/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
    "unicorn/filename-case": ["error", { case: "kebabCase" }],
    "unicorn/prefer-node-protocol": "error",
  },
  overrides: [
    {
      files: ["{client,server,shared}/**"],
      rules: {
        "typescript/explicit-function-return-type": ["error", { allowExpressions: true }],
        "typescript/no-explicit-any": "error",
      },
    },
    { files: ["{client,shared}/**"], rules: { "import/no-nodejs-modules": "error" } },
    { files: ["*.config.ts", "scripts/lint-*.ts"], rules: { "import/no-default-export": "off" } },

    layer(["server/**"], [...OUTSIDE_SERVER, COLYSEUS], []),
    layer(["server/transport/colyseus/**"], OUTSIDE_SERVER, []),
    layer(["server/bots/**"], [...OUTSIDE_SERVER, COLYSEUS_BUT_SDK], []),
    layer(["server/lobby/**"], [BEYOND_PROTOCOL, SCHEMA], [...PLATFORM, ...CLOCKS, "crypto"]),
    layer(["client/**"], IN_CLIENT, NODE),
    layer(["shared/**"], OUTSIDE_SHARED, PLATFORM),
    layer(["shared/protocol/**"], [...OUTSIDE_SHARED, RAPIER], PLATFORM),
    layer(["shared/netcode/**"], [...OUTSIDE_SHARED, COLYSEUS, SCHEMA], [...PLATFORM, ...CLOCKS]),
    layer(DETERMINISTIC, [...OUTSIDE_SHARED, COLYSEUS, SCHEMA], [...PLATFORM, ...CLOCKS, "crypto", "Intl"]),
    {
      files: DETERMINISTIC,
      rules: {
        "determinism/no-exponent": "error",
        "no-restricted-properties": [
          "error",
          ...INEXACT.map((property) => ({ object: "Math", property, message: "It differs between machines." })),
        ],
      },
    },
  ],
});
