import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { ApiError } from "../../../../../client/session/api.ts";
import {
  reconnect,
  withinAttemptTime,
  type Outage,
  type OutageCause,
} from "../../../../../client/session/online/reconnect.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

const NO_ANSWER = new ApiError("unreachable", "");
const failingWith = (error: unknown) => vi.fn<() => Promise<void>>().mockRejectedValue(error);

function start(attempt: () => Promise<void>, cause: OutageCause = "dropped", signal = new AbortController().signal) {
  const told: Outage[] = [];
  return { outcome: reconnect({ cause, attempt, onWaiting: (outage) => told.push(outage), signal }), told };
}

async function gapsBetweenAttempts(error: unknown): Promise<number[]> {
  const atMs: number[] = [];
  start(() => (atMs.push(Date.now()), Promise.reject(error)));
  await vi.runAllTimersAsync();
  return atMs.slice(1).map((ms, index) => ms - atMs[index]!);
}

test("a page keeps trying for ten minutes, and then says that the server is unreachable", async () => {
  const { outcome, told } = start(failingWith(NO_ANSWER));
  await vi.runAllTimersAsync();
  expect(await outcome).toBe("unreachable");
  expect(told.at(-1)!.seconds).toBeOneOf([600, 601]);
});

test("attempts come soon at first, and then unevenly, 0.8 to 1.6 s apart", async () => {
  const gaps = await gapsBetweenAttempts(NO_ANSWER);
  expect(gaps[0]).toBeLessThanOrEqual(250);
  expect(Math.min(...gaps.slice(3))).toBeGreaterThanOrEqual(800);
  expect(Math.max(...gaps)).toBeLessThanOrEqual(1600);
  expect(new Set(gaps).size).toBeGreaterThan(100);
});

test("a server that asks for fewer requests gets them", async () => {
  expect(Math.min(...(await gapsBetweenAttempts(new ApiError("rateLimited", ""))))).toBeGreaterThanOrEqual(3000);
});

test.each<[string, OutageCause, unknown, boolean, OutageCause]>([
  ["no answer", "dropped", NO_ANSWER, true, "unanswered"],
  ["no answer after the server said goodbye", "restarting", NO_ANSWER, true, "restarting"],
  ["no answer on a device that is offline", "dropped", NO_ANSWER, false, "offline"],
  ["a proxy's 502", "dropped", new ApiError("unreachable", "", 502), true, "restarting"],
  ["a Wi-Fi portal's 403", "dropped", new ApiError("unreachable", "", 403), true, "unanswered"],
  ["a draining server", "dropped", new ApiError("draining", "", 503), true, "restarting"],
  ["a room that is not back yet", "dropped", new ApiError("unavailable", "", 503), true, "restarting"],
  ["a socket that does not open", "dropped", new Error("closed"), true, "dropped"],
])("%s is told for what it is, and tried again", async (_, first, error, onLine, cause) => {
  vi.stubGlobal("navigator", { onLine });
  const { outcome, told } = start(vi.fn<() => Promise<void>>().mockResolvedValue().mockRejectedValueOnce(error), first);
  await vi.runAllTimersAsync();
  expect([await outcome, told.at(-1)!.cause]).toEqual([undefined, cause]);
});

test("an attempt that hangs is given up, and counts as no answer", async () => {
  const attempt = vi.fn<() => Promise<void>>().mockResolvedValue();
  attempt.mockImplementationOnce(() =>
    withinAttemptTime(new Promise(() => undefined), new ApiError("unreachable", "The server does not answer.")),
  );
  const { outcome, told } = start(attempt);
  await vi.runAllTimersAsync();
  expect([await outcome, told.at(-1)]).toEqual([undefined, { cause: "unanswered", seconds: 8 }]);
});

test("a network that comes back is tried at once", async () => {
  const window = new EventTarget();
  vi.stubGlobal("addEventListener", window.addEventListener.bind(window));
  const attempt = vi.fn<() => Promise<void>>().mockResolvedValue().mockRejectedValueOnce(NO_ANSWER);
  const { outcome } = start(attempt);
  await vi.advanceTimersByTimeAsync(1);
  window.dispatchEvent(new Event("online"));
  await vi.advanceTimersByTimeAsync(1);
  expect(attempt).toHaveBeenCalledTimes(2);
  expect(await outcome).toBeUndefined();
});

test("a phone that slept past the ten minutes still asks until its network is awake", async () => {
  const attempt = failingWith(NO_ANSWER);
  const { outcome } = start(attempt);
  await vi.advanceTimersByTimeAsync(20_000);
  vi.setSystemTime(Date.now() + 3_600_000);
  await vi.advanceTimersByTimeAsync(3000);
  attempt.mockResolvedValue();
  await vi.runAllTimersAsync();
  expect(await outcome).toBeUndefined();
});

test.each(["matchGone", "seatLost", "passwordNeeded"])("the answer %s is final", async (code) => {
  const attempt = failingWith({ code });
  const { outcome } = start(attempt);
  await vi.runAllTimersAsync();
  expect([await outcome, attempt.mock.calls.length]).toEqual([code, 1]);
});

test("a player who leaves while reconnecting is not put back in", async () => {
  const leaving = new AbortController();
  const attempt = failingWith(NO_ANSWER);
  const { outcome } = start(attempt, "dropped", leaving.signal);
  leaving.abort();
  await vi.runAllTimersAsync();
  expect(await outcome).toBe("left");
  expect(attempt).toHaveBeenCalledOnce();
});
