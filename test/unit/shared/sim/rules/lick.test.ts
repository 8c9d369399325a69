import { describe, expect, test } from "vitest";
import { toLocal } from "../../../../../shared/math/transform.ts";
import { distance, vec3 } from "../../../../../shared/math/vector.ts";
import { FULL } from "../../../../../shared/protocol/intent.ts";
import { mouth, tongueTip } from "../../../../../shared/protocol/pose.ts";
import { HEAD } from "../../../../../shared/protocol/stage.ts";
import { interrupt } from "../../../../../shared/sim/interruptions.ts";
import type { Match } from "../../../../../shared/sim/match.ts";
import { buildStage } from "../../../../../shared/sim/stage.ts";
import { LICK, GRIP, CHEEK_TO_CHEEK } from "../../../../support/moves.ts";
import { faceToFace, kinds, only, scenario } from "../../../../support/scenario.ts";
import { hold, setupOf, stagedMatch } from "../../../../support/simulation.ts";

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

  test("it plucks leaves one at a time, which restore stamina and poise, and grow back", () => {
    const { leaves } = buildStage(setupOf()).arena.branches[0]!;
    const { match, play } = scenario([[leaves.x - 2.9, leaves.z, Math.PI / 2]], { tuning: { regrowSeconds: 15 } });
    for (const side of [1, -1, 1, -1, 1, -1, 1, -1]) play(0.5, [{ aimX: side * FULL }]);
    play(1, []);
    const tired = match.view.giraffes[0]!.stamina;
    match.view.giraffes[0]!.poise = 0.5;
    only(play(0.6, [LICK]), "pluck");
    expect(match.view.giraffes[0]!.poise).toBe(0.5 + match.tuning.leafPoise);
    expect(match.view.giraffes[0]!.stamina).toBeGreaterThan(Math.min(0.99, tired + match.tuning.leafStamina));
    expect(kinds(play(4, [LICK]))).toEqual(["pluck", "pluck"]);
    expect(match.view.branches[0]!.leaves).toBe(0);
    play(match.tuning.regrowSeconds - 5, []);
    expect(match.view.branches[0]!.leaves).toBe(1);
  });

  test.for([
    [0.9, ["eyeLick", "spoil"]],
    [1, []],
  ] as const)("a flick at a face whose wind-up is %f gives %j: a full one shuts the eye", ([windUp, expected]) => {
    const { match, play } = scenario(faceToFace(3.6), { tuning: { windUpSeconds: 3 } });
    const wishes = [{ aimX: 60, aimY: -10 }, { aimX: -80 }];
    play(1.2, [{ aimX: 60, aimY: 40 }, wishes[1]!]);
    match.view.giraffes[1]!.windUp = windUp;
    expect(kinds(play(0.28, [{ ...wishes[0], ...LICK }, wishes[1]!]))).toEqual(expected);
  });

  test("a pause neither skips a leaf's growth nor hastens it", () => {
    const match = stagedMatch([], { tuning: { regrowSeconds: 3, countdownSeconds: 1 } });
    const [branch] = match.view.branches;
    branch!.leaves = 0;
    hold(match, 1.5, []);
    interrupt(match, "pause");
    hold(match, 3.4, []);
    expect(branch!.leaves).toBe(0);
    hold(match, 0.2, []);
    expect(branch!.leaves).toBe(1);
  });

  test("a tongue that was out all through the countdown is no flick", () => {
    const match = stagedMatch(CHEEK_TO_CHEEK, { tuning: { countdownSeconds: 1 } });
    expect(kinds(hold(match, 1.7, [LICK]))).toEqual(["fight", "groom"]);
  });

  test("a dizzy giraffe cannot eat", () => {
    const { leaves } = buildStage(setupOf()).arena.branches[0]!;
    const { match, play } = scenario([[leaves.x - 2.9, leaves.z, Math.PI / 2]]);
    match.view.giraffes[0]!.dizziness = 0.5;
    expect(play(0.9, [LICK])).toEqual([]);
    only(play(0.6, [LICK]), "pluck");
  });

  test("a flick at the face blinds for a moment, and not twice running", () => {
    const { match, play } = scenario(CHEEK_TO_CHEEK);
    expect(only(play(0.5, [LICK]), "eyeLick")).toMatchObject({ actor: 0, target: 1, part: "eye" });
    expect(match.view.giraffes[1]!.blindness).toBeGreaterThan(0.5);
    play(match.tuning.blindSeconds, []);
    expect(match.view.giraffes[1]!.blindness).toBe(0);
    expect(kinds(play(0.5, [LICK]))).not.toContain("eyeLick");
  });

  test.for([LICK, GRIP])("a dizzy giraffe's tongue catches nothing (%o)", (tongue) => {
    const { match, play } = scenario(CHEEK_TO_CHEEK);
    match.view.giraffes[0]!.dizziness = 1;
    expect(play(0.5, [tongue])).toEqual([]);
  });
});
