import { describe, expect, test } from "vitest";
import { FULL } from "../../../../shared/protocol/intent.ts";
import { retuneMatch } from "../../../../shared/sim/edit.ts";
import { TUNABLES } from "../../../../shared/sim/tunables.ts";
import { resolveTuning, TUNABLE_NAMES } from "../../../../shared/sim/tuning.ts";
import { faceToFace } from "../../../support/scenario.ts";
import { stagedMatch, playOut } from "../../../support/simulation.ts";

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
