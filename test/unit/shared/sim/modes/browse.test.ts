import { describe, expect, test } from "vitest";
import { FULL } from "../../../../../shared/protocol/intent.ts";
import { buildStage } from "../../../../../shared/sim/stage.ts";
import { faceToFace, kinds, scenario } from "../../../../support/scenario.ts";
import { openMatch, setupOf, playOut, winners } from "../../../../support/simulation.ts";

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
