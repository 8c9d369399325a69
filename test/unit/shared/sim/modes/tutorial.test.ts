import { expect, test } from "vitest";
import { LESSONS } from "../../../../../shared/protocol/view.ts";
import { asTaught } from "../../../../support/moves.ts";
import { openMatch, playOut } from "../../../../support/simulation.ts";

test("a pupil who does as each lesson says passes the tutorial in under a minute", () => {
  const match = openMatch({ mode: "tutorial", seats: ["human", "bot:easy"] });
  const { view } = match;
  const events = playOut(match, 60, () => [asTaught(match)]);
  expect(events.filter(({ kind }) => kind === "lesson")).toHaveLength(LESSONS.length);
  expect(view.ending).toBe("graduation");
});
