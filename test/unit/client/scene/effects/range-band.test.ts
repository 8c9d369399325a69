import { expect, test } from "vitest";
import { ALARM, GREEN } from "../../../../../client/scene/effects/looks.ts";
import { drawRangeBand } from "../../../../../client/scene/effects/range-band.ts";
import { BITE, IN_RANGE, rivalAt, spritesOf } from "../../../../support/filming.ts";

function band(z: number) {
  const sprites = spritesOf((out) => drawRangeBand(out, rivalAt(z), 0));
  return { spot: sprites.pop()!, tiles: sprites };
}

test("the band lies ahead where a swing bites, and the spot lies under the rival", () => {
  const { tiles, spot } = band(6);
  expect(tiles.length).toBeGreaterThan(2);
  for (const { position } of tiles) {
    expect(Math.hypot(position.x, position.z)).toBeCloseTo(IN_RANGE);
    expect(position.z).toBeGreaterThan(0);
  }
  expect(spot.position).toMatchObject({ x: 0, z: 6 });
});

test("the band is green only while the rival is in range, and the spot is red when it is too close", () => {
  const [close, within, far] = [BITE.near - 0.1, IN_RANGE, BITE.far + 0.1].map(band);
  expect([close, within, far].map((each) => each!.tiles[0]!.colour.join() === GREEN.join())).toEqual([
    false,
    true,
    false,
  ]);
  expect([close, within, far].map((each) => each!.spot.colour.join() === ALARM.join())).toEqual([true, false, false]);
});
