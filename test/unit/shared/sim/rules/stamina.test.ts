import { describe, expect, test } from "vitest";
import { FULL } from "../../../../../shared/protocol/intent.ts";
import type { Match } from "../../../../../shared/sim/match.ts";
import { only, scenario, type Play } from "../../../../support/scenario.ts";

describe("stamina", () => {
  const APART = [
    [0, -2, Math.PI],
    [0, 2, 0],
  ] as const;
  const thrash = (play: Play, seconds: number) =>
    Array.from({ length: seconds }, () => [1, -1].flatMap((side) => play(0.5, [{ aimX: side * FULL }]))).flat();

  function fastestHead(match: Match, play: Play): number {
    let fastest = 0;
    play(1.2, [{ aimY: -FULL }]);
    play(0.6, [{ aimY: FULL }], () => (fastest = Math.max(fastest, match.giraffes[0]!.state.headSpeed)));
    return fastest;
  }

  test("thrashing tires a giraffe, a tired neck is slow, and rest mends it", () => {
    const { match, play } = scenario(APART);
    const fresh = fastestHead(match, play);
    expect(only(thrash(play, 14), "exhausted").actor).toBe(0);
    expect(fastestHead(match, play)).toBeLessThan(fresh * 0.95);
    play(15, []);
    expect(match.view.giraffes[0]!.stamina).toBe(1);
  });
});
