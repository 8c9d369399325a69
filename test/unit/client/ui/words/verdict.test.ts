import { expect, test } from "vitest";
import { verdictOf } from "../../../../../client/ui/words/verdict.ts";
import { NOBODY, type MatchEvent } from "../../../../../shared/protocol/event.ts";
import { presentSeat } from "../../../../../shared/protocol/frame.ts";
import { createView } from "../../../../../shared/protocol/view.ts";
import { eventOf } from "../../../../support/filming.ts";

function duel() {
  const view = createView(2, 0);
  const seats = ["Ann", "Ben"].map(presentSeat);
  const events: MatchEvent[] = [];
  const verdict = (...localSeats: number[]) =>
    Object.values(verdictOf({ view, seats }, events, localSeats))
      .join(" / ")
      .replace(/[\u2068\u2069]/g, "");
  return { view, ann: view.giraffes[0]!, ben: view.giraffes[1]!, events, verdict };
}

test("a lost round says why, to each side in its own words", () => {
  const { view, ben, events, verdict } = duel();
  view.phase = "roundOver";
  ben.condition = "yielded";
  expect(verdict()).toBe("Ann wins the round / Ben ran out of poise.");
  events.push(eventOf("yield", { actor: 1, target: NOBODY }));
  expect(verdict(1)).toBe("Ann wins the round / You kept away and ran out of poise.");
  ben.condition = "knockedOut";
  expect(verdict(0)).toBe("You win the round / Ben took one perfect blow to the head.");
});

test("a round won at the bell by less than the bars show is not called a draw", () => {
  const { view, ben, events, verdict } = duel();
  view.phase = "roundOver";
  ben.poise = 0.998;
  events.push(eventOf("roundWon"));
  expect(verdict()).toMatch(/^Ann wins the round \/ Time ran out/);
});

test("affection is a win for both", () => {
  const { view, ann, ben, verdict } = duel();
  Object.assign(view, { phase: "finished", ending: "affection" });
  ann.won = ben.won = true;
  expect(verdict(0)).toBe("Affection! / The bond is full. You and Ben win together.");
});

test("a drawn round is said to be level, also after a seek and whoever has won more rounds", () => {
  const { view, ann, ben, verdict } = duel();
  view.phase = "roundOver";
  ann.roundsWon = 1;
  expect(verdict()).toBe("A drawn round / Time ran out with poise level.");
  ann.poise = 0.998;
  expect(verdict()).toMatch(/^Ben wins the round/);
  ann.condition = ben.condition = "yielded";
  expect(verdict()).toBe("A drawn round / Ann ran out of poise. Ben ran out of poise.");
});

test.for([
  ["draw", false, "A draw / That was the last round, and nobody leads in rounds won."],
  ["victory", true, "Ann wins! / That was the last round, so the most rounds won takes the match."],
  ["none", false, "Called off / The match stopped before anybody had won."],
] as const)("the ending %s after a level round gives its own reason", ([ending, won, words]) => {
  const { view, ann, verdict } = duel();
  Object.assign(view, { phase: "finished", ending });
  ann.won = won;
  expect(verdict()).toBe(words);
});

test("a win by forfeit is not explained by the winner's lost round", () => {
  const { view, ann, ben, verdict } = duel();
  Object.assign(view, { phase: "finished", ending: "forfeit" });
  Object.assign(ann, { won: true, condition: "yielded" });
  ben.condition = "forfeited";
  expect(verdict(0)).toMatch(/^You win! \/ Ben [^.]*forfeit[^.]*\.$/);
});
