import { describe, expect, test } from "vitest";
import { rivalsFor } from "../../../../server/matchmaking/pairing.ts";

describe("quick match", () => {
  const waiter = (rating: number, since = 0, connected = true) => ({ guest: { id: "", rating }, since, connected });
  const ratingsOffered = (now: number, ...waiters: ReturnType<typeof waiter>[]) => {
    const candidates = waiters.map((each) => ({ waiter: each }));
    return rivalsFor(waiter(1000, now), candidates, now).map((rival) => rival.waiter.guest.rating);
  };

  test("offers the closest rating first, and ever wider ones as they wait", () => {
    const queue = [waiter(3000), waiter(1450), waiter(850), waiter(1050)];
    expect(ratingsOffered(0, ...queue)).toEqual([1050, 850]);
    expect(ratingsOffered(5000, ...queue)).toEqual([1050, 850, 1450]);
    expect(ratingsOffered(15_000, ...queue)).toEqual([1050, 850, 1450, 3000]);
  });

  test("prefers someone who is surely there", () => {
    expect(ratingsOffered(0, waiter(1000, 0, false), waiter(1100))).toEqual([1100, 1000]);
  });
});
