import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { reconnect, withinAttemptTime } from "../../../../../client/session/online/reconnect.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function start(attempt: () => Promise<void>, signal = new AbortController().signal) {
  const secondsLeft: number[] = [];
  const outcome = reconnect({ graceSeconds: 30, attempt, onWaiting: (seconds) => secondsLeft.push(seconds), signal });
  return { outcome, secondsLeft };
}

test("a player whose server stays away sees the seconds run out, and then that it is unreachable", async () => {
  const { outcome, secondsLeft } = start(() => Promise.reject(new Error("offline")));
  await vi.runAllTimersAsync();
  expect(await outcome).toBe("unreachable");
  expect(secondsLeft.slice(0, 31)).toEqual(Array.from({ length: 31 }, (_, second) => 30 - second));
});

test("an attempt that hangs does not use up the grace", async () => {
  const attempt = vi.fn<() => Promise<void>>().mockResolvedValue();
  attempt.mockImplementationOnce(() => withinAttemptTime(new Promise(() => undefined)));
  const { outcome, secondsLeft } = start(attempt);
  await vi.runAllTimersAsync();
  expect(await outcome).toBeUndefined();
  expect(secondsLeft.at(-1)).toBeGreaterThan(20);
});

test("a phone that slept through the grace still asks, and learns that its seat is lost", async () => {
  const attempt = vi.fn<() => Promise<void>>().mockRejectedValue({ code: "seatLost" });
  const { outcome } = start(attempt.mockRejectedValueOnce(new Error("offline")));
  vi.setSystemTime(Date.now() + 600_000);
  await vi.runAllTimersAsync();
  expect(await outcome).toBe("seatLost");
});

test("attempts come soon at first, and then every 2 s", async () => {
  const startMs = Date.now();
  const atMs: number[] = [];
  start(() => (atMs.push(Date.now() - startMs), Promise.reject(new Error("offline"))));
  await vi.runAllTimersAsync();
  expect(atMs.slice(0, 6)).toEqual([0, 250, 750, 1750, 3750, 5750]);
});

test.each(["matchGone", "seatLost"])("the answer %s is final", async (code) => {
  const attempt = vi.fn<() => Promise<void>>().mockRejectedValue({ code });
  const { outcome } = start(attempt);
  await vi.runAllTimersAsync();
  expect([await outcome, attempt.mock.calls.length]).toEqual([code, 1]);
});

test("a player who leaves while reconnecting is not put back in", async () => {
  const leaving = new AbortController();
  const attempt = vi.fn<() => Promise<void>>().mockRejectedValue(new Error("offline"));
  const { outcome } = start(attempt, leaving.signal);
  leaving.abort();
  await vi.runAllTimersAsync();
  expect(await outcome).toBe("left");
  expect(attempt).toHaveBeenCalledOnce();
});
