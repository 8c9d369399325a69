import { expect, test } from "vitest";
import { createCoach } from "../../../../../client/app/coaching/coach.ts";
import type { MatchEvent } from "../../../../../shared/protocol/event.ts";
import { bendIndex, POSE_HEADING, POSE_X, POSE_Z } from "../../../../../shared/protocol/pose.ts";
import type { Mode } from "../../../../../shared/protocol/setup.ts";
import { FIRST_VERTEBRA } from "../../../../../shared/protocol/stage.ts";
import { ticksIn } from "../../../../../shared/protocol/tick.ts";
import { LESSONS } from "../../../../../shared/protocol/view.ts";
import { blowOf, BY_RIVAL, WEAK } from "../../../../support/blows.ts";
import { BITE, eventOf, IN_RANGE, rivalAt } from "../../../../support/filming.ts";

const MISS = eventOf("miss");
const HIT = blowOf({}, BY_RIVAL);
const FAR = BITE.far + 1;

function coached(z = IN_RANGE, x = 0, mode: Mode = "duel") {
  const { setup, stage, view } = rivalAt(z, x, mode).frame;
  const [own, other] = [view.giraffes[0]!, view.giraffes[1]!];
  const coach = createCoach(0);
  const hand = { grabbing: false };
  function after(seconds: number, ...events: MatchEvent[]) {
    view.tick += ticksIn(seconds);
    return coach({ setup, stage, view, events }, hand.grabbing);
  }
  /** Winds up on the left. */
  function swing(outcome: MatchEvent) {
    own.windUp = 1;
    own.pose[bendIndex(FIRST_VERTEBRA) + 2] = 0.2;
    after(1);
    own.windUp = 0;
    return after(0.4, outcome);
  }
  return { view, stage, own, other, hand, after, swing };
}

test("a miss is explained by where the rival stood", () => {
  expect(coached(0, -3).swing(MISS)).toBe("turnLeft");
  expect(coached(-1, 3).swing(MISS)).toBe("turnRight");
  expect(coached(FAR).swing(MISS)).toBe("stepUp");
  expect(coached(BITE.near, -1.5).swing(MISS)).toBe("otherSide");
  expect(coached(BITE.near, 1.5).swing(MISS)).toBeUndefined();
});

test("a weak blow is explained by its factors, wherever the rival stood", () => {
  expect(coached(FAR).swing(blowOf(WEAK.notWoundUp))).toBe("windUp");
  expect(coached(FAR).swing(blowOf(WEAK.tired))).toBe("rest");
  expect(coached(FAR).swing(blowOf(WEAK.tooClose))).toBe("stepBack");
  expect(coached(0, 3).swing(blowOf(WEAK.glancing))).toBe("turnRight");
});

test("an odd stance that works is left alone, and so is the rival's failure", () => {
  const { after, swing } = coached(0, 3);
  expect(after(10)).toBeUndefined();
  expect(after(1, eventOf("miss", BY_RIVAL))).toBeUndefined();
  expect(swing(MISS)).toBe("turnRight");
  expect(swing(blowOf())).toBeUndefined();
});

test("a tip goes by itself, and is not given for ever, except in practice", () => {
  const tips = (mode: Mode) => {
    const { after, swing } = coached(FAR, 0, mode);
    return Array.from({ length: 6 }, () => {
      expect(after(10)).toBeUndefined();
      return swing(MISS);
    });
  };
  expect(tips("duel")).toEqual(["stepUp", "stepUp", "stepUp", "stepUp", undefined, undefined]);
  expect(tips("practice").at(-1)).toBe("stepUp");
});

test("a full wind-up that is held is told to be thrown, until it is", () => {
  const { own, after } = coached();
  own.windUp = 1;
  expect(after(1)).toBeUndefined();
  expect(after(1)).toBe("throw");
  own.windUp = 0;
  expect(after(0.1)).toBeUndefined();
});

test("a swing into a guard is answered with the grab, and a grabbed guard with dropping it", () => {
  const { after, swing } = coached();
  expect(swing(eventOf("block"))).toBe("grabGuard");
  expect(after(1, eventOf("guardBroken"))).toBeUndefined();
  expect(after(1, eventOf("guardBroken", BY_RIVAL))).toBe("dropGuard");
});

test("two unanswered blows call for a guard, unless no guard could have stopped them", () => {
  const { own, after } = coached();
  expect(after(5, HIT)).toBeUndefined();
  expect(after(5, blowOf({ defence: 1.4 }, BY_RIVAL))).toBeUndefined();
  expect(after(5, blowOf(WEAK.notWoundUp, BY_RIVAL))).toBeUndefined();
  expect(after(5, HIT)).toBe("guard");
  expect(after(1, eventOf("block", BY_RIVAL))).toBeUndefined();
  own.guard = 1;
  after(1);
  own.guard = 0;
  expect(after(0.1, HIT)).toBe("guardSide");
});

test("a grab with a resting tongue is told why it does nothing", () => {
  const { own, hand, after } = coached();
  own.holdRest = 0.5;
  expect(after(1)).toBeUndefined();
  hand.grabbing = true;
  expect(after(0.1)).toBe("tongueResting");
  own.holdRest = 0;
  expect(after(0.1)).toBeUndefined();
});

test("each lesson is coached only in what it teaches", () => {
  const { view, own, after, swing } = coached(FAR, 0, "tutorial");
  view.progress = LESSONS.indexOf("swing");
  expect(swing(MISS)).toBe("stepUp");
  view.progress = LESSONS.indexOf("guard");
  expect(after(0.1, eventOf("lesson"))).toBeUndefined();
  expect(swing(MISS)).toBe("guard");
  own.guard = 1;
  after(1);
  own.guard = 0;
  expect(after(1, eventOf("miss", BY_RIVAL))).toBe("guardLapsed");
});

test("a pupil who is stuck is told what is in the way, and only while it is", () => {
  const { view, own, other, hand, after } = coached(-IN_RANGE, 1, "tutorial");
  const settled = () => (after(0.1), after(0.5));
  view.progress = LESSONS.indexOf("tongue");
  expect(settled()).toBeUndefined();
  expect(after(3)).toBe("turnRight");
  own.pose[POSE_HEADING] = Math.PI;
  expect(settled()).toBeUndefined();
  hand.grabbing = true;
  expect(settled()).toBe("awaitGuard");
  hand.grabbing = false;
  other.guard = 1;
  expect(settled()).toBe("grabGuard");
  other.guard = 0;
  expect(after(0.1)).toBeUndefined();
});

test("a pupil who lets a full wind-up go is told to throw it", () => {
  const { view, own, after } = coached(IN_RANGE, 0, "tutorial");
  view.progress = LESSONS.indexOf("swing");
  const tips = [1, 0.6, 0.2].map((windUp) => ((own.windUp = windUp), after(0.2)));
  expect(tips).toEqual([undefined, undefined, "letGo"]);
});

test("a browser is led to the leaves that its partner holds, and on from a bare branch", () => {
  const { view, stage, own, other, after } = coached(FAR, 0, "browse");
  const settled = () => (after(0.1), after(4));
  const high = stage.arena.branches.findIndex(({ twig }) => twig);
  const { leaves } = stage.arena.branches[high]!;
  const standOff = (metres: number) => Object.assign(own.pose, { [POSE_X]: leaves.x, [POSE_Z]: leaves.z - metres });
  view.branches[high]!.leaves = 1;
  expect(settled()).toBe("forage");
  other.heldBranch = high;
  expect([5, 1, 2.7].map((metres) => (standOff(metres), settled()))).toEqual(["leavesAhead", "leavesAbove", "eat"]);
  for (const branch of view.branches) branch.leaves = 0;
  expect(settled()).toBe("lowLeaves");
  own.heldBranch = high;
  expect(settled()).toBe("bare");
});
