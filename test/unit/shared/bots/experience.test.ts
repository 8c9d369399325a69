import { expect, test } from "vitest";
import { bestAnswer, createExperience, learn, secondsToThrow, timeWindUp } from "../../../../shared/bots/experience.ts";
import { createView } from "../../../../shared/protocol/view.ts";

test("a bot gives up an answer that keeps being punished, and only where it was", () => {
  const experience = createExperience();
  const choose = (action: "winding" | "guarding") =>
    bestAnswer(
      experience,
      action,
      () => true,
      () => 0,
    );
  const [first, toGuard] = [choose("winding"), choose("guarding")];
  for (let time = 0; time < 2; time++) learn(experience, "winding", first!, -0.14, 0.25);
  expect(choose("winding")).not.toBe(first);
  expect(choose("guarding")).toBe(toGuard);
});

test("a bot expects the next swing as early as the quickest of the last few", () => {
  const experience = createExperience();
  const [rival] = createView(1, 0).giraffes;
  const windUp = (seconds: number) => timeWindUp(experience, { ...rival!, windUp: 0.5 }, seconds);
  const swingAfter = (seconds: number) => (
    windUp(seconds),
    timeWindUp(experience, { ...rival!, swinging: true }, 0.05)
  );
  [0.3, 2, 1.5, 1.8].forEach(swingAfter);
  windUp(1);
  expect(secondsToThrow(experience)).toBe(0.5);
  swingAfter(0);
  expect(secondsToThrow(experience)).toBe(1);
});
