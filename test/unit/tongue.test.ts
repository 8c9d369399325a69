import { describe, expect, test } from "vitest";
import { toLocal } from "../../shared/math/transform.ts";
import { distance, vec3 } from "../../shared/math/vector.ts";
import { NOBODY } from "../../shared/protocol/event.ts";
import { FULL } from "../../shared/protocol/intent.ts";
import { mouth, tongueTip } from "../../shared/protocol/pose.ts";
import { HEAD } from "../../shared/protocol/stage.ts";
import type { Match } from "../../shared/sim/match.ts";
import { buildStage } from "../../shared/sim/stage.ts";
import { faceToFace, kinds, only, scenario } from "../support/scenario.ts";
import { setupOf, type Place } from "../support/simulation.ts";

const LICK = { tongueReach: FULL };
const GRIP = { tongueReach: FULL, grip: 1 };
/** Muzzles side by side, so that the other's face is in reach. */
const CHEEK_TO_CHEEK: Place[] = [
  [0, -2.35, 0],
  [0.35, 2.35, Math.PI],
];

function tip(match: Match) {
  const { skeleton, view } = match.giraffes[0]!;
  return tongueTip(vec3(), skeleton, view.pose);
}

const lips = (match: Match) => mouth(vec3(), match.giraffes[0]!.skeleton, match.stage.rig);

describe("the tongue", () => {
  test("it slides out 45 cm, goes where it is aimed, and slides back in", () => {
    const { match, play } = scenario(faceToFace(8));
    play(0.6, [LICK]);
    expect(distance(tip(match), lips(match))).toBeCloseTo(0.45, 1);
    play(0.6, [{ ...LICK, tongueX: FULL, tongueY: FULL }]);
    const local = toLocal(vec3(), match.giraffes[0]!.skeleton[HEAD]!, tip(match));
    expect(local.x).toBeGreaterThan(0.1);
    expect(local.y).toBeGreaterThan(0.05);
    play(0.3, []);
    expect(match.view.giraffes[0]!.pose.slice(28).every((bend) => bend === 0)).toBe(true);
    expect(match.giraffes[0]!.state.tongueLength).toBe(0);
  });

  test.for([
    [0.5, 0],
    [-0.6, 0.3],
    [0.7, 0.5],
  ])("it finds a face that is %f m aside and %f m nearer within a third of a second", ([aside, nearer]) => {
    const { play } = scenario([
      [0, -2.5 + nearer!, 0],
      [aside!, 2.5, Math.PI],
    ]);
    only(play(0.33, [LICK]), "eyeLick");
  });

  test("it plucks leaves one at a time, which restore stamina and grow back", () => {
    const { leaves } = buildStage(setupOf()).arena.branches[0]!;
    const { match, play } = scenario([[leaves.x, leaves.z - 2.9, 0]], { tuning: { awaySeconds: 300 } });
    for (const side of [1, -1, 1, -1, 1, -1, 1, -1]) play(0.5, [{ aimX: side * FULL }]);
    play(1, []);
    const tired = match.view.giraffes[0]!.stamina;
    only(play(0.6, [LICK]), "pluck");
    expect(match.view.giraffes[0]!.stamina).toBeGreaterThan(Math.min(0.99, tired + match.tuning.leafStamina));
    expect(kinds(play(4, [LICK]))).toEqual(["pluck", "pluck"]);
    expect(match.view.branches[0]!.leaves).toBe(0);
    play(match.tuning.regrowSeconds, []);
    expect(match.view.branches[0]!.leaves).toBe(1);
  });

  test("a flick at the face blinds for a moment, and not twice running", () => {
    const { match, play } = scenario(CHEEK_TO_CHEEK);
    expect(only(play(0.5, [LICK]), "eyeLick")).toMatchObject({ actor: 0, target: 1, part: "eye" });
    expect(match.view.giraffes[1]!.blindness).toBeGreaterThan(0.5);
    play(match.tuning.blindSeconds, []);
    expect(match.view.giraffes[1]!.blindness).toBe(0);
    expect(kinds(play(0.5, [LICK]))).not.toContain("eyeLick");
  });
});

describe("a hold", () => {
  test("it tires the held giraffe, and ends when the holder lets go", () => {
    const { match, play } = scenario(CHEEK_TO_CHEEK);
    expect(only(play(1.5, [GRIP]), "hold")).toMatchObject({ actor: 0, target: 1 });
    const [holder, held] = match.view.giraffes;
    expect(holder!.heldSeat).toBe(1);
    expect(held!.stamina).toBeLessThan(holder!.stamina);
    play(0.1, []);
    expect(holder!.heldSeat).toBe(NOBODY);
    expect(kinds(play(1, [GRIP]))).not.toContain("hold");
  });

  test("it drags the held head along", () => {
    const { match, play } = scenario(CHEEK_TO_CHEEK);
    play(0.4, [GRIP]);
    const head = match.giraffes[1]!.skeleton[HEAD]!.position;
    const before = { ...head };
    play(1.2, [{ ...GRIP, aimX: -35 }]);
    expect(match.view.giraffes[0]!.heldSeat).toBe(1);
    expect(before.x - head.x).toBeGreaterThan(0.1);
  });

  test("a hard pull tears it", () => {
    const { match, play } = scenario(CHEEK_TO_CHEEK);
    play(0.4, [GRIP]);
    expect(only(play(1, [GRIP, { aimY: FULL, drive: -FULL }]), "holdBroken")).toMatchObject({ actor: 0, target: 1 });
    expect(match.view.giraffes[0]!.heldSeat).toBe(NOBODY);
  });

  test("it spoils a wind-up", () => {
    const { match, play } = scenario([
      [-1.6, -2.3, 0],
      [0, 1.7, Math.PI],
    ]);
    const wound = { aimX: 75 };
    play(1.8, [{ aimY: -25 }, wound]);
    expect(match.view.giraffes[1]!.windUp).toBe(1);
    expect(only(play(1, [{ ...GRIP, aimY: -25 }, wound]), "spoil")).toMatchObject({ actor: 0, target: 1 });
    expect(match.view.giraffes[1]!.windUp).toBe(0);
  });
});

describe("affection", () => {
  const NUZZLE = { aimY: -25 };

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
});
