import { describe, expect, test } from "vitest";
import { parseJoin } from "../../../../server/http/requests.ts";

describe("names", () => {
  test.each(["Žofie", "ज़िराफ़", "می‌خواهم", "기린", "🏳️‍🌈", "<script>\"'`", "👩‍👩‍👧‍👦".repeat(24)])("%s is kept", (name) => {
    expect(parseJoin({ name }).name).toBe(name.normalize());
  });

  test.each([
    ["  Ann \r\n Lee\t", "Ann Lee"],
    ["A\0n\x1bn\ud800", "Ann"],
    ["\u202ennA", "nnA"],
    ["\u200b\u3164 ", ""],
  ])("%j becomes %j", (name, tidy) => {
    expect(parseJoin({ name }).name).toBe(tidy);
  });

  test("a tower of combining marks is too long", () => {
    expect(() => parseJoin({ name: `a${"\u0301".repeat(500)}` })).toThrow(/at most 24 characters/);
  });
});
