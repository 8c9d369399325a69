import { expect, test } from "vitest";
import { TickClock } from "../../../../shared/netcode/tick-clock.ts";
import { TICK_MS } from "../../../../shared/protocol/tick.ts";

test.each([
  ["one late packet in 40 adds no delay", 40, 0],
  ["one late packet in 4 adds its lateness, and a share more", 4, 130],
])("%s", (_, every, delayMs) => {
  const clock = new TickClock("latest");
  let behindMs = 0;
  for (let tick = 1; tick <= 600; tick++) {
    const nowMs = tick * TICK_MS;
    clock.estimate(tick, nowMs + (tick % every === 0 ? 100 : 0), nowMs);
    behindMs = (tick - clock.tickAt(nowMs)!) * TICK_MS;
  }
  expect(behindMs).toBeCloseTo(delayMs, 0);
});
