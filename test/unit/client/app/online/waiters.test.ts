import { signal } from "@preact/signals";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { watchWaiters } from "../../../../../client/app/online/waiters.ts";
import { ApiError } from "../../../../../client/session/api.ts";
import type { Queue, ServerInfo } from "../../../../../shared/protocol/api.ts";

const tab = { hidden: false };
beforeEach(() => void vi.useFakeTimers().stubGlobal("document", tab));
afterEach(() => void vi.useRealTimers().unstubAllGlobals());

function watch(answer: () => Promise<unknown>, password?: string) {
  const queue = vi.fn(answer as () => Promise<Queue>);
  const wanted = signal(true);
  const parts = {
    api: { queue },
    seats: { isHeldIn: (id: string) => id === "own" },
    credentials: { read: () => ({ password: password ?? "", guest: undefined }) },
    server: signal({ passwordNeeded: password !== undefined } as ServerInfo),
  };
  return { queue, wanted, first: watchWaiters(parts, () => wanted.value).first };
}

test("one's own tab is no waiter, and nothing is asked while nobody would see the answer", async () => {
  const { queue, wanted, first } = watch(async () => ({
    matches: ["own", "other"].map((id) => ({ id, queueing: true })),
  }));
  await vi.advanceTimersByTimeAsync(4000);
  expect(first.value?.id).toBe("other");
  tab.hidden = true;
  await vi.advanceTimersByTimeAsync(60_000);
  tab.hidden = wanted.value = false;
  await vi.advanceTimersByTimeAsync(60_000);
  expect([queue.mock.calls.length, first.value]).toEqual([2, undefined]);
});

test.each([
  ["", 0],
  ["stale", 1],
])("a closed server is asked with the password %j %i times", async (password, count) => {
  const { queue } = watch(() => Promise.reject(new ApiError("wrongPassword", "Wrong.")), password);
  await vi.advanceTimersByTimeAsync(60_000);
  expect(queue).toHaveBeenCalledTimes(count);
});
