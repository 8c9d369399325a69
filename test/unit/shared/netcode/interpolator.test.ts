import { expect, test } from "vitest";
import { Interpolator } from "../../../../shared/netcode/interpolator.ts";
import { TICK_MS } from "../../../../shared/protocol/tick.ts";
import { createView } from "../../../../shared/protocol/view.ts";

test("when the link suddenly gets slower, the picture waits and never runs backward", () => {
  const interpolator = new Interpolator(() => createView(2, 0));
  const shown: number[] = [];
  for (let tick = 2; tick <= 240; tick += 2) {
    const nowMs = tick * TICK_MS + (tick > 120 ? 400 : 0);
    interpolator.receive(tick, nowMs, (view) => Object.assign(view, { tick, phase: "fighting" }));
    shown.push(interpolator.tickAt(nowMs));
  }
  expect(shown).toEqual(shown.toSorted((a, b) => a - b));
  expect(shown.at(-1)).toBeCloseTo(236, 0);
});
