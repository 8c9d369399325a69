import { describe, expect, test } from "vitest";
import type { LobbySettings, RoomPlan } from "../../../../server/lobby/lobby.ts";
import { canMoveWaiter, waiterIn } from "../../../../server/lobby/queue.ts";
import { listingOf, seatView } from "../../../../server/lobby/views.ts";
import type { Ticket } from "../../../../shared/protocol/api.ts";
import type { RoomNotice } from "../../../../shared/protocol/lobby.ts";
import { LobbyRun } from "../../../support/lobby.ts";

const SAVED: RoomNotice = { kind: "saved", replayId: "replay", ratings: [] };
const REMATCH = { kind: "rematch" } as const;

function duel(plan: Partial<RoomPlan> = {}, settings: Partial<LobbySettings> = {}) {
  const room = new LobbyRun(plan, settings);
  const ann = room.join({ name: "Ann", guest: { id: "a", rating: 1000 } });
  const ben = room.join({ guest: { id: "b", rating: 1000 } });
  const rematch = () => [ann, ben].flatMap(({ connection }) => room.ask(connection, REMATCH));
  return { room, ann, ben, rematch };
}

const noticesTo = (room: LobbyRun, to: number) =>
  room.all("notify").flatMap(({ connection, notice }) => (connection === to ? [notice] : []));

function expectToCloseAfter(room: LobbyRun, seconds: number, cause: string) {
  room.wait(seconds - 0.5);
  expect(room.closeCause).toBeUndefined();
  room.wait(0.5);
  expect(room.closeCause).toBe(cause);
}

describe("seats", () => {
  test("a match starts when its last fighter has connected, not when the seat is reserved", () => {
    const room = new LobbyRun({ seats: ["human", "bot:easy", "human"] });
    room.join();
    const { seat, seatToken } = room.apply();
    expect([seat, room.apply().refused, room.all("startMatch")]).toEqual([2, "matchFull", []]);
    room.connect(seatToken);
    expect(room.all("startMatch")).toHaveLength(1);
  });

  test("a reservation that is not used in 15 s frees its seat, and lets nobody in", () => {
    const room = new LobbyRun({ seats: ["human", "bot:easy"] });
    const { seatToken } = room.apply();
    room.wait(14.5);
    expect(room.apply().refused).toBe("matchFull");
    room.wait(0.5);
    expect([room.connect(seatToken).refused, room.apply().seat]).toEqual(["seatLost", 0]);
  });

  test("a dropped fighter has 30 s to return, and then forfeits and is told so", () => {
    const { room, ben } = duel();
    room.wait(100);
    room.send({ kind: "dropped", connection: ben.connection });
    expect(room.all("allowReconnection")).toMatchObject([{ connection: ben.connection, seconds: 30 }]);
    expect(room.wait(29.5)).toEqual([]);
    expect(seatView(room.lobby, 1, room.nowMs)).toMatchObject({ presence: "away", graceSeconds: 1 });
    expect(room.wait(0.5)).toEqual([{ kind: "forfeit", seat: 1 }]);
    expect([room.apply({ seatToken: ben.seatToken }).refused, room.apply().refused]).toEqual(["seatLost", "matchFull"]);
  });

  test("a fighter who returns in time keeps the seat past the old deadline", () => {
    const { room, ben } = duel();
    room.send({ kind: "dropped", connection: ben.connection });
    room.wait(29);
    expect(room.join({ seatToken: ben.seatToken, returnOnly: true }).seat).toBe(1);
    expect(room.wait(60)).toEqual([]);
  });

  test("a newer connection takes the seat and a fresh feed, and the older one's closing then means nothing", () => {
    const { room, ben } = duel();
    room.join({ seatToken: ben.seatToken });
    expect(room.all("disconnect")).toMatchObject([{ connection: ben.connection, cause: "replaced" }]);
    expect(room.all("resetFeed").map(({ seat }) => seat)).toEqual([0, 1, 1]);
    for (const kind of ["dropped", "left"] as const)
      expect(room.send({ kind, connection: ben.connection })).toEqual([]);
    expect(seatView(room.lobby, 1, room.nowMs).presence).toBe("present");
  });

  test("spectators who were admitted together are counted again as they connect", () => {
    const room = new LobbyRun();
    expect([1, 2, 3].map(() => room.apply({ role: "spectator" }))).toEqual([{}, {}, {}]);
    expect([1, 2, 3].map(() => room.connect().refused)).toEqual([undefined, undefined, "matchFull"]);
    room.send({ kind: "dropped", connection: 1 });
    expect(room.all("allowReconnection")).toMatchObject([{ connection: 1 }]);
    expect(room.connect().refused).toBeUndefined();
  });
});

describe("results", () => {
  test("a finished match is saved with its players' names and guests", () => {
    const { room } = duel({ kind: "private" });
    const players = [
      { name: "Ann", guestId: "a" },
      { name: "Giraffe 2", guestId: "b" },
    ];
    expect(room.finish()).toEqual([
      { kind: "save", order: { bout: 1, boutKey: "0.1", matchId: "room", listed: false, rated: false, players } },
    ]);
  });

  test.each([
    ["a quick match", { kind: "quick" }, {}, [true, true, true, true]],
    ["an invitation", {}, {}, [false, false, false, false]],
    ["a quick match on a tuned server", { kind: "quick" }, { tuning: {} }, [false, false, false, false]],
  ] as const)("of four in a row in %s, the rated ones are as stated", (_, plan, settings, rated) => {
    const { room, rematch } = duel(plan, settings);
    for (let bout = 1; bout <= 4; bout++) {
      room.finish();
      rematch();
    }
    expect(room.all("save").map(({ order }) => order.rated)).toEqual(rated);
  });

  test("a match that outlasts a drain is suspended, and saved unrated only if that fails", () => {
    const { room } = duel({ kind: "quick" });
    room.send({ kind: "drainBegan", seconds: 60 });
    expect(room.wait(59.5)).toEqual([]);
    expect(room.wait(0.5)).toMatchObject([{ kind: "suspend", order: { rated: false, unrated: "unfinished" } }]);
    expect(room.apply().refused).toBe("unavailable");
  });

  test("a latecomer hears that the match is saved, but nobody hears it of the match before a rematch", () => {
    const { room, rematch } = duel();
    room.finish();
    expect(room.send({ kind: "saveDelayed", bout: 1 })).toEqual([
      { kind: "broadcast", notice: { kind: "saveDelayed" } },
    ]);
    expect(noticesTo(room, room.connect().connection)).toMatchObject([{ kind: "welcome" }, { kind: "saveDelayed" }]);
    rematch();
    expect(room.send({ kind: "saveEnded", bout: 1, notice: SAVED })).toEqual([]);
    expect(noticesTo(room, room.connect().connection)).toMatchObject([{ kind: "welcome", seat: null }]);
  });

  test("an agreed rematch waits for a fighter who is away", () => {
    const { room, ann, ben } = duel();
    room.finish();
    room.ask(ann.connection, REMATCH);
    room.send({ kind: "dropped", connection: ann.connection });
    expect(room.ask(ben.connection, REMATCH)).toEqual([]);
    room.join({ seatToken: ann.seatToken });
    expect(room.all("startMatch")).toHaveLength(2);
  });
});

describe("quick match", () => {
  const TICKET = { matchId: "elsewhere" } as Ticket;

  test("stops offering a caller who has not connected in 5 s", () => {
    const room = new LobbyRun({ kind: "quick" });
    room.apply();
    expect([4999, 5000].map((nowMs) => waiterIn(room.lobby, nowMs)?.connected)).toEqual([false, undefined]);
    room.wait(5);
    expect(room.apply().refused).toBe("matchFull");
  });

  test("keeps a dropped waiter's room for the 30 s of its welcome, and offers it to nobody", () => {
    const room = new LobbyRun({ kind: "quick" });
    room.send({ kind: "dropped", connection: room.join().connection });
    expect(listingOf(room.lobby, room.nowMs).waiter).toBeUndefined();
    expectToCloseAfter(room, 30, "closed");
  });

  test("takes back a waiter who ignores being moved, and does not move that one again", () => {
    const room = new LobbyRun({ kind: "quick" });
    const { connection } = room.join();
    room.send({ kind: "moveBegan" });
    room.send({ kind: "moveEnded", ticket: TICKET });
    expect(noticesTo(room, connection).at(-1)).toEqual({ kind: "paired", ticket: TICKET });
    room.wait(14.5);
    expect(room.apply().refused).toBe("matchFull");
    room.wait(0.5);
    expect([canMoveWaiter(room.lobby, room.nowMs), room.apply().seat]).toEqual([false, 1]);
  });

  test("puts a waiter straight back when the other room has no seat", () => {
    const room = new LobbyRun({ kind: "quick" });
    room.join();
    room.send({ kind: "moveBegan" });
    expect(room.send({ kind: "moveEnded" })).toEqual([]);
    expect(canMoveWaiter(room.lobby, room.nowMs)).toBe(true);
  });
});

describe("a room", () => {
  test("waits for 900 s at most", () => {
    const room = new LobbyRun();
    room.join();
    expectToCloseAfter(room, 900, "closed");
    expect([room.all("save"), room.apply().refused]).toEqual([[], "matchGone"]);
  });

  test("plays one match for 30 minutes at most, and saves it", () => {
    const { room, rematch } = duel();
    room.wait(500);
    room.finish();
    room.wait(50);
    rematch();
    expectToCloseAfter(room, 1800, "closed");
    expect(room.all("save").map(({ order }) => order.bout)).toEqual([1, 2]);
  });

  test("waits 100 s for a rematch, unless everyone has left", () => {
    const [idle, deserted] = [duel(), duel()];
    for (const { room } of [idle, deserted]) {
      room.wait(60);
      room.finish();
    }
    expectToCloseAfter(idle.room, 100, "closed");
    for (const { connection } of [deserted.ann, deserted.ben]) deserted.room.send({ kind: "left", connection });
    expect([deserted.room.closeCause, deserted.room.all("forfeit")]).toEqual(["closed", []]);
  });

  test("of bots closes unsaved 30 s after its last spectator leaves", () => {
    const room = new LobbyRun({ seats: ["bot:easy", "bot:easy"] });
    const { connection } = room.connect();
    room.wait(50);
    room.send({ kind: "left", connection });
    expectToCloseAfter(room, 30, "closed");
    expect([room.all("startMatch").length, room.all("save")]).toEqual([1, []]);
  });

  test.each([
    [true, 600],
    [false, 30],
  ])("with private: %s, whose host dropped to send the link, stays open for another %i s", (isPrivate, seconds) => {
    const room = new LobbyRun({ kind: isPrivate ? "private" : "public" });
    room.send({ kind: "dropped", connection: room.join().connection });
    room.wait(30);
    expectToCloseAfter(room, seconds, "closed");
  });

  test("that drains shows its result for 2 s, and waits for it to be saved", () => {
    const [quick, slow] = [duel().room, duel().room];
    for (const room of [quick, slow]) {
      room.send({ kind: "drainBegan", seconds: 60 });
      room.wait(1);
      room.finish();
    }
    quick.send({ kind: "saveEnded", bout: 1, notice: SAVED });
    expectToCloseAfter(quick, 2, "shutdown");
    expectToCloseAfter(slow, 59, "shutdown");
  });

  test("that drains starts no rematch, even an agreed one, and a second order can only shorten its time", () => {
    const { room, ann, ben, rematch } = duel();
    room.finish();
    room.ask(ann.connection, REMATCH);
    room.send({ kind: "dropped", connection: ann.connection });
    room.ask(ben.connection, REMATCH);
    for (const seconds of [20, 300, 10]) room.send({ kind: "drainBegan", seconds });
    expect(room.all("broadcast")).toMatchObject([20, 20, 10].map((seconds) => ({ notice: { seconds } })));
    room.join({ seatToken: ann.seatToken });
    expect(rematch().at(-1)).toMatchObject({ reason: expect.stringContaining("shutting down") });
    expect(room.all("startMatch")).toHaveLength(1);
  });
});
