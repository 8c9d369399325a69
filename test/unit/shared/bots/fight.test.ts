import { describe, expect, test } from "vitest";
import { createBot } from "../../../../shared/bots/bot.ts";
import { FULL } from "../../../../shared/protocol/intent.ts";
import { ticksIn } from "../../../../shared/protocol/tick.ts";
import type { Match } from "../../../../shared/sim/match.ts";
import { GUARD, swingRhythm } from "../../../support/moves.ts";
import { kinds } from "../../../support/scenario.ts";
import { openMatch, stagedMatch, step, playOut } from "../../../support/simulation.ts";

describe("bots", () => {
  test("an easy bot loses to a first-time player who only faces it and keeps swinging", () => {
    const won = [1, 2, 3, 4, 5, 6].filter((seed) => {
      const match = openMatch({ seats: ["human", "bot:easy"], seed, tuning: { roundsToWin: 1 } });
      const [me, it] = match.view.giraffes.map(({ pose }) => pose);
      playOut(match, 100, () => {
        const off = Math.sin(Math.atan2(it![0]! - me![0]!, it![1]! - me![1]!) - me![2]!);
        return [{ turn: Math.abs(off) > 0.3 ? Math.sign(off) * FULL : 0, ...swingRhythm(match) }];
      });
      return match.view.giraffes[0]!.won;
    });
    expect(won.length).toBeGreaterThanOrEqual(4);
  });

  test("an easy bot walks round to the front of a player who never turns", () => {
    const match = stagedMatch(
      [
        [0, -2, 0],
        [2.6, -2.5, -Math.PI / 2],
      ],
      { seats: ["human", "bot:easy"] },
    );
    playOut(match, 8);
    const [x, z] = match.view.giraffes[1]!.pose;
    expect(Math.abs(Math.atan2(x!, z! + 2))).toBeLessThan(0.6);
  });

  test.for([
    ["nose to a trunk", [4.3, 3.7, 0.87]],
    ["behind a trunk's shoulder", [4.8, 3.2, -0.3]],
    ["facing out at the edge", [-5.8, 0, -Math.PI / 2]],
  ] as const)("a bot that starts %s finds its way to the fight", ([, place]) => {
    const match = stagedMatch([place, [0, -2, 0]], { seats: ["bot:normal", "human"], tuning: { awayDamage: 0 } });
    expect(kinds(playOut(match, 25))).toContain("blow");
  });

  test("some bots answer a caress, all the way to affection", () => {
    const endings = [1, 2, 3, 4].map((seed) => {
      const match = openMatch({ seats: ["human", "bot:easy"], seed });
      const [me, it] = match.view.giraffes.map(({ pose }) => pose);
      playOut(match, 40, () => [{ aimY: -25, drive: Math.hypot(it![0]! - me![0]!, it![1]! - me![1]!) > 4.6 ? 60 : 0 }]);
      return match.view.ending;
    });
    expect(endings).toContain("affection");
  });
});

describe("hard", () => {
  /** Plays `hard` in seat 1 for a time, round after round. */
  function against(rival: (match: Match) => object, seconds: number, seed = 1) {
    const tuning = { roundsToWin: 9, countdownSeconds: 0, roundOverSeconds: 0 };
    const match = openMatch({ seats: ["human", "bot:hard"], seed, tuning });
    const [me, it] = match.view.giraffes.map(({ pose }) => pose);
    const turn = () => 3 * FULL * Math.sin(Math.atan2(it![0]! - me![0]!, it![1]! - me![1]!) - me![2]!);
    const events = playOut(match, seconds, () => [{ turn: turn(), ...rival(match) }]);
    // A brush of the necks may count as a block too, but it is no swing.
    const count = (kind: string, actor: number) =>
      events.filter((it) => it.kind === kind && it.actor === actor && (it.factors?.windUp ?? 1) > 0.2).length;
    return { match, count };
  }

  test("grabs a standing guard or swings round it, and never throws into it", () => {
    const { count } = against(() => GUARD, 25);
    expect(count("guardBroken", 1)).toBeGreaterThan(0);
    expect(count("blow", 1)).toBeGreaterThan(2);
    expect(count("block", 1)).toBe(0);
  });

  test("stops more of a repeated swing than it lets through", () => {
    const { count } = against(swingRhythm, 60);
    expect(count("block", 0) + count("miss", 0) + count("spoil", 1)).toBeGreaterThan(3 * count("blow", 0));
  });

  test("moves its aim no faster than its hand allows, and uses the whole intent", () => {
    const match = openMatch({ seats: ["bot:hard", "bot:hard"] });
    const bots = [0, 1].map((seat) => createBot("hard", seat, match.setup));
    const used = new Set<string>();
    let last = bots[0]!.intent(match.view);
    while (match.view.tick < ticksIn(30)) {
      const intents = bots.map((bot) => bot.intent(match.view));
      expect(Math.hypot(intents[0]!.aimX - last.aimX, intents[0]!.aimY - last.aimY)).toBeLessThan((16 * FULL) / 60 + 2);
      last = intents[0]!;
      for (const [field, value] of Object.entries(last)) if (value !== 0) used.add(field);
      step(match, intents);
    }
    expect(Object.keys(last).filter((field) => !used.has(field))).toEqual(["forfeit"]);
  });
});
