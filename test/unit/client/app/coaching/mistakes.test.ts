import { expect, test } from "vitest";
import { noteMistakes, reviewOf, type Mistakes } from "../../../../../client/app/coaching/mistakes.ts";
import { reviewWordsOf } from "../../../../../client/ui/words/review.ts";
import { NOBODY, type MatchEvent } from "../../../../../shared/protocol/event.ts";
import { blowOf, BY_RIVAL, WEAK } from "../../../../support/blows.ts";
import { BITE, eventOf, IN_RANGE, rivalAt } from "../../../../support/filming.ts";

/** Seat 0's review. Each item is the events of one frame. */
function review(
  frames: readonly (MatchEvent | MatchEvent[])[],
  { won = false, blows = 3, holds = 0, z = IN_RANGE } = {},
) {
  const { frame } = rivalAt(z);
  const mistakes: Mistakes = new Map();
  for (const events of frames) noteMistakes(mistakes, { ...frame, events: [events].flat() }, 0);
  return reviewOf(mistakes, { won, tally: { ...frame.view.giraffes[0]!.tally, blows, holds } });
}

const BLOCKED = eventOf("block");
const HIT = blowOf({}, { ...BY_RIVAL, amount: 0.2 });

test("the advice is about what cost the most, and says how often it happened", () => {
  const found = review([HIT, BLOCKED, blowOf(WEAK.tooClose), BLOCKED, blowOf()])!;
  expect(found).toEqual({ point: "blocked", count: 2 });
  expect(reviewWordsOf(found).finding).toBe("You swung into a guard twice.");
  expect(review([BLOCKED, ...Array<MatchEvent>(5).fill(HIT)])).toEqual({ point: "unguarded", count: 5 });
  expect(review([BLOCKED, HIT, eventOf("knockOut", BY_RIVAL)])?.point).toBe("knockedOut");
});

test.each(Object.entries(WEAK))("weak blows are blamed on their cause: %s", (cause, factors) => {
  expect(review([blowOf(factors), blowOf(factors)])).toEqual({ point: cause, count: 2 });
});

test("a brush is not counted as a swing into a guard, nor as a blow that wanted one", () => {
  const brushes = [blowOf(WEAK.notWoundUp, { kind: "block" }), blowOf(WEAK.notWoundUp, BY_RIVAL)];
  expect(review([...brushes, BLOCKED])).toEqual({ point: "blocked", count: 1 });
  expect(review([...brushes, HIT])).toEqual({ point: "unguarded", count: 1 });
});

test("a miss is put down to the distance, to a dodge, or else to the aim", () => {
  expect(review([eventOf("miss")], { z: BITE.far + 1 })?.point).toBe("outOfReach");
  expect(review([[eventOf("dodge", BY_RIVAL), eventOf("miss")]])?.point).toBe("dodged");
  expect(review([eventOf("miss")])?.point).toBe("missed");
});

test("what the player suffered is told apart by how it came about", () => {
  expect(review([blowOf({ defence: 1.4 }, BY_RIVAL)])?.point).toBe("caughtOpen");
  expect(review([eventOf("guardBroken", BY_RIVAL)])?.point).toBe("guardBroken");
  expect(review([eventOf("yield", { target: NOBODY })], { blows: 0 })?.point).toBe("keptAway");
});

test("the rival's mistakes are not the player's, so a clean winner is given something new to try", () => {
  const theirs = [eventOf("block", BY_RIVAL), eventOf("miss", BY_RIVAL), eventOf("exhausted", BY_RIVAL), blowOf()];
  expect(review(theirs, { won: true })?.point).toBe("neverGrabbed");
  expect(review(theirs, { won: true, holds: 1 })).toEqual({ point: "clean", count: 3 });
});

test("one who never swung is told how to, and a loss that the page never saw gets no invented advice", () => {
  expect(review([HIT, HIT, HIT], { blows: 0 })?.point).toBe("neverSwung");
  expect(review([])).toBeUndefined();
});
