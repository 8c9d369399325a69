import { expect, test } from "vitest";
import { blendViews } from "../../../../shared/netcode/blend.ts";
import { POSE_HEADING, POSE_X } from "../../../../shared/protocol/pose.ts";
import { createView, type MatchView } from "../../../../shared/protocol/view.ts";

function viewAt(tick: number, x: number, heading = 0): MatchView {
  const view = createView(1, 0);
  view.tick = tick;
  view.giraffes[0]!.pose[POSE_X] = x;
  view.giraffes[0]!.pose[POSE_HEADING] = heading;
  return view;
}

function blend(from: MatchView, to: MatchView, share: number, before?: MatchView, after?: MatchView) {
  return blendViews(createView(1, 0), from, to, share, before, after).giraffes[0]!.pose;
}

test("a picture between two views of the same tick is that view", () => {
  const view = viewAt(0, 3);
  expect(blend(view, view, 0.5)).toEqual(view.giraffes[0]!.pose);
  expect(blend(view, view, 0, view, view)).toEqual(view.giraffes[0]!.pose);
});

test("two views alone give a straight line, and four follow an accelerating giraffe", () => {
  const [before, from, to, after] = [0, 2, 4, 6].map((tick) => viewAt(tick, (tick * tick) / 100));
  expect(blend(from!, to!, 0.25)[POSE_X]).toBeCloseTo(0.07);
  expect(blend(from!, to!, 0.25, before, after)[POSE_X]).toBeCloseTo(0.0625, 6);
});

test("a giraffe that turns through south does not spin the long way round", () => {
  expect(Math.abs(blend(viewAt(0, 0, 3.1), viewAt(2, 0, -3.1), 0.5)[POSE_HEADING]!)).toBeCloseTo(Math.PI);
});

test("a giraffe that is put back for a new round does not slide there, nor lurch before it", () => {
  const next = { ...viewAt(4, 1), round: 2 };
  expect(blend(viewAt(2, 0), next, 0.9)[POSE_X]).toBe(0);
  expect(blend(viewAt(0, 0), viewAt(2, 0), 0.5, undefined, next)[POSE_X]).toBe(0);
});
