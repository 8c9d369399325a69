import { expect, onTestFinished, test, vi } from "vitest";
import { meetOtherTabs } from "../../../../../client/app/online/other-tabs.ts";

const HELD = { matchId: "match", seatToken: "token", isHeld: true };

test("a tab that has answered before keeps its seat through a stall of 5 s, and loses it by staying silent", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const channel = Object.assign(new EventTarget(), { postMessage: () => undefined });
  const answer = () => channel.dispatchEvent(new MessageEvent("message", { data: HELD }));
  const tabs = meetOtherTabs(channel as unknown as BroadcastChannel);
  answer();

  for (const isAlive of [true, false]) {
    await vi.advanceTimersByTimeAsync(60_000);
    if (isAlive) setTimeout(answer, 5000);
    const held = tabs.heldIn("match", ["token"]);
    await vi.advanceTimersByTimeAsync(7000);
    expect(await held).toEqual(isAlive ? ["token"] : []);
  }
});
