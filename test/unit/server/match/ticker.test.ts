import { expect, test } from "vitest";
import { Ticker } from "../../../../server/match/ticker.ts";

/** A ticker whose one timer the test fires by hand. */
function startTicker() {
  let nowMs = 0;
  let timer: { atMs: number; task: () => void } | undefined;
  const ticker = new Ticker({ now: () => nowMs, setTimeout: (task, ms) => (timer = { atMs: nowMs + ms, task }) });
  const count = { ticks: 0 };
  const stop = ticker.add(() => count.ticks++);
  function runUntil(endMs: number, lateMs = 0) {
    while (timer && timer.atMs + lateMs <= endMs) {
      const { atMs, task } = timer;
      [nowMs, timer] = [Math.max(nowMs, atMs + lateMs), undefined];
      task();
    }
  }
  return { count, stop, runUntil, stall: (ms: number) => (nowMs += ms), isWaiting: () => timer !== undefined };
}

test("timers that always fire late still give 60 ticks a second", () => {
  const { count, runUntil } = startTicker();
  runUntil(60_010, 4);
  expect(count.ticks).toBe(3600);
});

test.each([
  ["catches up after a stall of 100 ms", 100, 120],
  ["skips the ticks of a stall of 500 ms", 500, 91],
])("the ticker %s", (_, stallMs, ticks) => {
  const { count, runUntil, stall } = startTicker();
  runUntil(1005);
  stall(stallMs);
  runUntil(2010);
  expect(count.ticks).toBe(ticks);
});

test("a server with no rooms keeps no timer", () => {
  const { count, stop, runUntil, isWaiting } = startTicker();
  stop();
  runUntil(100);
  expect([count.ticks, isWaiting()]).toEqual([0, false]);
});
