import { expect, test } from "vitest";
import { FULL } from "../../../../../shared/protocol/intent.ts";
import { ticksIn } from "../../../../../shared/protocol/tick.ts";
import { LESSONS } from "../../../../../shared/protocol/view.ts";
import { swingRhythm } from "../../../../support/moves.ts";
import { openMatch, playOut } from "../../../../support/simulation.ts";

test("a pupil who does as each lesson says passes the tutorial in under a minute", () => {
  const match = openMatch({ mode: "tutorial", seats: ["human", "bot:easy"] });
  const { view } = match;
  const beat = (seconds: number) => Math.floor(view.tick / ticksIn(seconds)) % 2 === 0;
  const pupil = {
    move: () => ({ drive: FULL }),
    swing: () => swingRhythm(match),
    guard: () => ({ aimX: 45 * Math.sign(view.giraffes[1]!.pose[6]!) }),
    dodge: () =>
      view.giraffes[1]!.windUp > 0.9 || view.giraffes[1]!.pose[6]! ** 2 > 0.02 ? { aimY: FULL, drive: -FULL } : {},
    tongue: () => (beat(0.7) ? { tongueReach: FULL, grip: 1, aimX: 24 * Math.sign(view.giraffes[1]!.pose[6]!) } : {}),
    caress: () => ({ aimY: -25 }),
  };
  const events = playOut(match, 60, () => [pupil[LESSONS[view.progress]!]()]);
  expect(events.filter(({ kind }) => kind === "lesson")).toHaveLength(LESSONS.length);
  expect(view.ending).toBe("graduation");
});
