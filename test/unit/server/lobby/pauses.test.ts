import { describe, expect, test } from "vitest";
import { MAX_PAUSES } from "../../../../server/lobby/pauses.ts";
import { seatView } from "../../../../server/lobby/views.ts";
import { quickDuel } from "../../../support/lobby.ts";

function fight() {
  const duel = quickDuel();
  duel.room.send({ kind: "phaseChanged", phase: "fighting" });
  return duel;
}

describe("a dropped fighter", () => {
  test("pauses the match three times at most", () => {
    const { room, ben } = fight();
    let { connection } = ben;
    const pauses = Array.from({ length: MAX_PAUSES + 1 }, () => {
      room.send({ kind: "dropped", connection });
      const { pause } = room.view;
      room.wait(2);
      ({ connection } = room.join({ seatToken: ben.seatToken }));
      return [pause?.seconds, room.view.pause];
    });
    expect(pauses).toEqual([30, 28, 26, undefined].map((seconds) => [seconds, undefined]));
  });

  test("holds the rival up for 30 s in all, and then the match goes on while the seat is still kept", () => {
    const { room, ben } = fight();
    room.send({ kind: "dropped", connection: ben.connection });
    room.wait(25);
    room.send({ kind: "dropped", connection: room.join({ seatToken: ben.seatToken }).connection });
    room.wait(4.5);
    expect(room.view.pause).toEqual({ cause: "dropped", seconds: 1 });
    room.wait(0.5);
    expect([room.view.pause, room.all("forfeit")]).toEqual([undefined, []]);
  });

  test("whose link only falls silent is shown as away, and uses one pause even if the socket then closes", () => {
    const { room, ben } = fight();
    room.send({ kind: "silenceChanged", connection: ben.connection, isSilent: true });
    expect([seatView(room.lobby, 1, room.nowMs).presence, room.view.pause?.seconds]).toEqual(["away", 30]);
    room.wait(5);
    room.send({ kind: "dropped", connection: ben.connection });
    expect([room.view.pause?.seconds, room.lobby.members[1]!.participation!.pausesLeft]).toEqual([25, MAX_PAUSES - 1]);
  });
});

describe("after an outage", () => {
  test("the match waits for both, at no cost to their pauses, however long each had been away", () => {
    const { room, ann, ben } = fight();
    room.send({ kind: "dropped", connection: ben.connection });
    room.wait(29);
    room.restart();
    expect(room.view.pause).toEqual({ cause: "restart", seconds: 30 });
    room.wait(20);
    const { connection } = room.join({ seatToken: ann.seatToken });
    expect(room.view.pause).toEqual({ cause: "restart", seconds: 10 });
    room.join({ seatToken: ben.seatToken });
    expect(room.view.pause).toBeUndefined();
    room.send({ kind: "dropped", connection });
    expect(room.view.pause).toEqual({ cause: "dropped", seconds: 30 });
    expect(room.finish()).toMatchObject([{ order: { rated: true, boutKey: "0.1" } }]);
  });

  test.each(["waits in vain", "leaves", "gives up"])("a fighter who %s neither wins nor loses", (what) => {
    const { room, ann } = fight();
    room.restart();
    const { connection } = room.join({ seatToken: ann.seatToken });
    if (what === "leaves") room.send({ kind: "left", connection });
    else if (what === "gives up") room.finish({ ending: "forfeit", winners: [1], quitters: [0] });
    else expect(room.wait(30)).not.toContainEqual({ kind: "forfeit", seat: 1 });
    expect(room.all("broadcast")).toMatchObject([{ notice: { kind: "cutShort", cause: "outage" } }]);
    expect(room.all("save")).toMatchObject([{ order: { rated: false, unrated: "unfinished" } }]);
    room.send({ kind: "saveEnded", bout: 1 });
    room.wait(2);
    expect(room.closeCause).toBe("closed");
  });

  test("a match whose result was already stored ends as it was stored", () => {
    const { room } = fight();
    room.restart();
    room.send({
      kind: "finished",
      outcome: { ending: "forfeit", winners: [1], quitters: [], hasBlows: true },
      isStored: true,
    });
    expect([room.all("broadcast"), room.view.members.map(({ wins }) => wins)]).toEqual([[], [0, 1]]);
  });

  test("a match that starts anew has another key than the one of the same number that the outage undid", () => {
    const { room, ann, ben } = fight();
    room.finish();
    room.restart();
    for (const { seatToken } of [ann, ben]) room.ask(room.join({ seatToken }).connection, { kind: "rematch" });
    expect(room.lobby.boutKey).toBe("1.2");
  });
});

test("the 30 s of a fighter whose link dies without closing run from its silence", () => {
  const { room, ben } = fight();
  room.send({ kind: "silenceChanged", connection: ben.connection, isSilent: true });
  room.wait(5);
  expect(seatView(room.lobby, 1, room.nowMs).graceSeconds).toBe(25);
  room.send({ kind: "dropped", connection: ben.connection });
  expect(room.wait(25)).toEqual([{ kind: "forfeit", seat: 1 }]);
});

test.each([
  ["dropped", "away for too long, so you forfeited"],
  ["left", "You have left"],
  ["expelled", "host has removed you"],
] as const)("a fighter who comes back after %s is told why the seat is gone", (kind, words) => {
  const { room, ben } = fight();
  room.send({ kind, connection: ben.connection });
  room.wait(30);
  expect([room.apply({ seatToken: ben.seatToken }).refused, room.refusal]).toEqual([
    "seatLost",
    expect.stringContaining(words),
  ]);
});
