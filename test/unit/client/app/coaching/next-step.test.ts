import { expect, test } from "vitest";
import type { Review } from "../../../../../client/app/coaching/mistakes.ts";
import { nextStepOf } from "../../../../../client/app/coaching/next-step.ts";
import type { Mode, SeatKind } from "../../../../../shared/protocol/setup.ts";
import { createView } from "../../../../../shared/protocol/view.ts";

/** For seat 1, which won if it took two rounds. */
function after(rival: SeatKind, roundsWon: number, point?: Review["point"], mode: Mode = "duel") {
  const view = createView(2, 0);
  Object.assign(view.giraffes[1]!, { roundsWon, won: roundsWon === 2 });
  const setup = { mode, seats: [rival, "human"], seed: 0, tuning: {} } as const;
  return nextStepOf({ setup, view }, 1, point && { point, count: 1 });
}

test("a win leads to the next bot, and after the hard one to a person", () => {
  expect(after("bot:easy", 2)).toEqual({ kind: "bot", bot: "normal" });
  expect(after("bot:normal", 2)).toEqual({ kind: "bot", bot: "hard" });
  expect(after("bot:hard", 2)).toEqual({ kind: "person" });
  expect(after("human", 2)).toBeUndefined();
  expect(after("bot:unknown", 2)).toBeUndefined();
});

test("a rout leads to an easier bot, and any other loss to the drill that mends its mistake", () => {
  expect(after("bot:hard", 0)).toEqual({ kind: "bot", bot: "normal" });
  expect(after("bot:hard", 1, "blocked")).toEqual({ kind: "practice", drill: "guard" });
  expect(after("bot:easy", 0, "unguarded")).toEqual({ kind: "practice", drill: "swing" });
  expect(after("human", 0, "tooClose")).toEqual({ kind: "practice", drill: "stand" });
});

test("the tutorial leads to the easy bot, and browsing nowhere", () => {
  expect(after("bot:easy", 2, undefined, "tutorial")).toEqual({ kind: "bot", bot: "easy" });
  expect(after("bot:easy", 2, undefined, "browse")).toBeUndefined();
});
