import { describe, expect, test } from "vitest";
import type { MatchEvent } from "../../shared/protocol/event.ts";
import { FULL } from "../../shared/protocol/intent.ts";
import { POSE_X, POSE_Z } from "../../shared/protocol/pose.ts";
import { HEAD } from "../../shared/protocol/stage.ts";
import type { Match } from "../../shared/sim/match.ts";
import { faceToFace, kinds, only, scenario, type Play } from "../support/scenario.ts";

const WOUND = { aimX: FULL, aimY: -40 };
const THROWN = { aimX: -FULL, aimY: -70 };

/** Seat 0 winds up to its right and throws to its left, while seat 1 does as it is told. */
function swing(play: Play, during = {}, after = during): MatchEvent[] {
  play(1.6, [WOUND, during]);
  return play(1, [THROWN, after]);
}

/** Starts out of each other's way, and walks seat 0 in with its neck already aside. */
function closeIn(play: Play, other = {}): void {
  play(0.6, [WOUND, other]);
  play(0.85, [{ ...WOUND, drive: FULL }, other]);
}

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

  test("standing head to tail puts the rump in reach, where no neck can block", () => {
    const { play } = scenario([
      [0, 0, 0],
      [-1.75, 0.1, Math.PI],
    ]);
    expect(only(swing(play, { aimX: FULL, aimY: 60 }), "blow").part).toBe("rump");
  });

  test("a perfect blow to the head knocks out in one tap, and the neck goes limp", () => {
    const { match, play } = scenario(faceToFace(4.2));
    const ossiconesFirst = { aimY: -30, tongueX: -FULL, tongueY: -FULL };
    play(1.8, [{ ...ossiconesFirst, aimX: FULL }]);
    expect(only(play(1, [{ ...ossiconesFirst, aimX: -FULL }]), "knockOut")).toMatchObject({ actor: 0, target: 1 });
    play(1.5, [{}, { aimY: FULL }]);
    expect(match.view.giraffes.map(({ condition }) => condition)).toEqual(["standing", "knockedOut"]);
    expect(match.view.giraffes[0]!.roundsWon).toBe(1);
    expect(match.giraffes[1]!.skeleton[HEAD]!.position.y).toBeLessThan(2.5);
  });

  test("the same blow, blocked, knocks nobody out", () => {
    const { match, play } = scenario(faceToFace(4.2));
    const ossiconesFirst = { aimY: -30, tongueX: -FULL, tongueY: -FULL };
    play(1.8, [{ ...ossiconesFirst, aimX: FULL }]);
    play(0.3, [{ ...ossiconesFirst, aimX: -FULL }]);
    const events = play(0.7, [{ ...ossiconesFirst, aimX: -FULL }, { aimX: -60 }]);
    const block = only(events, "block");
    expect(block.part).toBe("head");
    expect(block.speed).toBeGreaterThan(match.tuning.knockOutSpeed);
    expect(kinds(events)).not.toContain("knockOut");
  });

  test.for([0.3, 0.6, 0.9, 1.2, 1.4])("a full swing lands from any range (after walking in for %f s)", (seconds) => {
    const { play } = scenario(faceToFace(5.2));
    play(0.6, [WOUND]);
    play(seconds, [{ ...WOUND, drive: FULL }]);
    expect(only(swing(play), "blow").amount).toBeGreaterThan(0.07);
  });
});

describe("defence", () => {
  test("a neck aimed into a swing blocks it, and the attacker stumbles", () => {
    const { match, play } = scenario(faceToFace(4.9));
    closeIn(play);
    const events = swing(play, {}, { aimX: -50, aimY: -10 });
    expect(only(events, "block")).toMatchObject({ actor: 0, target: 1 });
    expect(kinds(events)).not.toContain("blow");
    expect(match.view.giraffes[1]!.poise).toBeGreaterThan(0.95);
    expect(match.view.giraffes[0]!.dizziness).toBeGreaterThan(0);
  });

  test("rearing back and stepping away dodges a swing, and the miss costs stamina", () => {
    const still = scenario(faceToFace(4.3));
    only(swing(still.play), "blow");
    const { match, play } = scenario(faceToFace(4.3));
    play(1.6, [WOUND]);
    const before = match.view.giraffes[0]!.stamina;
    play(0.1, [THROWN]);
    const events = play(1, [THROWN, { aimY: FULL, drive: -FULL }]);
    expect(only(events, "dodge")).toMatchObject({ actor: 1, target: 0 });
    expect(only(events, "miss").actor).toBe(0);
    expect(match.view.giraffes[1]!.poise).toBe(1);
    expect(before - match.view.giraffes[0]!.stamina).toBeGreaterThan(match.tuning.missCost);
  });

  test("a hard blow spoils the rival's wind-up", () => {
    const { match, play } = scenario(faceToFace(4.7));
    closeIn(play, WOUND);
    play(1, [WOUND, WOUND]);
    const events = play(0.7, [{ aimX: -60, aimY: -FULL }, WOUND]);
    expect(only(events, "spoil")).toMatchObject({ actor: 0, target: 1 });
    expect(match.view.giraffes[1]!.windUp).toBe(0);
  });
});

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
    expect(fastestHead(match, play)).toBeLessThan(fresh * 0.85);
    play(15, []);
    expect(match.view.giraffes[0]!.stamina).toBe(1);
  });

  test("leaning wears down the giraffe with less stamina, at the pusher's cost", () => {
    const { match, play } = scenario([
      [0, 0, 0],
      [1.1, 0, 0],
    ]);
    const [tired, fresh] = match.view.giraffes;
    for (let nod = 0; nod < 8; nod++) play(0.5, [{ aimY: nod % 2 ? FULL : -FULL }]);
    play(1, []);
    const push = (aim: number) => [{ aimX: aim }, { aimX: -aim }];
    for (let aim = 0; aim < FULL; aim += 6) play(0.05, push(aim));
    play(2, push(FULL));
    expect([tired!.leaning, fresh!.leaning]).toEqual([true, true]);
    expect(tired!.poise).toBeLessThan(0.95);
    expect(fresh!.poise).toBe(1);
    expect(fresh!.stamina).toBeLessThan(0.9);
  });
});

describe("the body", () => {
  test("it drives like a tank, and not during the countdown", () => {
    const { match, play } = scenario([], { tuning: { countdownSeconds: 1 } });
    const { pose } = match.view.giraffes[0]!;
    const start = pose[POSE_X]!;
    play(0.9, [{ drive: -FULL }]);
    expect(pose[POSE_X]).toBeCloseTo(start, 2);
    play(1.1, [{ drive: -FULL }]);
    expect(pose[POSE_X]).toBeLessThan(start - 1);
    play(0.5, []);
    const place = [pose[POSE_X]!, pose[POSE_Z]!];
    play(2, [{ turn: FULL }]);
    expect(Math.hypot(pose[POSE_X]! - place[0]!, pose[POSE_Z]! - place[1]!)).toBeLessThan(0.15);
  });

  test("two aims bend the neck into an S", () => {
    const { match, play } = scenario(faceToFace(8));
    play(1.5, [{ aimX: FULL, secondAimX: -FULL, secondAimMask: 0b111_1000 }]);
    const { pose } = match.view.giraffes[0]!;
    const rolls = Array.from({ length: 7 }, (_, vertebra) => Math.sign(pose[4 + vertebra * 3 + 2]!));
    expect(rolls).toEqual([-1, -1, -1, 1, 1, 1, 1]);
  });

  test("keeping away loses poise, and walking back stops the loss", () => {
    const { match, play } = scenario(faceToFace(11));
    play(match.tuning.awaySeconds - 0.5, []);
    expect(match.view.giraffes[0]!.poise).toBe(1);
    play(2, []);
    expect(match.view.giraffes.map(({ keepingAway }) => keepingAway)).toEqual([true, true]);
    play(2, [{ drive: FULL }]);
    const [brave, shy] = match.view.giraffes;
    expect([brave!.keepingAway, shy!.keepingAway]).toEqual([false, true]);
    expect(shy!.poise).toBeLessThan(brave!.poise - 0.05);
  });
});
