import { parse, printParseErrorCode, visit } from "jsonc-parser";
import { withoutRetiredTunables } from "../protocol/retired-tunables.ts";
import { resolveTuning } from "./tuning.ts";
import type { MatchSetup } from "../protocol/setup.ts";
import { decodeTextFile } from "../protocol/text-file.ts";

const TUNING_FILE_VERSION = 1;
export const MAX_TUNING_FILE_BYTES = 256 * 1024;

const MOST_BRACKETS = 1000;

const FAULTS: Readonly<Record<string, string>> = {
  InvalidSymbol: "a name needs straight double quotes, a number is written like 0.5, and a comment begins with //",
  InvalidNumberFormat: "a number is written like 0.5",
  UnexpectedEndOfNumber: "a number is written like 0.5",
  PropertyNameExpected: "a name in double quotes should come, and a number is written like 0.5",
  ValueExpected: "a value is missing",
  ColonExpected: "a colon is missing",
  CommaExpected: "a comma is missing before it",
  CloseBraceExpected: "a } is missing",
  EndOfFileExpected: "there is more after the last }",
  UnexpectedEndOfString: "a closing quote is missing",
  UnexpectedEndOfComment: "a comment is not closed",
};

type Changes = MatchSetup["tuning"];

export interface TuningFile {
  readonly changes: Changes;
  readonly warnings: readonly string[];
}

/** One change a line, sorted, so that two variants compare well. */
export function formatTuningFile(changes: Changes): string {
  const tuning = Object.fromEntries(Object.entries(changes).sort(([a], [b]) => (a < b ? -1 : 1)));
  return `${JSON.stringify({ version: TUNING_FILE_VERSION, tuning }, undefined, 2)}\n`;
}

/**
 * The tunables that a file changes. It holds `{"version": 1, "tuning": {NAME: VALUE}}`, or only the inner object.
 * Throws an error that says what is wrong, and names the key where one is at fault.
 */
export function parseTuningFile(bytes: Uint8Array): TuningFile {
  if (bytes.length > MAX_TUNING_FILE_BYTES) {
    throw new Error(`it is too large for a tuning file (over ${MAX_TUNING_FILE_BYTES / 1024} kB)`);
  }
  const written = unwrap(parseJson(decodeTextFile(bytes))) as Changes;
  const changes = withoutRetiredTunables(written);
  resolveTuning(changes);
  const retired = Object.keys(written).filter((name) => !Object.hasOwn(changes, name));
  return { changes, warnings: retired.map((name) => `The tunable "${name}" is ignored, because its rule is gone.`) };
}

/** Comments and trailing commas are allowed. A repeated key is not: the last would hide an edit made to the first. */
function parseJson(text: string): unknown {
  if (text.trim() === "") throw new Error("it is empty");
  // The parser recurses, and a real file is two deep.
  if (text.split(/[[{]/).length > MOST_BRACKETS) throw new Error("it has far too many brackets for a tuning file");
  const seen = new Set<string>();
  const options = { allowTrailingComma: true };
  visit(
    text,
    {
      onError(code, offset, length, line) {
        const found = length > 0 ? JSON.stringify(text.slice(offset, offset + Math.min(length, 30))) : "the end";
        const fault = FAULTS[printParseErrorCode(code)] ?? "something is out of place";
        throw new Error(`it is not valid JSON: on line ${line + 1}, at ${found}, ${fault}`);
      },
      onObjectProperty(key) {
        if (seen.has(key)) throw new Error(`${JSON.stringify(key)} is given twice`);
        // The parser would set the object's prototype, and the key would go unseen.
        if (key === "__proto__") throw new Error('"__proto__" is not a tunable');
        seen.add(key);
      },
    },
    options,
  );
  return parse(text, [], options);
}

function unwrap(file: unknown): Record<string, unknown> {
  if (!isObject(file)) throw new Error("it must hold a JSON object of tunables and their values");
  if (!("version" in file || "tuning" in file)) return file;
  const { version = TUNING_FILE_VERSION, tuning, ...rest } = file;
  if (typeof version !== "number") throw new Error(`"version" must be a number, not ${JSON.stringify(version)}`);
  if (version !== TUNING_FILE_VERSION) {
    throw new Error(`its version is ${version}, and this Necking reads version ${TUNING_FILE_VERSION}`);
  }
  const [stray] = Object.keys(rest);
  if (stray !== undefined) throw new Error(`${JSON.stringify(stray)} is unknown here; tunables go inside "tuning"`);
  if (!isObject(tuning)) throw new Error(`"tuning" must be an object of tunables and their values`);
  return tuning;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
