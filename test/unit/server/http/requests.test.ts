import { describe, expect, test } from "vitest";
import { name as nameField } from "../../../../server/base/fields.ts";
import { parserOf } from "../../../../server/http/requests.ts";

const parse = parserOf({ name: nameField });

describe("names", () => {
  test.each(["Žofie", "ज़िराफ़", "می‌خواهم", "기린", "🏳️‍🌈", "<script>\"'`", "👩‍👩‍👧‍👦".repeat(24)])("%s is kept", (name) => {
    expect(parse({ name }).name).toBe(name.normalize());
  });

  test.each([
    ["  Ann \r\n Lee\t", "Ann Lee"],
    ["A\0n\x1bn\ud800", "Ann"],
    ["\u202ennA", "nnA"],
    ["\u200b\u3164 ", ""],
  ])("%j becomes %j", (name, tidy) => {
    expect(parse({ name }).name).toBe(tidy);
  });

  test("a tower of combining marks is too long", () => {
    expect(() => parse({ name: `a${"\u0301".repeat(500)}` })).toThrow(/at most 24 characters/);
  });
});
