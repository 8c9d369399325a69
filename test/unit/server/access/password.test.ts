import { expect, onTestFinished, test, vi } from "vitest";
import { passwordCheck } from "../../../../server/access/password.ts";

test("after 20 wrong passwords an address learns nothing more, not even from the right one", () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const check = passwordCheck("acacia");
  for (let guess = 0; guess < 20; guess++) expect(() => check("Bearer baobab", "a")).toThrow(/not this server's/);
  expect(() => check("Bearer acacia", "a")).toThrow(/Too many wrong passwords/);
  expect(() => check("Bearer acacia", "b")).not.toThrow();
});
