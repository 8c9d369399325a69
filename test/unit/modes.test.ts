import { describe, expect, test } from "vitest";
import { createBot } from "../../shared/bots/bot.ts";
import { NOBODY, type MatchEvent } from "../../shared/protocol/event.ts";
import { FULL } from "../../shared/protocol/intent.ts";
import { botLevelOf, type MatchSetup } from "../../shared/protocol/setup.ts";
import { ticksIn } from "../../shared/protocol/tick.ts";
import { LESSONS } from "../../shared/protocol/view.ts";
import { retuneMatch } from "../../shared/sim/edit.ts";
import { createMatch, type Match } from "../../shared/sim/match.ts";
import { liveWorlds } from "../../shared/sim/physics.ts";
import { buildStage } from "../../shared/sim/stage.ts";
import { resolveTuning, TUNABLE_NAMES } from "../../shared/sim/tuning.ts";
import { TUNABLES } from "../../shared/sim/tunables.ts";
import { faceToFace, kinds, only, scenario } from "../support/scenario.ts";
import { hold, openMatch, setupOf, stagedMatch, step, type Wishes } from "../support/simulation.ts";

/** Bots take their seats; `people` gives the others' wishes. Stops when the match or the time ends. */
function playOut(match: Match, seconds: number, people: () => Wishes = () => []): MatchEvent[] {
  const bots = match.setup.seats.map((kind, seat) => {
    const level = botLevelOf(kind);
    return level && createBot(level, seat, match.setup);
  });
  const events = [];
  while (match.view.phase !== "finished" && match.view.tick < ticksIn(seconds)) {
    const wishes = people();
    step(
      match,
      bots.map((bot, seat) => bot?.intent(match.view) ?? wishes[seat] ?? {}),
    );
    events.push(...match.events);
  }
  return events;
}

/** Holds the neck to the right for two seconds, throws it to the left, and starts again. */
const swingRhythm = ({ view }: Match) => ({ aimX: view.tick % ticksIn(2.8) < ticksIn(2) ? FULL : -FULL, aimY: -40 });
const winners = ({ view }: Match) => view.giraffes.flatMap(({ won }, seat) => (won ? [seat] : []));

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
    const { match, play } = scenario(faceToFace(12), { tuning: { roundSeconds: 3, awaySeconds: 0 } });
    const events = play(3.1, [{}, { drive: FULL }]);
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
  const brawl = (seats: MatchSetup["seats"]) => openMatch({ mode: "brawl", seats, tuning: { roundsToWin: 1 } });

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

describe("browse", () => {
  test("a high branch is out of reach until the partner pulls it down", () => {
    const { branches } = buildStage(setupOf({ mode: "browse" })).arena;
    const index = branches.findIndex(({ twig }) => twig);
    const { twig, leaves } = branches[index]!;
    const { match, play } = scenario(
      [
        [twig!.x, twig!.z - 2.75, 0],
        [leaves.x, leaves.z - 2.75, 0],
      ],
      { mode: "browse" },
    );
    const grip = { tongueReach: FULL, grip: 1 };
    const stretch = { tongueReach: FULL, aimY: 25, tongueY: FULL };
    expect(kinds(play(2, [grip, stretch]))).toEqual(["hold"]);
    const pluck = play(2, [{ ...grip, aimY: -FULL }, { tongueReach: FULL }]).find(({ kind }) => kind === "pluck");
    expect(pluck).toMatchObject({ actor: 1, amount: match.tuning.highLeafWorth });
    expect(match.view.progress).toBeGreaterThanOrEqual(match.tuning.highLeafWorth);
    play(1, []);
    expect(match.view.branches[index]!.drop).toBe(0);
  });

  test.for([1, 2, 3, 4])("two bots bring in the harvest (seed %i)", (seed) => {
    const match = openMatch({ mode: "browse", seats: [seed % 2 ? "bot:easy" : "bot:hard", "bot:normal"], seed });
    playOut(match, 120);
    expect(match.view.ending).toBe("harvest");
    expect(winners(match)).toEqual([0, 1]);
  });

  test("a tongue that grabs never catches the partner", () => {
    const { play } = scenario(faceToFace(4.8), { mode: "browse" });
    expect(play(1, [{ tongueReach: FULL, grip: 1 }])).toEqual([]);
  });

  test("one giraffe cannot do it alone", () => {
    const match = openMatch({ mode: "browse", seats: ["human", "bot:hard"] });
    playOut(match, 120);
    expect(match.view.ending).toBe("famine");
    expect(match.view.progress).toBeGreaterThan(0);
  });
});

test("a pupil who does as each lesson says passes the tutorial in under a minute", () => {
  const match = openMatch({ mode: "tutorial", seats: ["human", "bot:easy"] });
  const { view } = match;
  const beat = (seconds: number) => Math.floor(view.tick / ticksIn(seconds)) % 2 === 0;
  const pupil = {
    move: () => ({ drive: FULL }),
    swing: () => swingRhythm(match),
    dodge: () =>
      view.giraffes[1]!.windUp > 0.9 || view.giraffes[1]!.pose[6]! ** 2 > 0.02 ? { aimY: FULL, drive: -FULL } : {},
    tongue: () => (beat(0.7) ? { tongueReach: FULL, grip: 1 } : {}),
    caress: () => ({ aimY: -25 }),
  };
  const events = playOut(match, 60, () => [pupil[LESSONS[view.progress]!]()]);
  expect(events.filter(({ kind }) => kind === "lesson")).toHaveLength(LESSONS.length);
  expect(view.ending).toBe("graduation");
});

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
    ["nose to a trunk", [0.1, 6.6, 0]],
    ["behind a trunk's shoulder", [0.9, 6.7, -1.2]],
    ["facing out at the edge", [-6.8, 0, -Math.PI / 2]],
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

describe("tuning", () => {
  test("every default lies within its own range", () => {
    const defaults = Object.fromEntries(TUNABLE_NAMES.map((name) => [name, TUNABLES[name].value]));
    expect(resolveTuning(defaults)).toEqual(resolveTuning({}));
  });

  test.for(["min", "max"] as const)("with any one tunable at its %s, a fight stays finite", (end) => {
    for (const name of TUNABLE_NAMES) {
      const match = stagedMatch(faceToFace(4.4), { seats: ["bot:hard", "human"] });
      retuneMatch(match, { [name]: TUNABLES[name][end] });
      playOut(match, 1.5, () => [{}, { aimX: 40, tongueReach: FULL, grip: 1 }]);
      expect(JSON.stringify(match.state), name).not.toContain("null");
    }
  });
});
