import { expect, test } from "vitest";
import { createCoach } from "../../client/app/coach.ts";
import type { MatchEvent } from "../../shared/protocol/event.ts";
import { bendIndex, POSE_X, POSE_Z } from "../../shared/protocol/pose.ts";
import type { MatchSetup, Mode } from "../../shared/protocol/setup.ts";
import { FIRST_VERTEBRA } from "../../shared/protocol/stage.ts";
import { ticksIn } from "../../shared/protocol/tick.ts";
import { createView, LESSONS } from "../../shared/protocol/view.ts";

const MISS = { kind: "miss", actor: 0, amount: 0.1 } as const;
const TAP = { kind: "blow", actor: 0, amount: 0.02 } as const;

/** The pupil stands at the origin and faces +z, so +x is to its right. */
function coached(x = 0, z = 4, mode: Mode = "duel") {
  const setup: MatchSetup = { mode, seats: ["human", "human"], seed: 0, tuning: { blowDamage: 0.2 } };
  const view = createView(2, 1);
  view.phase = "fighting";
  const [own, other] = [view.giraffes[0]!, view.giraffes[1]!];
  other.pose[POSE_X] = x;
  other.pose[POSE_Z] = z;
  const coach = createCoach(0);
  function after(seconds: number, ...events: Partial<MatchEvent>[]) {
    view.tick += ticksIn(seconds);
    return coach({ setup, view, events: events as MatchEvent[] });
  }
  /** Winds up on the left. */
  function swing(outcome: Partial<MatchEvent>) {
    own.windUp = 1;
    own.pose[bendIndex(FIRST_VERTEBRA) + 2] = 0.2;
    after(1);
    own.windUp = 0;
    return after(0.4, outcome);
  }
  return { view, own, other, after, swing };
}

test("a swing that fails is explained by where the rival stood", () => {
  expect(coached(-3, 0).swing(MISS)).toBe("turnLeft");
  expect(coached(3, -1).swing(MISS)).toBe("turnRight");
  expect(coached(0, 6).swing(MISS)).toBe("stepUp");
  expect(coached(0, 2.5).swing(TAP)).toBe("stepBack");
  expect(coached(-1.5, 3.6).swing(TAP)).toBe("otherSide");
  expect(coached(1.5, 3.6).swing(MISS)).toBeUndefined();
});

test("a wiggle is told to wind up, unless the neck is too tired for that to help", () => {
  const { own, after } = coached();
  expect(after(1, TAP)).toBe("windUp");
  own.stamina = 0;
  expect(after(1, TAP)).toBeUndefined();
});

test("an odd stance that works is left alone, and so is the rival's failure", () => {
  const { after, swing } = coached(3, 0);
  expect(after(10)).toBeUndefined();
  expect(after(1, { ...MISS, actor: 1 })).toBeUndefined();
  expect(swing(MISS)).toBe("turnRight");
  expect(swing({ ...TAP, amount: 0.2 })).toBeUndefined();
});

test("a tip goes by itself, and is not given for ever", () => {
  const { after, swing } = coached(0, 6);
  const tips = Array.from({ length: 6 }, () => {
    expect(after(10)).toBeUndefined();
    return swing(MISS);
  });
  expect(tips).toEqual(["stepUp", "stepUp", "stepUp", "stepUp", undefined, undefined]);
});

test("a mouse parked at the side is told to throw, until it does", () => {
  const { own, after } = coached();
  own.windUp = 1;
  expect(after(2)).toBeUndefined();
  expect(after(10)).toBe("throw");
  own.windUp = 0;
  expect(after(0.1)).toBeUndefined();
});

test("the tutorial coaches swings only in the lesson about them", () => {
  const { view, swing } = coached(0, 6, "tutorial");
  view.progress = LESSONS.indexOf("swing");
  expect(swing(MISS)).toBe("stepUp");
  view.progress = LESSONS.indexOf("caress");
  expect(swing(MISS)).toBeUndefined();
});

test("a browser is told to eat while the partner holds a branch with leaves on it", () => {
  const { view, other, after, swing } = coached(0, 6, "browse");
  view.branches[0]!.leaves = 1;
  expect(swing(MISS)).toBeUndefined();
  other.heldBranch = 0;
  expect(after(1)).toBe("eat");
  view.branches[0]!.leaves = 0;
  expect(after(1)).toBeUndefined();
});
