import { expect, test } from "vitest";
import { ticksIn } from "../../../../../shared/protocol/tick.ts";
import type { Match } from "../../../../../shared/sim/match.ts";
import { controlsOnFakePage } from "../../../../support/fake-hardware.ts";
import { stagedMatch, step } from "../../../../support/simulation.ts";

/** Holds keys for a time, and tells the fastest that the head moved and the most power in a swing. */
function playerOf(match: Match) {
  const { down, up, pictures, intent } = controlsOnFakePage();
  return (seconds: number, ...keys: string[]) => {
    const most = { headSpeed: 0, swingPower: 0 };
    down(...keys);
    for (let tick = 0; tick < ticksIn(seconds); tick++) {
      pictures();
      step(match, [intent()]);
      most.headSpeed = Math.max(most.headSpeed, match.giraffes[0]!.state.headSpeed);
      most.swingPower = Math.max(most.swingPower, match.giraffes[0]!.state.swingPower);
    }
    up(...keys);
    return most;
  };
}

const APART = [
  [-2, 0, 0],
  [2, 0, 0],
] as const;

test.each([["ArrowLeft"], ["ArrowDown"], ["ArrowRight", "ArrowDown"]])(
  "gentle %s is soon slow enough to caress",
  (...arrows) => {
    const match = stagedMatch(APART);
    const hold = playerOf(match);
    hold(1);
    hold(0.8, "ShiftLeft", ...arrows);
    const { headSpeed } = hold(2, "ShiftLeft", ...arrows);
    expect(headSpeed).toBeGreaterThan(0.3);
    expect(headSpeed).toBeLessThan(match.tuning.caressSpeed);
  },
);

test("a gentle sideways key guards within a quarter of a second, and never winds up", () => {
  const match = stagedMatch(APART);
  const hold = playerOf(match);
  hold(0.25, "ShiftLeft", "ArrowLeft");
  expect(match.view.giraffes[0]!.guard).toBe(-1);
  hold(4, "ShiftLeft", "ArrowLeft");
  expect(match.view.giraffes[0]).toMatchObject({ guard: -1, windUp: 0 });
});

test("a fumbled change of keys still throws most of a wind-up", () => {
  const hold = playerOf(stagedMatch(APART));
  hold(2.5, "ArrowLeft");
  hold(0.08);
  expect(hold(0.3, "ArrowRight").swingPower).toBeGreaterThan(0.8);
});
