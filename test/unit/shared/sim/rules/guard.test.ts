import { describe, expect, test } from "vitest";
import { FULL } from "../../../../../shared/protocol/intent.ts";
import { ticksIn } from "../../../../../shared/protocol/tick.ts";
import { WOUND, THROWN, GUARD, WRONG_GUARD, LICK, GRIP, swing } from "../../../../support/moves.ts";
import { faceToFace, kinds, only, scenario } from "../../../../support/scenario.ts";

describe("a guard", () => {
  test("blocks a swing from its side, and leaves the attacker open for longer than a wind-up takes", () => {
    const { match, play } = scenario(faceToFace(4.2));
    play(1.6, [WOUND, GUARD]);
    let dizzyTicks = 0;
    const events = play(
      3,
      [{ aimX: -60, aimY: -60 }, GUARD],
      () => (dizzyTicks += Number(match.view.giraffes[0]!.dizziness > 0)),
    );
    expect(only(events, "block")).toMatchObject({ actor: 0, target: 1 });
    expect(kinds(events)).not.toContain("blow");
    expect(match.view.giraffes[1]!.poise).toBeGreaterThan(0.95);
    expect(dizzyTicks).toBeGreaterThan(ticksIn(2 * match.tuning.windUpSeconds));
  });

  test("covers the chest against a low sweep from close in", () => {
    const { play } = scenario(faceToFace(4.3));
    const low = { aimX: 97, aimY: -112 };
    play(0.6, [low, { aimX: -45, aimY: 30 }]);
    play(0.9, [
      { ...low, drive: FULL },
      { aimX: -45, aimY: 30 },
    ]);
    only(
      play(0.8, [
        { aimX: -65, aimY: -103 },
        { aimX: -45, aimY: 30 },
      ]),
      "block",
    );
  });

  test.for([GUARD, WRONG_GUARD])("meets a chop from overhead on either side (%o)", (guard) => {
    const { play } = scenario(faceToFace(3.9));
    play(1.6, [{ aimY: FULL }, guard]);
    only(play(0.8, [{ aimY: -FULL }, guard]), "block");
  });

  test("on the wrong side stops nothing", () => {
    only(swing(scenario(faceToFace(3.9)).play, WRONG_GUARD), "blow");
  });

  test("raised a reaction time after the throw is too late", () => {
    const { play } = scenario(faceToFace(4.2));
    play(1.6, [WOUND]);
    play(0.25, [THROWN]);
    only(play(0.7, [THROWN, GUARD]), "blow");
  });

  test("is not had by waving the neck from side to side twice a second", () => {
    const { match, play } = scenario(faceToFace(8));
    for (let tick = 0; tick < 120; tick++) {
      play(1 / 60, [{ aimX: 100 * Math.sin((2 * Math.PI * 2 * tick) / 60) }]);
      expect(match.view.giraffes[0]!.guard).toBe(0);
    }
  });

  test("ends when the neck is half wound up, so a held wind-up is no guard", () => {
    const { match, play } = scenario(faceToFace(8));
    const [giraffe] = match.view.giraffes;
    play(0.5, [WOUND]);
    expect(giraffe!.guard).toBe(1);
    play(1, [WOUND]);
    expect(giraffe).toMatchObject({ windUp: 1, guard: 0 });
  });

  test("costs stamina for as long as it is held, and an exhausted giraffe has none", () => {
    const { match, play } = scenario(faceToFace(8));
    const [giraffe] = match.view.giraffes;
    giraffe!.stamina = 0.1;
    play(2, [GUARD]);
    expect(giraffe!.guard).toBe(-1);
    only(play(3, [GUARD]), "exhausted");
    expect(giraffe!.guard).toBe(0);
  });

  test("shuts the eye against a lick", () => {
    const slight = { aimX: -28 };
    const { play } = scenario(faceToFace(4.5));
    play(0.6, [{ aimX: 24 }, slight]);
    expect(kinds(play(0.5, [{ ...LICK, aimX: 24 }, slight]))).toEqual([]);

    const unguarded = scenario(faceToFace(4.5), { tuning: { blockAim: 0.3 } });
    unguarded.play(0.6, [{ aimX: 24 }, slight]);
    only(unguarded.play(0.5, [{ ...LICK, aimX: 24 }, slight]), "eyeLick");
  });

  test("is broken by a grab, which takes poise and cannot be torn off", () => {
    const { match, play } = scenario(faceToFace(4.3));
    play(0.6, [{ aimX: 24 }, GUARD]);
    const events = [
      ...play(0.3, [{ ...GRIP, aimX: 24 }, GUARD]),
      ...play(1, [
        { ...GRIP, aimX: 24 },
        { aimY: FULL, drive: -FULL },
      ]),
    ];
    expect(kinds(events)).toEqual(["hold", "guardBroken"]);
    expect(match.view.giraffes[1]!.poise).toBeCloseTo(1 - match.tuning.wrenchDamage, 10);
    expect(match.view.giraffes[1]!.dizziness).toBeGreaterThan(0);
  });
});
