import { describe, expect, test } from "vitest";
import { BOT_IDS } from "../../../../../shared/bots/registry.ts";
import { NOBODY } from "../../../../../shared/protocol/event.ts";
import { FULL } from "../../../../../shared/protocol/intent.ts";
import { buildStage } from "../../../../../shared/sim/stage.ts";
import { forager } from "../../../../support/clumsy.ts";
import { GRIP, LICK } from "../../../../support/moves.ts";
import { faceToFace, kinds, scenario } from "../../../../support/scenario.ts";
import { hold, openMatch, setupOf, playOut, stagedMatch, winners } from "../../../../support/simulation.ts";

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

  test.for([101, 102, 103].flatMap((seed) => [[seed, "eats"] as const, [seed, "pulls"] as const]))(
    "a bot brings in the harvest with a clumsy person (seed %i) who only %s",
    ([seed, role]) => {
      const seat = seed % 2;
      const seats = [0, 1].map((at) => (at === seat ? "human" : (`bot:${BOT_IDS[seed % BOT_IDS.length]!}` as const)));
      const match = openMatch({ mode: "browse", seats, seed });
      const person = forager(match, seat, role);
      playOut(match, 120, () => Array(2).fill(person()));
      expect(match.view.ending).toBe("harvest");
    },
  );

  test("necks that lie together keep their hold, and a neck that reaches up does not tire", () => {
    const { twig } = buildStage(setupOf({ mode: "browse" })).arena.branches.find((branch) => branch.twig)!;
    const match = stagedMatch(
      [
        [twig!.x, twig!.z - 2.75, 0],
        [twig!.x - 1.1, twig!.z - 2.75, 0],
      ],
      { mode: "browse" },
    );
    hold(match, 0.5, [GRIP]);
    expect(kinds(hold(match, 4, [GRIP, { aimX: 50 }]))).toEqual([]);
    expect(match.contacts).not.toEqual([]);
    expect(match.view.giraffes[0]!.heldBranch).not.toBe(NOBODY);
    hold(match, 5, [GRIP, { aimY: FULL }]);
    expect(match.view.giraffes[1]).toMatchObject({ dizziness: 0, stamina: 1 });
  });

  test("rearing right under high leaves does not reach them", () => {
    const { leaves } = buildStage(setupOf({ mode: "browse" })).arena.branches.find(({ twig }) => twig)!;
    const match = stagedMatch([[leaves.x, leaves.z - 0.6, 0]], { mode: "browse" });
    expect(kinds(hold(match, 2, [{ ...LICK, aimY: FULL }]))).toEqual([]);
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
