import { describe, expect, test } from "vitest";
import { FULL } from "../../../../../shared/protocol/intent.ts";
import { ticksIn } from "../../../../../shared/protocol/tick.ts";
import { LICK, NUZZLE } from "../../../../support/moves.ts";
import { faceToFace, kinds, only, scenario } from "../../../../support/scenario.ts";

describe("affection", () => {
  test("a slow touch from both sides fills the bond, and both win", () => {
    const { match, play } = scenario(faceToFace(5));
    const events = play(match.tuning.bondSeconds + 3, [NUZZLE, NUZZLE]);
    expect(kinds(events)).toEqual(["caress", "affection"]);
    expect(match.view).toMatchObject({ phase: "finished", ending: "affection" });
    expect(match.view.giraffes.map(({ won }) => won)).toEqual([true, true]);
  });

  test("grooming each other is quicker", () => {
    const { match, play } = scenario(faceToFace(5));
    play(1.5, [NUZZLE, NUZZLE]);
    const both = { ...NUZZLE, ...LICK };
    const events = play(match.tuning.bondSeconds * 0.7, [both, both]);
    expect(kinds(events)).toContain("groom");
    expect(kinds(events)).not.toContain("eyeLick");
    expect(match.view.ending).toBe("affection");
  });

  test("one side alone cannot force it", () => {
    const { match, play } = scenario(faceToFace(4.8));
    play(12, [{ ...NUZZLE, ...LICK }], () => expect(match.view.bond).toBe(0));
    expect(match.view.giraffes.map(({ caressing }) => caressing)).toEqual([true, false]);
  });

  test("a blow betrays the bond, empties it and needs no wind-up to hurt", () => {
    const { match, play } = scenario(faceToFace(4.6));
    play(6, [NUZZLE, NUZZLE]);
    const bond = match.view.bond;
    const events = [...play(0.4, [{ aimY: FULL }, NUZZLE]), ...play(0.8, [{ aimY: -FULL }, NUZZLE])];
    expect(only(events, "betrayal").amount).toBeCloseTo(bond, 0);
    expect(match.view.bond).toBe(0);
    expect(events.find(({ kind }) => kind === "blow")!.amount).toBeGreaterThan(0.06);
  });

  test.for([
    ["a wind-up", { aimX: 102, aimY: -25 }],
    ["a guard", { aimX: 50, aimY: -20 }],
    ["a shove", { aimY: -FULL }],
  ] as const)("%s that rests against the rival is no caress", ([, wish]) => {
    const { match, play } = scenario([
      [-0.3, -1.9, 0],
      [0.1, 1.9, Math.PI],
    ]);
    let touching = 0;
    play(4, [wish, { aimX: 12, aimY: -25 }], () => {
      touching += Math.sign(match.contacts.length);
      expect(match.view.giraffes[0]!.caressing).toBe(false);
    });
    expect(touching).toBeGreaterThan(ticksIn(1));
  });

  test("a rival who leans on a guard from the side cannot turn it into a caress", () => {
    const { match, play } = scenario([
      [0, 0, 0],
      [3.2, 1.3, -Math.PI / 2],
    ]);
    play(3, [{ aimX: 35 }, NUZZLE]);
    expect(match.view.giraffes[0]).toMatchObject({ caressing: false, guard: 1 });
    expect(match.view.giraffes[1]!.caressing).toBe(true);
  });
});
