import { expect, test } from "vitest";
import { summonsOf } from "../../../../../client/app/room/turn-alert.ts";
import { DUEL_PARTY, seenBy } from "../../../../support/room-views.ts";

const LOOKING = { quick: false, hidden: false, sparring: false };
const lobby = (own = {}, rival = {}) =>
  seenBy(
    "Ann",
    "waiting",
    [
      { called: true, seat: 0, ...own },
      { called: true, seat: 1, ...rival },
    ],
    DUEL_PARTY,
  );

test("a called member is summoned when hidden, warming up, watching or on the clock, and not while looking at Ready", () => {
  expect(summonsOf(lobby(), LOOKING)).toEqual({});
  for (const summons of [
    summonsOf(lobby(), { ...LOOKING, hidden: true }),
    summonsOf(lobby(), { ...LOOKING, sparring: true }),
    summonsOf(lobby({ seat: -1 }), LOOKING),
    summonsOf(lobby({ readySeconds: 20 }), LOOKING),
  ]) {
    expect(summons).toEqual({ title: "Your turn!", occasion: expect.any(String) });
  }
});

test("a host who is alone, and a member who is only in line, are left in peace", () => {
  const hidden = { ...LOOKING, hidden: true };
  expect(summonsOf(seenBy("Ann", "waiting", [{ called: true, seat: 0 }], DUEL_PARTY), hidden)).toEqual({});
  expect(summonsOf(seenBy("Cat", "countdown", [{ seat: 0 }, { seat: 1 }, {}], DUEL_PARTY), hidden)).toEqual({});
});

test("a pairing rings once, whatever its clock and its answers do, and the next rival rings again", () => {
  const occasion = (own = {}, rival = {}) => summonsOf(lobby(own, rival), { ...LOOKING, quick: true }).occasion;
  expect(new Set([occasion(), occasion({ readySeconds: 3 }), occasion({ ready: true }, { ready: true })]).size).toBe(1);
  expect(occasion({}, { id: 3 })).not.toBe(occasion());
});

test("a match that starts behind a hidden tab rings, though its fighter was ready", () => {
  const started = seenBy("Ann", "countdown", [{ seat: 0 }, { seat: 1 }]);
  expect(summonsOf(started, { ...LOOKING, hidden: true })).toEqual({ title: "Your match is on!", occasion: "start" });
});
