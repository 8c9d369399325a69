import { describe, expect, test } from "vitest";
import { parseJoin } from "../../server/http/requests.ts";
import { rivalsFor } from "../../server/matchmaking/pairing.ts";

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

describe("quick match", () => {
  const waiter = (rating: number, since = 0, connected = true) => ({ guest: { id: "", rating }, since, connected });
  const ratingsOffered = (now: number, ...waiters: ReturnType<typeof waiter>[]) => {
    const candidates = waiters.map((each) => ({ waiter: each }));
    return rivalsFor(waiter(1000, now), candidates, now).map((rival) => rival.waiter.guest.rating);
  };

  test("offers the closest rating first, and ever wider ones as they wait", () => {
    const queue = [waiter(3000), waiter(1450), waiter(850), waiter(1050)];
    expect(ratingsOffered(0, ...queue)).toEqual([1050, 850]);
    expect(ratingsOffered(5000, ...queue)).toEqual([1050, 850, 1450]);
    expect(ratingsOffered(15_000, ...queue)).toEqual([1050, 850, 1450, 3000]);
  });

  test("prefers someone who is surely there", () => {
    expect(ratingsOffered(0, waiter(1000, 0, false), waiter(1100))).toEqual([1100, 1000]);
  });
});
