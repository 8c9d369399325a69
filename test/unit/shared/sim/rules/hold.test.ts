import { describe, expect, test } from "vitest";
import { NOBODY } from "../../../../../shared/protocol/event.ts";
import { FULL } from "../../../../../shared/protocol/intent.ts";
import { HEAD } from "../../../../../shared/protocol/stage.ts";
import { GRIP, GUARD, CHEEK_TO_CHEEK } from "../../../../support/moves.ts";
import { faceToFace, kinds, only, scenario } from "../../../../support/scenario.ts";

describe("a hold", () => {
  test("it tires both, the holder more, and ends when the holder lets go", () => {
    const { match, play } = scenario(CHEEK_TO_CHEEK);
    expect(only(play(0.9, [GRIP]), "hold")).toMatchObject({ actor: 0, target: 1 });
    const [holder, held] = match.view.giraffes;
    expect(holder!.heldSeat).toBe(1);
    expect(held!.stamina).toBeLessThan(0.95);
    expect(holder!.stamina).toBeLessThan(held!.stamina);
    play(0.1, []);
    expect(holder!.heldSeat).toBe(NOBODY);
    expect(kinds(play(1, [GRIP]))).not.toContain("hold");
  });

  test("a grab that catches nothing is tiring too", () => {
    const { match, play } = scenario(faceToFace(8));
    play(2, [GRIP]);
    expect(match.view.giraffes[0]!.stamina).toBeCloseTo(1 - 2 * match.tuning.holdCost, 1);
  });

  test("it drags the held head along", () => {
    const { match, play } = scenario(CHEEK_TO_CHEEK);
    play(0.4, [GRIP]);
    const head = match.giraffes[1]!.skeleton[HEAD]!.position;
    const before = { ...head };
    play(0.65, [{ ...GRIP, aimX: -50 }]);
    expect(match.view.giraffes[0]!.heldSeat).toBe(1);
    expect(before.x - head.x).toBeGreaterThan(0.1);
  });

  test("a giraffe that was not on guard tears it with a hard pull, which dazes the holder", () => {
    const { match, play } = scenario(CHEEK_TO_CHEEK);
    play(0.4, [GRIP]);
    expect(only(play(1, [GRIP, { aimY: FULL, drive: -FULL }]), "holdBroken")).toMatchObject({ actor: 0, target: 1 });
    expect(match.view.giraffes[0]!.heldSeat).toBe(NOBODY);
    expect(match.view.giraffes.map(({ dizziness, poise }) => [dizziness > 0, poise])).toEqual([
      [true, 1],
      [false, 1],
    ]);
  });

  test("a giraffe whose guard was broken is dizzy afterwards, also if the holder tears the hold", () => {
    const { match, play } = scenario(faceToFace(4.3), { tuning: { holdBreakLength: 1.05 } });
    play(0.6, [{ aimX: 24 }, GUARD]);
    only(play(0.4, [{ ...GRIP, aimX: 24 }, GUARD]), "guardBroken");
    only(play(0.4, [{ ...GRIP, aimY: FULL, drive: -FULL }, GUARD]), "holdBroken");
    expect(match.view.giraffes[1]!.dizziness).toBeGreaterThan(0);
  });

  test("it spoils a wind-up", () => {
    const { match, play } = scenario([
      [-1.6, -2.3, 0],
      [0, 1.7, Math.PI],
    ]);
    const wound = { aimX: 85 };
    play(1.8, [{ aimY: -25 }, wound]);
    expect(match.view.giraffes[1]!.windUp).toBe(1);
    expect(only(play(1, [{ ...GRIP, aimY: -25 }, wound]), "spoil")).toMatchObject({ actor: 0, target: 1 });
    expect(match.view.giraffes[1]!.windUp).toBe(0);
  });
});
