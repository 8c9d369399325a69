import { expect, test } from "vitest";
import { turnAlertOf } from "../../../../../client/app/room/turn-alert.ts";
import { DUEL_PARTY, seenBy } from "../../../../support/room-views.ts";

const LOOKING = { quick: false, hidden: false, warmingUp: false };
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

test("a called member is alerted when hidden, warming up, watching or on the clock, and not while looking at Ready", () => {
  expect(turnAlertOf(lobby(), LOOKING)).toEqual({});
  for (const alert of [
    turnAlertOf(lobby(), { ...LOOKING, hidden: true }),
    turnAlertOf(lobby(), { ...LOOKING, warmingUp: true }),
    turnAlertOf(lobby({ seat: -1 }), LOOKING),
    turnAlertOf(lobby({ readySeconds: 20 }), LOOKING),
  ]) {
    expect(alert).toEqual({ title: "Your turn!", occasion: expect.any(String) });
  }
});

test("a leader who is alone, and a member who is only in line, are left in peace", () => {
  const hidden = { ...LOOKING, hidden: true };
  expect(turnAlertOf(seenBy("Ann", "waiting", [{ called: true, seat: 0 }], DUEL_PARTY), hidden)).toEqual({});
  expect(turnAlertOf(seenBy("Cat", "countdown", [{ seat: 0 }, { seat: 1 }, {}], DUEL_PARTY), hidden)).toEqual({});
});

test("a pairing rings once, whatever its clock and its answers do, and the next rival rings again", () => {
  const occasion = (own = {}, rival = {}) => turnAlertOf(lobby(own, rival), { ...LOOKING, quick: true }).occasion;
  expect(new Set([occasion(), occasion({ readySeconds: 3 }), occasion({ ready: true }, { ready: true })]).size).toBe(1);
  expect(occasion({}, { id: 3 })).not.toBe(occasion());
});

test("a match that starts behind a hidden tab rings, though its fighter was ready", () => {
  const started = seenBy("Ann", "countdown", [{ seat: 0 }, { seat: 1 }]);
  expect(turnAlertOf(started, { ...LOOKING, hidden: true })).toEqual({ title: "Your match is on!", occasion: "start" });
});
