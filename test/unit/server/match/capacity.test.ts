import { expect, test } from "vitest";
import { Capacity } from "../../../../server/match/capacity.ts";
import { TICK_MS } from "../../../../shared/protocol/tick.ts";

/** A process on which each match takes `cost` of a tick. Rooms that are due start as soon as they may. */
function crowd(cost: number, limit: number, arrive: (tick: number, capacity: Capacity) => number) {
  const capacity = new Capacity(limit);
  const held: object[] = [];
  let [running, heaviest] = [0, 0];
  for (let tick = 0; tick < 3600; tick++) {
    for (let count = arrive(tick, capacity); count > 0; count--) capacity.note(held[held.push({}) - 1]!, "held");
    for (; held.length > 0 && capacity.mayStart; running++) capacity.note(held.pop()!, "running");
    capacity.notePass(running * cost * TICK_MS);
    heaviest = Math.max(heaviest, running * cost);
  }
  return { running, heaviest, held: held.length };
}

test.for([0.007, 0.014, 0.028])(
  "with each match taking %s of a tick, a steady crowd fills the limit and no more",
  (cost) => {
    const { heaviest } = crowd(cost, 0.6, (_, capacity) => Number(capacity.mayOpen));
    expect([heaviest > 0.55, heaviest < 0.72]).toEqual([true, true]);
  },
);

test("200 rooms that all get ready in one instant start only as far as there is time, and the rest wait", () => {
  const { heaviest, held } = crowd(0.02, 0.6, (tick) => (tick === 0 ? 200 : 0));
  expect([heaviest > 0.55, heaviest < 0.72, held > 150]).toEqual([true, true, true]);
});

test("a hiccup of the machine closes no nearly empty server, and with no limit all start", () => {
  const capacity = new Capacity(0.6);
  capacity.note({}, "running");
  for (let pass = 0; pass < 600; pass++) capacity.notePass(5000);
  expect([capacity.mayOpen, capacity.mayStart]).toEqual([true, true]);
  expect(crowd(0.02, 0, (tick) => (tick === 0 ? 200 : 0)).running).toBe(200);
});
