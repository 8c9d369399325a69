import { globSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { CompatData, Identifier } from "@mdn/browser-compat-data";
import { expect, test } from "vitest";
import { clientDir } from "../support/browser.ts";

const { api, css }: CompatData = createRequire(import.meta.url)("@mdn/browser-compat-data");

const PROMISED = { chrome: 110, firefox: 115, safari: 16.4, safari_ios: 16.4 } as const;
/** A browser that lacks one of these loses a nicety, and no other rule. */
const NICETIES = /^(-webkit-|cursor|forced-color-adjust|scrollbar-color|text-wrap|zoom|@starting-style|\(scripting\))/;

function isMissing(feature: Identifier | undefined, sheet: string, name: string): boolean {
  const support = feature?.__compat?.support;
  return Object.entries(support ? PROMISED : {}).some(
    ([browser, version]) =>
      ![support![browser as keyof typeof PROMISED]!]
        .flat()
        .some(({ version_added, version_removed, prefix, flags }) => {
          const [from, until] = [version_added, version_removed].map((each) =>
            parseFloat(String(each).replace("≤", "")),
          );
          return from! <= version && !(until! <= version) && !flags && (!prefix || sheet.includes(prefix + name));
        }),
  );
}

/** The features of a minified sheet, each with its entry in MDN's tables. */
function* featuresIn(sheet: string): Generator<[name: string, feature: Identifier | undefined]> {
  const types = { ...css.types!.color, ...css.types!.gradient, ...css.types } as Record<string, Identifier>;
  if (/[{;][^{};]*&[^{};]*\{|[{;][\w-]+:[^{};]*;[^{};]*\{/.test(sheet)) yield ["nesting", css.selectors!.nesting];
  for (const [, prelude] of sheet.matchAll(/([^{};]+)\{/g)) {
    const rule = /^@([\w-]+)/.exec(prelude!)?.[1];
    if (rule) yield [`@${rule}`, css["at-rules"]![rule]];
    for (const [, name] of prelude!.matchAll(rule ? /\(([\w-]+)/g : /:([\w-]+)/g)) {
      yield rule ? [`(${name})`, css["at-rules"]![rule]?.[name!]] : [`:${name}`, css.selectors![name!]];
    }
  }
  for (const [, name, value] of sheet.matchAll(/[{;]([\w-]+):([^{};]*)(?=[;}])/g)) {
    yield [name!, css.properties![name!]];
    for (const [, word, call] of value!.matchAll(/([a-z][\w-]*)(\()?/g)) {
      yield call
        ? [`${word}()`, types[word!]]
        : [`${name}: ${word}`, css.properties![name!]?.[word!] ?? css.types!.length![word!]];
    }
  }
}

test("the built styles need nothing newer than the oldest browsers that we promise", () => {
  const sheets = globSync(`${clientDir()}/**/*.css`).map((path) =>
    readFileSync(path, "utf8").replace(/url\((".*?"|.*?)\)/g, ""),
  );
  const missing = sheets.flatMap((sheet) =>
    [...featuresIn(sheet)].flatMap(([name, feature]) => (isMissing(feature, sheet, name) ? name : [])),
  );
  expect(missing.filter((name) => !NICETIES.test(name))).toEqual([]);
  expect(missing).toContain("text-wrap");
});

/** The page works without these. TypeScript's `lib` holds the language itself to ES2023. */
const OPTIONAL = /\.(audioSession|canShare|pointerLockElement|share|userActivation|wakeLock)$/;

test("the page calls on nothing newer than they have, unless it can do without", () => {
  const source = globSync("{client,shared}/**/*.{ts,tsx}").map((path) => readFileSync(path, "utf8"));
  const missing = [...source.join().matchAll(/\b(navigator|document|[A-Z]\w+)\.(\w+)/g)].flatMap(
    ([call, owner, member]) => {
      const feature =
        api[owner![0]!.toUpperCase() + owner!.slice(1)]?.[/^[A-Z]/.test(owner!) ? `${member}_static` : member!];
      return isMissing(feature, "", member!) ? call : [];
    },
  );
  expect(missing.filter((call) => !OPTIONAL.test(call))).toEqual([]);
  expect(missing).toContain("navigator.wakeLock");
});
