import { expect, test } from "vitest";
import { LESSONS } from "../../../../../shared/protocol/view.ts";
import { biteRange } from "../../../../../shared/sim/bite-range.ts";
import { resolveTuning } from "../../../../../shared/sim/tuning.ts";
import { clumsyPupil, VICES, type Vice } from "../../../../support/clumsy.ts";
import { asTaught } from "../../../../support/moves.ts";
import { faceToFace } from "../../../../support/scenario.ts";
import { openMatch, playOut, stagedMatch } from "../../../../support/simulation.ts";

test("a pupil who does as each lesson says passes the tutorial in under a minute", () => {
  const match = openMatch({ mode: "tutorial", seats: ["human", "bot:easy"] });
  const { view } = match;
  const events = playOut(match, 60, () => [asTaught(match)]);
  expect(events.filter(({ kind }) => kind === "lesson")).toHaveLength(LESSONS.length);
  expect(view.ending).toBe("graduation");
});

test.for(Object.keys(VICES) as Vice[])("the tips alone bring a pupil who %s through every lesson", (vice) => {
  const match = openMatch({ mode: "tutorial", seats: ["human", "bot:easy"], seed: vice.length });
  const pupil = clumsyPupil(match, () => vice);
  playOut(match, 120, () => [pupil()]);
  expect(LESSONS[match.view.progress]).toBeUndefined();
});

test("a pupil who stops where the band turns green has walked far enough", () => {
  const match = stagedMatch(faceToFace(biteRange(resolveTuning({})).far - 0.01), { mode: "tutorial" });
  playOut(match, 0.1);
  expect(LESSONS[match.view.progress]).toBe("swing");
});

test("a pupil who stands far off is not praised for a dodge", () => {
  const match = stagedMatch(
    [
      [0, -3.5, 0],
      [0, 5.5, Math.PI],
    ],
    { mode: "tutorial", seats: ["human", "bot:easy"] },
  );
  match.view.progress = LESSONS.indexOf("dodge");
  const events = playOut(match, 12);
  expect(events).toContainEqual(expect.objectContaining({ kind: "blow", actor: 1 }));
  expect(LESSONS[match.view.progress]).toBe("dodge");
});
