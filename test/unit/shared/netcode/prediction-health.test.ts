import { expect, test } from "vitest";
import { PredictionHealth } from "../../../../shared/netcode/prediction-health.ts";

test("a slow device stops predicting for 5 s, and for twice as long each further time", () => {
  const health = new PredictionHealth();
  for (const [round, pauseMs] of [5000, 10_000, 20_000].entries()) {
    const startMs = round * 100_000;
    for (let atMs = startMs; atMs < startMs + 1000; atMs += 100) health.noteWork(atMs, atMs + 100);
    expect([-1, 0].map((ms) => health.fallback(startMs + 1000 + pauseMs + ms))).toEqual(["slow", undefined]);
  }
});

test("one long pause does not make a device slow", () => {
  const health = new PredictionHealth();
  health.noteWork(0, 3000);
  expect(health.fallback(3000)).toBeUndefined();
});

test.each([
  [29_000, "different"],
  [31_000, undefined],
])("three mismatches %i ms apart give the fallback %s", (gapMs, fallback) => {
  const health = new PredictionHealth();
  for (const atMs of [0, gapMs, 2 * gapMs]) health.noteDesync(atMs);
  expect(health.fallback(2 * gapMs)).toBe(fallback);
});
