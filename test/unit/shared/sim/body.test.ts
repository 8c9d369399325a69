import { expect, test } from "vitest";
import { FULL } from "../../../../shared/protocol/intent.ts";
import { POSE_X, POSE_Z } from "../../../../shared/protocol/pose.ts";
import { faceToFace, scenario } from "../../../support/scenario.ts";

test("a giraffe drives like a tank, and not during the countdown", () => {
  const { match, play } = scenario([], { tuning: { countdownSeconds: 1 } });
  const { pose } = match.view.giraffes[0]!;
  const start = pose[POSE_X]!;
  play(0.9, [{ drive: -FULL }]);
  expect(pose[POSE_X]).toBeCloseTo(start, 2);
  play(1.1, [{ drive: -FULL }]);
  expect(pose[POSE_X]).toBeLessThan(start - 1);
  play(0.5, []);
  const place = [pose[POSE_X]!, pose[POSE_Z]!];
  play(2, [{ turn: FULL }]);
  expect(Math.hypot(pose[POSE_X]! - place[0]!, pose[POSE_Z]! - place[1]!)).toBeLessThan(0.15);
});

test("two aims bend the neck into an S", () => {
  const { match, play } = scenario(faceToFace(8));
  play(1.5, [{ aimX: FULL, secondAimX: -FULL, secondAimMask: 0b111_1000 }]);
  const { pose } = match.view.giraffes[0]!;
  const rolls = Array.from({ length: 7 }, (_, vertebra) => Math.sign(pose[4 + vertebra * 3 + 2]!));
  expect(rolls).toEqual([-1, -1, -1, 1, 1, 1, 1]);
});

test("a dizzy giraffe staggers, and so cannot outrun the answer to its mistake", () => {
  const { match, play } = scenario(faceToFace(5));
  match.view.giraffes[0]!.dizziness = 1;
  play(1.5, [{ drive: -FULL }, { drive: -FULL }]);
  const [dizzy, steady] = match.view.giraffes.map(({ pose }) => Math.abs(pose[POSE_Z]!) - 2.5);
  expect(dizzy! / steady!).toBeCloseTo(match.tuning.dizzyPace, 1);
});
