import { expect, test } from "vitest";
import { statusInParty, statusInQueue } from "../../../../../client/ui/room/words.ts";
import { DUEL_PARTY, seenBy } from "../../../../support/room-views.ts";

const FIGHTERS = [{ seat: 0 }, { seat: 1 }];
const told = (...view: Parameters<typeof seenBy>) =>
  statusInParty(seenBy(...view)).words.replace(/[\u2068\u2069]/g, "");

test("during a match, only those who are sure of the next one are told to get ready", () => {
  const line = [...FIGHTERS, { sittingOut: true }, {}, {}];
  const all = (party: typeof DUEL_PARTY) => ["Cat", "Dan", "Eve"].map((own) => told(own, "fighting", line, party));
  expect(all(DUEL_PARTY)).toEqual(["You are sitting out.", "You are next. Get ready!", "You are 2nd in line."]);
  expect(all({ ...DUEL_PARTY, rotation: "turns" }).at(-1)).toBe("You are next. Get ready!");
});

test("one who is called is asked for Ready, and then told whom the match waits for, and how long", () => {
  const line = [{ called: true, ready: true }, { called: true, readySeconds: 12 }, {}];
  expect(["Ann", "Ben", "Cat", "nobody"].map((own) => told(own, "waiting", line, DUEL_PARTY))).toEqual([
    "Waiting for Ben (12 s)",
    "Your turn! Press Ready.",
    "You are 1st in line.",
    "You are watching.",
  ]);
});

test("a party that is too small for its mode says how many more it needs", () => {
  expect(told("Ann", "waiting", [{ called: true }], { ...DUEL_PARTY, mode: "brawl" })).toMatch(/^2 more giraffes/);
  expect(told("Ann", "waiting", [{ called: true }, { sittingOut: true }], DUEL_PARTY)).toMatch(/^One more giraffe/);
});

test("a queue counts the people online, and announces no rival who has yet to connect", () => {
  const queue = seenBy("Ann", "waiting", [{ called: true }, { called: true, presence: "empty" }]);
  expect(statusInQueue(queue, false, 7)).toEqual({
    words: "Looking for a rival… 7 people are online.",
    urgent: false,
  });
});
