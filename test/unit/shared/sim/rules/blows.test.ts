import { describe, expect, test } from "vitest";
import { judgeBlow, worthOf } from "../../../../../shared/protocol/blow.ts";
import { FULL } from "../../../../../shared/protocol/intent.ts";
import { POSE_Z } from "../../../../../shared/protocol/pose.ts";
import { HEAD } from "../../../../../shared/protocol/stage.ts";
import { biteRange } from "../../../../../shared/sim/bite-range.ts";
import { resolveTuning } from "../../../../../shared/sim/tuning.ts";
import { WOUND, THROWN, swing, closeIn } from "../../../../support/moves.ts";
import { faceToFace, kinds, only, scenario } from "../../../../support/scenario.ts";

describe("blows", () => {
  test("a wound-up swing scores once, for the side that moved, and leaves a wound", () => {
    const { match, play } = scenario(faceToFace(4.9));
    closeIn(play);
    const blow = only(swing(play), "blow");
    expect(blow).toMatchObject({ actor: 0, target: 1 });
    expect(blow.speed).toBeGreaterThan(7);
    expect(blow.normal.x).toBeLessThan(0);
    const [attacker, victim] = match.view.giraffes;
    expect(victim!.poise).toBeCloseTo(1 - blow.amount, 1);
    expect(attacker!.poise).toBe(1);
    expect(victim!.wounds).toHaveLength(1);
    expect(attacker!.tally).toMatchObject({ blows: 1, hardestBlow: Math.round(blow.amount * 100) });
  });

  test("a wound-up swing hits over four times as hard as any wiggle", () => {
    const swung = scenario(faceToFace(4.9));
    closeIn(swung.play);
    const { amount } = only(swing(swung.play), "blow");
    const { play } = scenario(faceToFace(3.6));
    const wiggles = [1, -1, 1, -1, 1, -1, 1, -1].flatMap((side) => play(0.4, [{ aimX: side * FULL, aimY: -30 }]));
    const taps = wiggles.filter(({ kind }) => kind === "blow");
    expect(taps.length).toBeGreaterThan(0);
    expect(amount).toBeGreaterThan(4 * Math.max(...taps.map((tap) => tap.amount)));
  });

  test("a neck resting on another never scores", () => {
    const { match, play } = scenario([
      [0, 0, 0],
      [1.2, 0, 0],
    ]);
    const events = Array.from({ length: 60 }, (_, step) => play(0.05, [{ aimX: step }])).flat();
    events.push(...play(3, [{ aimX: 60 }]));
    expect(match.contacts.length).toBeGreaterThan(0);
    expect(kinds(events)).not.toContain("blow");
  });

  test("a swing that has gone by does not score as it springs back", () => {
    const { match, play } = scenario(faceToFace(4.4));
    play(1.6, [{ aimX: FULL }, { aimY: FULL / 2 }]);
    const events = [
      ...play(0.2, [{ aimX: -FULL }, { aimY: FULL / 2 }]),
      ...play(0.25, [{ aimX: -FULL }]),
      ...play(1, [{ aimX: FULL }]),
    ];
    expect(kinds(events)).toContain("miss");
    expect(match.view.giraffes[1]!.poise).toBe(1);
  });

  test("standing head to tail puts the rump in reach, where no guard covers", () => {
    const { play } = scenario([
      [0, 0, 0],
      [-1.75, 0.1, Math.PI],
    ]);
    expect(only(swing(play, { aimX: -45, aimY: 60 }), "blow").part).toBe("rump");
  });

  test.for([0.3, 0.6, 0.9, 1.2, 1.4])("a full swing lands from any range (after walking in for %f s)", (seconds) => {
    const { play } = scenario(faceToFace(5.2));
    play(0.6, [WOUND]);
    play(seconds, [{ ...WOUND, drive: FULL }]);
    expect(only(swing(play), "blow").amount).toBeGreaterThan(0.07);
  });
});

describe("a one-tap", () => {
  const OSSICONES_FIRST = { aimY: -30, tongueX: -FULL, tongueY: -FULL };

  function perfectBlow(weakness: object, other = {}) {
    const { match, play } = scenario(faceToFace(4.2));
    play(1.8, [{ ...OSSICONES_FIRST, aimX: FULL }, other]);
    Object.assign(match.view.giraffes[1]!, weakness);
    return { match, play, events: play(1, [{ ...OSSICONES_FIRST, aimX: -FULL }, other]) };
  }

  test.for([
    ["blind", { blindness: 1 }],
    ["exhausted", { exhausted: true, stamina: 0 }],
  ] as const)("fells a giraffe that is %s, and its neck goes limp", ([, weakness]) => {
    const { match, play, events } = perfectBlow(weakness);
    expect(only(events, "knockOut")).toMatchObject({ actor: 0, target: 1 });
    play(1.5, [{}, { aimY: FULL }]);
    expect(match.view.giraffes.map(({ condition }) => condition)).toEqual(["standing", "knockedOut"]);
    expect(match.view.giraffes[0]!.roundsWon).toBe(1);
    expect(match.giraffes[1]!.skeleton[HEAD]!.position.y).toBeLessThan(2.5);
  });

  test.for([
    ["fresh", {}],
    ["only dizzy", { dizziness: 1 }],
  ] as const)("is merely a great blow on a giraffe that is %s", ([, weakness]) => {
    const { match, events } = perfectBlow(weakness);
    expect(only(events, "blow").speed).toBeGreaterThan(match.tuning.knockOutSpeed);
    expect(kinds(events)).not.toContain("knockOut");
  });
});

describe("the cause of a blow", () => {
  function blowFrom(metres: number, windSeconds = 1.6, attacker = {}, victim = {}) {
    const { match, play } = scenario(faceToFace(5.6));
    play(0.5, [{ aimX: 60 }, { aimY: 60 }]);
    const [a, b] = match.view.giraffes;
    while (b!.pose[POSE_Z]! - a!.pose[POSE_Z]! > metres + 0.1) play(0.02, [{ aimX: 60, drive: 100 }, { aimY: 60 }]);
    play(0.8, [{ aimX: 60 }]);
    play(windSeconds, [WOUND]);
    Object.assign(a!, attacker);
    Object.assign(b!, victim);
    const blow = play(1, [THROWN]).find(({ kind }) => kind === "blow");
    return { match, blow, verdict: blow && judgeBlow(blow.factors!, blow.part) };
  }
  const { near, far } = biteRange(resolveTuning({}));

  test("its factors multiply to the poise that it takes", () => {
    const { match, blow } = blowFrom(4.2);
    expect(match.tuning.blowDamage * worthOf(blow!.factors!)).toBeCloseTo(blow!.amount, 10);
  });

  test.for([near + 0.1, (near + far) / 2, far - 0.1])(
    "a full swing from %f m, in the marked range, is never weak",
    (metres) => {
      expect(["fair", "great"]).toContain(blowFrom(metres).verdict?.grade);
    },
  );

  test("well beyond the marked range it meets nothing", () => {
    expect(blowFrom(far + 0.6).blow).toBeUndefined();
  });

  test("a weak blow names what it lacked, and a great one its reason", () => {
    expect(blowFrom(near - 0.7).verdict).toEqual({ grade: "weak", cause: "tooClose" });
    expect(blowFrom(4.2, 0.55).verdict).toEqual({ grade: "weak", cause: "notWoundUp" });
    expect(blowFrom(near + 0.1, 1, { stamina: 0 }).verdict).toEqual({ grade: "weak", cause: "tired" });
    expect(blowFrom(4.5, 1.6, {}, { dizziness: 1 }).verdict).toEqual({ grade: "great", cause: "wideOpen" });
  });
});
