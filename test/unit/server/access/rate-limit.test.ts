import { expect, test } from "vitest";
import { RateLimit } from "../../../../server/access/rate-limit.ts";

test("a rate limit says how long to wait, and then lets the address in again", () => {
  const limit = new RateLimit(2, "joins");
  limit.spend("a", 0);
  limit.spend("a", 0);
  expect(() => limit.spend("a", 10_000)).toThrow("Too many joins (2 a minute). Try again in 20 s.");
  expect(() => limit.spend("b", 10_000)).not.toThrow();
  expect(() => limit.spend("a", 30_001)).not.toThrow();
});

test("waiting saves up no more than one minute's worth", () => {
  const limit = new RateLimit(2, "joins");
  limit.spend("a", 0);
  for (let spent = 0; spent < 2; spent++) limit.spend("a", 59_000);
  expect(limit.allows("a", 74_000)).toBe(false);
});

test("clearing out idle addresses does not free one that is at its limit", () => {
  const limit = new RateLimit(2, "joins");
  limit.spend("b", 0);
  for (let spent = 0; spent < 2; spent++) limit.spend("a", 59_000);
  limit.spend("b", 61_000);
  expect(limit.allows("a", 61_000)).toBe(false);
});
