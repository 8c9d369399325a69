import { describe, expect, test } from "vitest";
import { waiterIn } from "../../../../server/lobby/queue.ts";
import { seatView } from "../../../../server/lobby/views.ts";
import { LobbyRun, quickDuel } from "../../../support/lobby.ts";

const BEN_FORFEITS = { ending: "forfeit", winners: [0], quitters: [1] } as const;
const FIGHT = { kind: "phaseChanged", phase: "fighting" } as const;
const READY = { kind: "ready", ready: true } as const;

const verdictOf = (room: LobbyRun) => room.all("save").map(({ order }) => order.unrated ?? order.rated);
const dodgersIn = (room: LobbyRun) => room.all("noteDodge").map(({ guestId }) => guestId);

describe("a quick match", () => {
  test("that is left in the first countdown is unrated, even if the round begins before the forfeit lands", () => {
    const { room, ben } = quickDuel();
    room.send({ kind: "left", connection: ben.connection });
    room.finish(BEN_FORFEITS);
    expect([verdictOf(room), dodgersIn(room)]).toEqual([["early"], ["b"]]);
  });

  test("that is left in a later countdown is a rated loss", () => {
    const { room, ben } = quickDuel();
    for (const phase of ["fighting", "roundOver", "countdown"] as const) room.send({ kind: "phaseChanged", phase });
    room.send({ kind: "left", connection: ben.connection });
    room.send({ kind: "finished", outcome: BEN_FORFEITS });
    expect([verdictOf(room), dodgersIn(room)]).toEqual([[true], []]);
  });

  test.each([
    ["one drops out of", ["ben"], true],
    ["both drop out of", ["ben", "ann"], "abandoned"],
  ] as const)("that %s is rated: %3$s", (_, names, verdict) => {
    const duel = quickDuel();
    const { room } = duel;
    room.send(FIGHT);
    for (const name of names) {
      room.send({ kind: "dropped", connection: duel[name].connection });
      room.wait(15);
    }
    room.wait(names.length === 1 ? 15 : 0);
    room.finish(BEN_FORFEITS);
    expect(verdictOf(room)).toEqual([verdict]);
  });

  test("cannot be escaped by leaving while the rival's link is down", () => {
    const { room, ann, ben } = quickDuel();
    room.send(FIGHT);
    room.send({ kind: "dropped", connection: ann.connection });
    room.send({ kind: "left", connection: ben.connection });
    room.finish(BEN_FORFEITS);
    expect(verdictOf(room)).toEqual([true]);
  });

  test.each([{ kind: "failed" }, { kind: "matchBroke", cause: "fault" }] as const)(
    "keeps its replay on $kind",
    (event) => {
      const { room } = quickDuel();
      room.send(event);
      expect([verdictOf(room), room.closeCause]).toEqual([["unfinished"], "failed"]);
    },
  );
});

describe("a ready check", () => {
  test("holds a match for the fighter who asked for it, and for no other", () => {
    const room = new LobbyRun();
    room.join();
    const { connection } = room.join({ readyCheck: true });
    room.wait(100);
    expect([room.lobby.phase, room.view.members.map(({ ready }) => ready)]).toEqual(["waiting", [true, false]]);
    room.ask(connection, READY);
    expect(room.lobby.phase).toBe("countdown");
  });

  test("in the queue runs from the pairing, and whoever confirmed keeps the place and the time waited", () => {
    const room = new LobbyRun({ kind: "quick" });
    const asleep = room.join({ readyCheck: true, guest: { id: "asleep", rating: 1000 } });
    room.wait(100);
    room.ask(room.join({ readyCheck: true, guest: { id: "keen", rating: 1000 } }).connection, READY);
    expect(room.wait(19.5)).toEqual([]);
    room.wait(0.5);
    expect(room.all("disconnect")).toMatchObject([{ connection: asleep.connection, cause: "unconfirmed" }]);
    expect([dodgersIn(room), room.all("save")]).toEqual([["asleep"], []]);
    expect(waiterIn(room.lobby, room.nowMs)).toMatchObject({ guest: { id: "keen" }, since: room.lobby.createdAt });
  });

  test("counts no dodge for leaving the queue before a rival has connected", () => {
    const room = new LobbyRun({ kind: "quick" });
    const { connection } = room.join({ readyCheck: true, guest: { id: "a", rating: 1000 } });
    room.apply();
    room.send({ kind: "left", connection });
    expect(dodgersIn(room)).toEqual([]);
  });

  test("lets a rematch offer be withdrawn", () => {
    const { room, ann, ben } = quickDuel();
    room.finish();
    room.ask(ann.connection, { kind: "rematch" });
    expect(seatView(room.lobby, 0, 0).wantsRematch).toBe(true);
    room.ask(ann.connection, { kind: "ready", ready: false });
    room.ask(ben.connection, READY);
    expect([seatView(room.lobby, 0, 0).wantsRematch, room.lobby.phase]).toEqual([false, "finished"]);
  });
});
