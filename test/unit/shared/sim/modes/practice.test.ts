import { expect, test } from "vitest";
import { createBot } from "../../../../../shared/bots/bot.ts";
import type { MatchEvent } from "../../../../../shared/protocol/event.ts";
import type { Drill } from "../../../../../shared/protocol/setup.ts";
import { ticksIn } from "../../../../../shared/protocol/tick.ts";
import type { Match } from "../../../../../shared/sim/match.ts";
import { swingRhythm } from "../../../../support/moves.ts";
import { faceToFace, kinds } from "../../../../support/scenario.ts";
import { stagedMatch, step } from "../../../../support/simulation.ts";

function practise(drill: Drill, seconds: number, player: (match: Match) => object) {
  const match = stagedMatch(faceToFace(4.2), { mode: "practice", seats: ["human", "bot:easy"] });
  const partner = createBot("easy", 1, match.setup, () => drill);
  const events: MatchEvent[] = [];
  while (match.view.tick < ticksIn(seconds)) {
    step(match, [player(match), partner.intent(match.view)]);
    events.push(...match.events);
  }
  return {
    match,
    blowsBy: [0, 1].map((seat) => events.filter(({ kind, actor }) => kind === "blow" && actor === seat).length),
    events,
  };
}

test("a partner told to stand takes any number of blows, with no clock and no end", () => {
  const { match, blowsBy } = practise("stand", 40, swingRhythm);
  expect(match.view.giraffes[0]!.tally.damage).toBeGreaterThan(100);
  expect(blowsBy[1]).toBe(0);
  expect(match.view).toMatchObject({ phase: "fighting", phaseEndTick: 0, round: 1 });
});

test("a partner told to guard blocks", () => {
  expect(kinds(practise("guard", 3, swingRhythm).events)).toEqual(["block"]);
});

test("a partner told to swing hits a player who stands", () => {
  expect(practise("swing", 10, () => ({})).blowsBy[1]).toBeGreaterThanOrEqual(2);
});
