import fc from "fast-check";
import { expect, test } from "vitest";
import { NEWCOMER, pointsOf, standingsAfter } from "../../../../server/store/standing.ts";

const players = fc
  .record({ mu: fc.integer({ min: -100, max: 700 }), sigma: fc.integer({ min: 5, max: 100 }) })
  .map(({ mu, sigma }) => ({ mu: mu / 10, sigma: sigma / 10 }))
  .map((skill) => ({ ...NEWCOMER, ...skill, rating: pointsOf(skill) }));

test("a win never lowers a rating, and a loss never raises one", () => {
  const property = fc.property(players, players, fc.nat(1), (first, second, winner) => {
    const before = [first, second];
    const after = standingsAfter(before, { winner, unrated: null });
    expect(after[winner]!.rating).toBeGreaterThanOrEqual(before[winner]!.rating);
    expect(after[1 - winner]!.rating).toBeLessThanOrEqual(before[1 - winner]!.rating);
    expect(after.map(({ rating, matches }) => [rating, matches])).toEqual(after.map((it) => [pointsOf(it), 1]));
  });
  fc.assert(property, { seed: 2567, numRuns: 500 });
});
