import { expect, test } from "vitest";
import { DETAIL, QualityGovernor, type QualityStep } from "../../../../client/scene/quality.ts";

const DESKTOP = { software: false, handheld: false };

/** Plays for some minutes on a device whose pictures take `costMs`, shown on a 60 Hz display. */
function settle(governor: QualityGovernor, costMs: (step: QualityStep) => number): QualityStep {
  for (let playedMs = 0; playedMs < 180_000;) {
    const intervalMs = Math.max(1000 / 60, costMs(governor.step));
    governor.observe(intervalMs);
    playedMs += intervalMs;
  }
  return governor.step;
}

const fillBound = (msPerMegapixel: number) => (step: QualityStep) =>
  (msPerMegapixel * DETAIL[step.level].pixels * step.scale ** 2) / 1e6;

test("the first guess suits the device", () => {
  expect(new QualityGovernor("auto", DESKTOP).step.level).toBe("high");
  expect(new QualityGovernor("auto", { ...DESKTOP, handheld: true }).step.level).toBe("medium");
  expect(new QualityGovernor("auto", { ...DESKTOP, software: true }).step.level).toBe("low");
});

test("a slow device steps down only as far as it has to", () => {
  expect(settle(new QualityGovernor("auto", DESKTOP), fillBound(1))).toEqual({ level: "high", scale: 1 });
  expect(settle(new QualityGovernor("auto", DESKTOP), fillBound(10))).toEqual({ level: "medium", scale: 1 });
  expect(settle(new QualityGovernor("auto", DESKTOP), fillBound(100)).level).toBe("low");
});

test("a display held to 30 Hz gets its detail back", () => {
  expect(settle(new QualityGovernor("auto", DESKTOP), () => 1000 / 30)).toEqual({ level: "high", scale: 1 });
});

test("hitches and hidden tabs cost no detail", () => {
  let picture = 0;
  const hitching = () => (++picture % 600 === 0 ? 20_000 : picture % 50 === 0 ? 300 : 10);
  expect(settle(new QualityGovernor("auto", DESKTOP), hitching)).toEqual({ level: "high", scale: 1 });
});

test("a level that the player chose stays", () => {
  expect(settle(new QualityGovernor("high", DESKTOP), fillBound(100))).toEqual({ level: "high", scale: 1 });
});
