import { describe, expect, test } from "vitest";
import { waiterIn } from "../../../../server/lobby/queue.ts";
import { seatView } from "../../../../server/lobby/views.ts";
import { LobbyRun, quickDuel } from "../../../support/lobby.ts";

const BEN_FORFEITS = { ending: "forfeit", winners: [0], quitters: [1], hasBlows: false } as const;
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

  test.each([
    [false, "idle"],
    [true, true],
  ])("that is drawn, with blows %s, is rated: %s", (hasBlows, verdict) => {
    const { room } = quickDuel();
    room.finish({ ending: "draw", winners: [], hasBlows });
    expect(verdictOf(room)).toEqual([verdict]);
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

describe("one who leaves an absent rival", () => {
  const forfeitsIn = (room: LobbyRun) => room.all("forfeit").map(({ seat }) => seat);
  function deserted() {
    const { room, ann, ben } = quickDuel();
    room.send(FIGHT);
    room.send({ kind: "dropped", connection: ben.connection });
    room.wait(5);
    room.send({ kind: "left", connection: ann.connection });
    return { room, ben };
  }

  test("wins a rated match if the rival never returns", () => {
    const { room } = deserted();
    room.wait(24.5);
    expect([forfeitsIn(room), room.view.pause?.seconds]).toEqual([[], 1]);
    room.wait(0.5);
    room.wait(0.5);
    room.finish(BEN_FORFEITS);
    expect([forfeitsIn(room), verdictOf(room)]).toEqual([[1], [true]]);
  });

  test("loses one if the rival comes back in time, so a bad link is no way out of a defeat", () => {
    const { room, ben } = deserted();
    expect(forfeitsIn(room)).toEqual([]);
    room.join({ seatToken: ben.seatToken });
    room.finish({ ending: "forfeit", winners: [1], quitters: [0] });
    expect([forfeitsIn(room), verdictOf(room)]).toEqual([[0], [true]]);
  });

  test("cannot lose on time to a rival who has no pauses left", () => {
    const { room, ann, ben } = quickDuel();
    room.send(FIGHT);
    let { connection } = ben;
    for (const _ of "123") {
      room.send({ kind: "dropped", connection });
      ({ connection } = room.join({ seatToken: ben.seatToken }));
    }
    room.send({ kind: "silenceChanged", connection, isSilent: true });
    room.send({ kind: "left", connection: ann.connection });
    expect([forfeitsIn(room), room.view.pause?.seconds]).toEqual([[], 30]);
  });

  test("is no dodger in the first countdown", () => {
    const { room, ann, ben } = quickDuel();
    room.send({ kind: "dropped", connection: ben.connection });
    room.send({ kind: "left", connection: ann.connection });
    room.wait(30);
    room.finish({ ending: "forfeit", winners: [0], quitters: forfeitsIn(room) });
    expect([verdictOf(room), dodgersIn(room)]).toEqual([["early"], ["b"]]);
  });

  test("forfeits a brawl at once while anybody else is there to fight", () => {
    const room = new LobbyRun({ mode: "brawl", seats: ["human", "human", "bot:easy"] });
    const [ann, ben] = [room.join(), room.join()];
    room.send({ kind: "dropped", connection: ben.connection });
    room.send({ kind: "left", connection: ann.connection });
    expect(forfeitsIn(room)).toEqual([0]);
  });
});

describe("a pairing", () => {
  function paired() {
    const room = new LobbyRun({ kind: "quick" });
    const [ann, ben] = ["a", "b"].map((id) => room.join({ readyCheck: true, guest: { id, rating: 1000 } }));
    return { room, ann: ann!, ben: ben! };
  }

  test.each([
    ["is there", undefined, ["a"]],
    ["has dropped", { kind: "dropped" }, ["b"]],
    ["has gone silent", { kind: "silenceChanged", isSilent: true }, []],
  ] as const)("that is left while the rival %s", (_, event, dodgers) => {
    const { room, ann, ben } = paired();
    if (event) room.send({ ...event, connection: ben.connection });
    room.send({ kind: "left", connection: ann.connection });
    room.wait(30);
    expect(dodgersIn(room)).toEqual(dodgers);
  });

  test("need not be confirmed while the rival is away, and is lost by the rival at the time shown", () => {
    const { room, ann, ben } = paired();
    room.ask(ben.connection, READY);
    room.wait(10);
    room.send({ kind: "dropped", connection: ben.connection });
    room.wait(14.5);
    expect([room.view.members.length, seatView(room.lobby, 1, room.nowMs).graceSeconds]).toEqual([2, 1]);
    room.wait(0.5);
    expect([room.view.members.map(({ id }) => id), dodgersIn(room)]).toEqual([[ann.member], ["b"]]);
  });

  test("gives no more time to one who drops before confirming", () => {
    const { room, ben } = paired();
    room.wait(12);
    room.send({ kind: "dropped", connection: ben.connection });
    expect(seatView(room.lobby, 1, room.nowMs).graceSeconds).toBe(8);
    room.join({ seatToken: ben.seatToken });
    expect(room.view.members[1]!.readySeconds).toBe(8);
  });

  test("that the server's restart breaks up has no dodger", () => {
    const { room } = paired();
    room.restart();
    room.wait(30);
    expect([room.view.members, dodgersIn(room)]).toEqual([[], []]);
  });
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
