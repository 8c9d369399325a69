import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatTuningFile, MAX_TUNING_FILE_BYTES, parseTuningFile } from "../../../../shared/sim/tuning-file.ts";
import { TUNABLES } from "../../../../shared/sim/tunables.ts";

const VERSION_1 = readFileSync(new URL("../../../fixtures/tuning-v1.json", import.meta.url), "utf8");
const CHANGES = { roundsToWin: 3, blowDamage: 0.5 };
const windows = VERSION_1.replaceAll("\n", "\r\n");

test.each([
  ["as it was exported", Buffer.from(VERSION_1)],
  ["with CRLF and a byte-order mark", Buffer.from(`\ufeff${windows}`)],
  ["in UTF-16", Buffer.from(`\ufeff${windows}`, "utf16le")],
  ["in big-endian UTF-16", Buffer.from(`\ufeff${windows}`, "utf16le").swap16()],
  [
    "with comments and a trailing comma",
    Buffer.from('// Mine\r\n{"roundsToWin": 3, /* "blowDamage": 1, */ "blowDamage": 0.5,}'),
  ],
  ["as bare names and values", Buffer.from(JSON.stringify(CHANGES))],
])("a tuning file reads the same %s", (_how, bytes) => {
  expect(parseTuningFile(bytes)).toEqual({ changes: CHANGES, warnings: [] });
});

test.each([
  ["UTF-16 without a mark", Buffer.from(windows, "utf16le")],
  ["big-endian UTF-16 without a mark", Buffer.from(windows, "utf16le").swap16()],
  ["UTF-16 without a mark, and with no Latin letter", Buffer.from("жираф", "utf16le")],
  ["UTF-32", Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0, 0x7d, 0, 0, 0])],
])("a file in %s is refused with the way out", (_how, bytes) => {
  expect(() => parseTuningFile(bytes)).toThrow(/save it as UTF-8/);
});

test("a tunable whose rule is gone is dropped, with a warning", () => {
  expect(parseTuningFile(Buffer.from(JSON.stringify({ ...CHANGES, leanForce: 3000 })))).toEqual({
    changes: CHANGES,
    warnings: [expect.stringContaining('"leanForce" is ignored')],
  });
});

test("every tunable survives an export and an import, at both ends of its range", () => {
  expect(formatTuningFile(CHANGES)).toBe(VERSION_1);
  for (const end of ["min", "max"] as const) {
    const changes = Object.fromEntries(Object.entries(TUNABLES).map(([name, tunable]) => [name, tunable[end]]));
    expect(parseTuningFile(Buffer.from(formatTuningFile(changes))).changes).toEqual(changes);
  }
});

test.each([
  ['{"tuning": {"neckLenght": 2}}', /"neckLenght" is not a tunable/],
  ['{"__proto__": 1}', /"__proto__" is not a tunable/],
  ['{"roundsToWin": 99}', /"roundsToWin" must be a whole number from 1 to/],
  ['{"blowDamage": "0,5"}', /"blowDamage" must be a number/],
  ['{"blowDamage": 0.5, "blowDamage": 0.2}', /"blowDamage" is given twice/],
  ['{"version": 1, "tuning": {}, "blowDamage": 0.5}', /"blowDamage" is unknown here/],
  ['{"version": 2, "tuning": {}}', /version is 2/],
  ['{\n"blowDamage": 0.5\n"roundsToWin": 3}', /on line 3, at "\\"roundsToWin\\"", a comma is missing/],
  ["{'blowDamage': 0.5}", /on line 1, .* straight double quotes/],
  ['{"blowDamage": 0,5}', /a number is written like 0.5/],
  ['{"blowDamage": 0.5', /at the end, a } is missing/],
  ["[]", /must hold a JSON object/],
  ["\r\n", /is empty/],
  ['{"\xe9": 1}', /not text in UTF-8/],
])("%s is refused with its cause", (text, cause) => {
  expect(() => parseTuningFile(Buffer.from(text, "latin1"))).toThrow(cause);
});

test("a huge or damaged file is refused in one line", () => {
  expect(() => parseTuningFile(new Uint8Array(MAX_TUNING_FILE_BYTES + 1))).toThrow(/too large/);
  fc.assert(
    fc.property(fc.nat(VERSION_1.length - 3), fc.uint8Array({ maxLength: 2 }), (length, junk) => {
      const bytes = Buffer.concat([Buffer.from(VERSION_1.slice(0, Math.min(length, 40))), junk]);
      expect(() => parseTuningFile(bytes)).toThrow(/^it[^\n]+$/);
    }),
    { seed: 1 },
  );
});
