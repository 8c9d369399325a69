import { expect, test } from "vitest";
import { bestToWatch } from "../../../../server/matchmaking/tv.ts";
import type { ListedRoom } from "../../../../shared/protocol/api.ts";

function listed(id: string, people: number, changes: Partial<ListedRoom> = {}): ListedRoom {
  const seats = [0, 1].map(
    (seat) => ({ kind: seat < people ? "human" : "bot:hard", name: "", presence: "present" }) as const,
  );
  const plain = { mode: "duel", phase: "fighting", openSeats: 0, spectators: 0, createdAt: 1 } as const;
  return { id, seats, ...plain, quick: false, private: false, party: false, ...changes };
}

test("TV prefers people to bots, then the higher rating, then the larger audience", () => {
  const order = [
    listed("masters", 2, { rating: 1400 }),
    listed("popular", 2, { spectators: 9 }),
    listed("quiet", 2),
    listed("beginners", 2, { rating: 900, spectators: 50 }),
    listed("against a bot", 1, { spectators: 80 }),
    listed("bots", 0),
    listed("exhibition", 0, { exhibition: true, spectators: 90 }),
  ];
  const best = order.map((_, index) => bestToWatch(order.slice(index).toReversed(), 100)?.id);
  expect(best).toEqual(order.map(({ id }) => id));
});

test("it passes over what is private, not under way, a lesson, or full of spectators", () => {
  const changes = [
    { private: true },
    { phase: "waiting" },
    { phase: "finished" },
    { mode: "practice" },
    { spectators: 5 },
  ] as const;
  expect(
    bestToWatch(
      changes.map((change) => listed("no", 2, change)),
      5,
    ),
  ).toBeUndefined();
});
