import { expect, test } from "vitest";
import { drawGuard } from "../../../../../client/scene/effects/guard.ts";
import { SEAT_COLOURS } from "../../../../../client/scene/effects/looks.ts";
import { IN_RANGE, rivalAt, spritesOf } from "../../../../support/filming.ts";

function guardOf(seat: number, side: number) {
  const subjects = rivalAt(IN_RANGE);
  subjects.frame.view.giraffes[seat]!.guard = side;
  return spritesOf((out) => drawGuard(out, subjects, seat));
}

test("a guard is drawn on the guarded side, with a shield in its owner's colour", () => {
  const sides = (seat: number, side: number) => [
    ...new Set(guardOf(seat, side).map(({ position }) => Math.sign(position.x))),
  ];
  expect([sides(0, 1), sides(0, -1), sides(1, 1), sides(0, 0)]).toEqual([[1], [-1], [-1], []]);
  expect(guardOf(1, 1).find(({ shape }) => shape === "shield")!.colour).toEqual(SEAT_COLOURS[1]);
});
