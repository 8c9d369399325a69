import { describe, expect, test } from "vitest";
import { NOBODY } from "../../../../../shared/protocol/event.ts";
import { FULL } from "../../../../../shared/protocol/intent.ts";
import type { MatchSetup } from "../../../../../shared/protocol/setup.ts";
import { createMatch } from "../../../../../shared/sim/match.ts";
import { liveWorlds } from "../../../../../shared/sim/physics.ts";
import { faceToFace, kinds, only, scenario } from "../../../../support/scenario.ts";
import { hold, openMatch, setupOf, playOut, winners } from "../../../../support/simulation.ts";

describe("duel", () => {
  test("it goes to the first to take two rounds, and each round starts fresh", () => {
    const match = openMatch({ seats: ["human", "bot:hard"] });
    const events = playOut(match, 200);
    expect(kinds(events).filter((kind) => kind === "fight" || kind === "roundWon")).toEqual([
      "fight",
      "roundWon",
      "fight",
      "roundWon",
    ]);
    expect(match.view).toMatchObject({ ending: "victory", round: 2 });
    expect(winners(match)).toEqual([1]);
    expect(match.view.giraffes[0]!.tally.dodges, "standing still is no dodge").toBe(0);
    expect(events.map(({ id }) => id)).toEqual(events.map((_, index) => index + 1));
  });

  test("at the bell the most poise takes the round", () => {
    const { match, play } = scenario(faceToFace(6), { tuning: { roundSeconds: 3, awaySeconds: 0 } });
    const events = play(3.1, [{ drive: -FULL }]);
    expect(kinds(events)).toEqual(["timeUp", "roundWon"]);
    expect(only(events, "roundWon").actor).toBe(1);
    const fresh: number[] = [];
    play(match.tuning.roundOverSeconds, [], () => {
      if (match.view.phase === "countdown") fresh.push(match.view.round, ...match.view.giraffes.map((it) => it.poise));
    });
    expect(fresh).toEqual([2, 1, 1]);
  });

  test("two giraffes who never move draw, and the match still ends", () => {
    const match = openMatch({ tuning: { roundSeconds: 2, countdownSeconds: 0, roundOverSeconds: 0 } });
    const rounds = playOut(match, 60).filter(({ kind }) => kind === "roundWon");
    expect(rounds.map(({ actor }) => actor)).toEqual(Array(5).fill(NOBODY));
    expect(match.view.ending).toBe("draw");
    expect(winners(match)).toEqual([]);
  });

  test("a forfeit ends it at once, even in the countdown, and the result then stands", () => {
    const match = openMatch();
    expect(kinds(hold(match, 0.1, [{ forfeit: 1 }]))).toEqual(["forfeit"]);
    hold(match, 5, [{ forfeit: 1 }, { forfeit: 1 }]);
    expect(match.view).toMatchObject({ phase: "finished", ending: "forfeit" });
    expect(winners(match)).toEqual([1]);
  });
});

describe("brawl", () => {
  const brawl = (seats: MatchSetup["seats"]) =>
    openMatch({ mode: "brawl", seats, seed: 2, tuning: { roundsToWin: 1 } });

  test("four bots fight until one stands", () => {
    const match = brawl(["bot:hard", "bot:normal", "bot:normal", "bot:hard"]);
    const blows = playOut(match, 100).filter(({ kind }) => kind === "blow");
    expect(new Set(blows.map(({ actor }) => actor)).size).toBe(4);
    expect(match.view.ending).toBe("victory");
    expect(winners(match)).toHaveLength(1);
    expect(match.view.giraffes[winners(match)[0]!]!.condition).toBe("standing");
  });

  test("it goes on without a giraffe who forfeits", () => {
    const match = brawl(["human", "human", "human"]);
    hold(match, 4, [{}, { forfeit: 1 }]);
    expect(match.view.phase).toBe("fighting");
    hold(match, 0.1, [{ forfeit: 1 }]);
    expect(winners(match)).toEqual([2]);
  });

  test("a wrong number of giraffes is refused, and no world is left behind", () => {
    const before = liveWorlds();
    expect(() => createMatch(setupOf({ mode: "brawl" }))).toThrow("brawl takes 3 to 4 giraffes, not 2");
    expect(liveWorlds()).toBe(before);
  });
});
