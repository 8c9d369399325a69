import { expect, test } from "vitest";
import { clearAreaOf, followClearArea } from "../../../../client/camera/clear-area.ts";

test("each part of the HUD is charged to the edge that costs the least picture, and a hidden one to none", () => {
  const scoreboard = { left: 0, right: 800, top: 0, bottom: 100 };
  const hint = { left: 200, right: 600, top: 350, bottom: 400 };
  const button = { left: 750, right: 800, top: 100, bottom: 150 };
  const hidden = { left: 0, right: 800, top: 200, bottom: 200 };
  expect(clearAreaOf([scoreboard, hint, button, hidden], 800, 400)).toEqual({ top: 0.5, bottom: 0.75, side: 0.875 });
});

test("room is given up at once and taken back slowly, so that passing advice does not bob the camera", () => {
  const area = { side: 1, top: 1, bottom: 0.5 };
  followClearArea(area, { side: 1, top: 0.5, bottom: 1 }, 0.5);
  expect(area.top).toBe(0.5);
  expect(area.bottom).toBeGreaterThan(0.5);
  expect(area.bottom).toBeLessThan(0.55);
});
