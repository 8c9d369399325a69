import { expect, onTestFinished, test, vi } from "vitest";
import { SpacedWork } from "../../../../server/base/spaced-work.ts";

test("a burst of tasks takes a tenth of the time, and only each owner's latest runs", () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const work = new SpacedWork();
  const owners = Array.from({ length: 48 }, () => ({}));
  const ran: string[] = [];
  const task = (name: string) => () => void (ran.push(name), vi.advanceTimersByTime(2));
  for (let round = 0; round < 8; round++) owners.forEach((owner, at) => work.add(owner, task(`${at}.${round}`)));
  work.cancel(owners[47]!);
  expect(ran).toEqual(["0.0"]);
  vi.advanceTimersByTime(17);
  expect(ran).toHaveLength(1);
  vi.runAllTimers();
  expect(ran.slice(1).toSorted()).toEqual(Array.from({ length: 47 }, (_, at) => `${at}.7`).toSorted());
});
