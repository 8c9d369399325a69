import { expect, test } from "vitest";
import { facesKnockOut, swingRangeOf, rivalOf } from "../../../client/situation.ts";
import type { Mode } from "../../../shared/protocol/setup.ts";
import type { GiraffeView } from "../../../shared/protocol/view.ts";
import { BITE, subjectsOf, IN_RANGE, rivalAt } from "../../support/filming.ts";

test("a rival is in range only between the distances at which a swing bites, and only ahead", () => {
  const placing = (z: number, x = 0) => swingRangeOf(rivalAt(z, x).frame, 0, 1);
  const distances = [BITE.near - 0.01, BITE.near + 0.01, BITE.far - 0.01, BITE.far + 0.01];
  expect(distances.map((z) => placing(z))).toEqual(["tooClose", "inRange", "inRange", "tooFar"]);
  expect([placing(0, -IN_RANGE), placing(0, IN_RANGE)]).toEqual(["toLeft", "toRight"]);
});

test("the range follows the match's tuning, even one with a name that this version lacks", () => {
  const { setup, view } = rivalAt(BITE.far + 0.2).frame;
  expect(swingRangeOf({ view, setup: { ...setup, tuning: { vertebraLength: 0.36, wings: 2 } } }, 0, 1)).toBe("inRange");
});

test("in a brawl the rival is the nearest that still stands", () => {
  const { view } = subjectsOf([
    [0, 0, 0],
    [0, 5, 0],
    [0, 3, 0],
  ]).frame;
  expect(rivalOf(view, 0)).toBe(2);
  view.giraffes[2]!.condition = "yielded";
  expect(rivalOf(view, 0)).toBe(1);
});

test("a knock-out threatens a helpless giraffe near a wind-up or a swing, where rounds are at stake", () => {
  function threat(own: Partial<GiraffeView>, rival: Partial<GiraffeView>, z = IN_RANGE, mode: Mode = "duel") {
    const { frame } = rivalAt(z, 0, mode);
    Object.assign(frame.view.giraffes[0]!, own);
    Object.assign(frame.view.giraffes[1]!, rival);
    return facesKnockOut(frame, 0);
  }
  expect(threat({ exhausted: true }, { windUp: 0.5 })).toBe(true);
  expect(threat({ blindness: 0.01 }, { swinging: true })).toBe(true);
  expect(threat({ dizziness: 1 }, { windUp: 1 })).toBe(false);
  expect(threat({ exhausted: true, windUp: 1 }, {})).toBe(false);
  expect(threat({ exhausted: true }, { windUp: 1 }, BITE.far + 3)).toBe(false);
  expect(threat({ exhausted: true }, { windUp: 1 }, IN_RANGE, "practice")).toBe(false);
});
