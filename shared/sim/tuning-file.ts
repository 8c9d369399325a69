import { resolveTuning } from "./tuning.ts";
import type { MatchSetup } from "../protocol/setup.ts";

const TUNING_FILE_VERSION = 1;
export const MAX_TUNING_FILE_BYTES = 256 * 1024;

type Changes = MatchSetup["tuning"];

/** One change a line, sorted, so that two variants compare well. */
export function formatTuningFile(changes: Changes): string {
  const tuning = Object.fromEntries(Object.entries(changes).sort(([a], [b]) => (a < b ? -1 : 1)));
  return `${JSON.stringify({ version: TUNING_FILE_VERSION, tuning }, undefined, 2)}\n`;
}

/**
 * The tunables that a file changes. It holds `{"version": 1, "tuning": {NAME: VALUE}}`, or only the inner object.
 * Throws an error that says what is wrong, and names the key where one is at fault.
 */
export function parseTuningFile(bytes: Uint8Array): Changes {
  if (bytes.length > MAX_TUNING_FILE_BYTES) {
    throw new Error(`it is too large for a tuning file (over ${MAX_TUNING_FILE_BYTES / 1024} kB)`);
  }
  const text = decodeText(bytes).trim();
  const changes = unwrap(parseJson(text));
  refuseRepeatedKeys(text);
  resolveTuning(changes);
  return changes as Changes;
}

function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    throw new Error("it is not text in UTF-8 or UTF-16");
  }
}

/** JSON begins with an ASCII character, so UTF-16 shows by its zero byte even without a byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return "utf-8";
}

function parseJson(text: string): unknown {
  if (text === "") throw new Error("it is empty");
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`it is not valid JSON: ${(error as Error).message.replace(/\s+/g, " ")}`, { cause: error });
  }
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

/** `JSON.parse` would silently keep the last, which hides an edit made to the first. */
function refuseRepeatedKeys(text: string): void {
  const seen = new Set<string>();
  for (const [, key] of text.matchAll(/("\w+")\s*:/g)) {
    if (seen.has(key!)) throw new Error(`${key} is given twice`);
    seen.add(key!);
  }
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
