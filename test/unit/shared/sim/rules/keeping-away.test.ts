import { expect, test } from "vitest";
import { FULL } from "../../../../../shared/protocol/intent.ts";
import { scenario } from "../../../../support/scenario.ts";
import { hold, openMatch } from "../../../../support/simulation.ts";

test.for([
  ["with no input", {}],
  ["with the pointer parked at the side", { aimX: FULL }],
  ["while it tries the turning keys", { turn: FULL }],
] as const)("a giraffe that stands where the round put it loses nothing, %s", ([, wish]) => {
  const match = openMatch({ tuning: { countdownSeconds: 0 } });
  hold(match, 40, [wish, wish]);
  expect(match.view.giraffes.map(({ poise }) => poise)).toEqual([1, 1]);
});

test("running away loses poise after a grace, and stopping ends the loss", () => {
  const { match, play } = scenario(
    [
      [0, 0, 0],
      [0, -3, 0],
    ],
    { tuning: { arenaRadius: 20 } },
  );
  const [runner, stander] = match.view.giraffes;
  play(match.tuning.awaySeconds, [{ drive: FULL }]);
  expect(runner!.poise).toBe(1);
  play(2, [{ drive: FULL }]);
  expect([runner!.keepingAway, stander!.keepingAway]).toEqual([true, false]);
  expect(runner!.poise).toBeLessThan(0.95);
  play(0.1, []);
  expect([runner!.keepingAway, stander!.poise]).toEqual([false, 1]);
});
