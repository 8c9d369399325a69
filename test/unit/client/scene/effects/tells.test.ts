import { expect, test } from "vitest";
import { headOf } from "../../../../../client/camera/shot.ts";
import { drawKnockOutWarning, drawWindUp } from "../../../../../client/scene/effects/tells.ts";
import { IN_RANGE, rivalAt, spritesOf } from "../../../../support/filming.ts";

test("the ring on a head closes as a swing is wound up, and changes its shape when that is full", () => {
  const [early, late, full] = [0.3, 0.9, 1].map((windUp) => {
    const subjects = rivalAt(IN_RANGE);
    subjects.frame.view.giraffes[0]!.windUp = windUp;
    return spritesOf((out) => drawWindUp(out, out, subjects, 0, 0)).at(-1)!;
  });
  expect(late!.width).toBeLessThan(early!.width);
  expect([late!.shape, full!.shape]).toEqual(["ring", "spikes"]);
});

test("sights appear on the head that a swing could knock out", () => {
  const subjects = rivalAt(IN_RANGE);
  const sights = () => spritesOf((out) => [0, 1].forEach((seat) => drawKnockOutWarning(out, subjects, seat, 0)));
  subjects.frame.view.giraffes[0]!.windUp = 1;
  expect(sights()).toEqual([]);
  subjects.frame.view.giraffes[1]!.exhausted = true;
  expect(sights()).toMatchObject([{ shape: "sights", position: headOf(subjects, 1) }]);
});
