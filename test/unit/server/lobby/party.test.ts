import { describe, expect, test } from "vitest";
import { PARTY_SECONDS, sleepMsOf } from "../../../../server/lobby/closing.ts";
import type { RoomPlan } from "../../../../server/lobby/lobby.ts";
import { MAX_FORMER_MEMBERS } from "../../../../server/lobby/members.ts";
import { listingOf, seatView } from "../../../../server/lobby/views.ts";
import { MAX_MEMBERS, type LeaderCommand } from "../../../../shared/protocol/party.ts";
import { LobbyRun } from "../../../support/lobby.ts";

/** A party whose members are named by these letters. The first leads. */
function party(letters: string, plan: Partial<RoomPlan> = {}) {
  const room = new LobbyRun({ kind: "party", ...plan });
  const people = Object.fromEntries(letters.split("").map((name) => [name, room.join({ name })]));
  const member = (name: string) => room.view.members.find((it) => it.name === name)!;
  const ready = (names: string, value = true) => {
    for (const name of names) room.ask(people[name]!.connection, { kind: "ready", ready: value });
  };
  const seated = () => room.lobby.lineUp.seats.map((_, seat) => seatView(room.lobby, seat, room.nowMs).name);
  return {
    room,
    people,
    member,
    ready,
    seated,
    line: () => room.view.members.map(({ name }) => name).join(""),
    lead: (command: LeaderCommand, by = letters[0]!) => room.ask(people[by]!.connection, { kind: "lead", command }),
    /** Plays the match that is lined up, and returns who fought. */
    play: (winner?: string) => {
      const fighters = seated();
      ready(fighters.filter((name) => name in people).join(""));
      expect(room.lobby.phase).toBe("countdown");
      room.finish({ winners: [winner ? fighters.indexOf(winner) : 0] });
      room.wait(8);
      return fighters.toSorted().join("");
    },
  };
}

const refusal = (text: string) => [{ kind: "refuseMessage", reason: expect.stringContaining(text) }];

describe("the line", () => {
  test("no match starts until both at the front are ready, and being ready can be withdrawn", () => {
    const { room, ready } = party("ABC");
    ready("AC");
    ready("A", false);
    ready("B");
    expect(room.all("startMatch")).toEqual([]);
    ready("A");
    expect(room.all("startMatch")).toHaveLength(1);
  });

  test("the winner stays in the same seat, the next comes on, and the score adds up", () => {
    const { room, play, seated, line, people } = party("ABC");
    expect([play("B"), seated(), line()]).toEqual(["AB", ["C", "B"], "BCA"]);
    expect([play("B"), play("A")]).toEqual(["BC", "AB"]);
    expect(room.view.members).toMatchObject([
      { name: "A", wins: 1, played: 2 },
      { name: "C", wins: 0, played: 1 },
      { name: "B", wins: 2, played: 3 },
    ]);
    const toC = room.all("notify").filter(({ connection }) => connection === people.C!.connection);
    expect(toC.map(({ notice }) => "seat" in notice && notice.seat)).toEqual([null, 0, null, 1]);
  });

  test.each(["ABC", "ABCD", "ABCDE", "ABCDEF"])(
    "taking turns, %s get as many matches, and the pairs mix",
    (letters) => {
      const { room, play, lead } = party(letters);
      lead({ kind: "set", rotation: "turns" });
      const pairs = new Set(Array.from({ length: letters.length * 4 }, () => play()));
      expect(room.view.members.map(({ played }) => played)).toEqual(Array(letters.length).fill(8));
      expect(pairs.size).toBeGreaterThanOrEqual(
        Math.min(2 * letters.length, (letters.length * (letters.length - 1)) / 2),
      );
    },
  );

  test("affection is no win, and sends both to the back", () => {
    const { room, ready, line } = party("ABC");
    ready("AB");
    room.finish({ ending: "affection", winners: [0, 1] });
    expect([line(), room.view.members.map(({ wins }) => wins)]).toEqual(["CAB", [0, 0, 0]]);
  });

  test("a result is shown for 4 s even when the next fighters are ready, and a ready sent in the match is not kept", () => {
    const { room, ready, member } = party("ABC");
    ready("ABCA");
    room.finish();
    expect([member("A").ready, member("C").ready]).toEqual([false, true]);
    ready("A");
    room.wait(3.5);
    expect(room.lobby.phase).toBe("finished");
    room.wait(0.5);
    expect(room.lobby).toMatchObject({ phase: "countdown", bout: 2 });
  });

  test("one who keeps a ready rival waiting for 20 s goes to the back", () => {
    const { room, ready, line, member, seated } = party("ABC");
    room.wait(100);
    expect([line(), member("B").readySeconds]).toEqual(["ABC", 0]);
    ready("AC");
    room.wait(19.5);
    expect([line(), member("B").readySeconds]).toEqual(["ABC", 1]);
    room.wait(0.5);
    expect([line(), seated(), room.lobby.phase]).toEqual(["ACB", ["A", "C"], "countdown"]);
  });

  test("with nobody behind, there is no clock", () => {
    const { ready, member } = party("AB");
    ready("A");
    expect(member("B").readySeconds).toBe(0);
  });

  test("the line passes by one who sits out, who comes back in at its end", () => {
    const { room, people, seated, line } = party("ABCD");
    room.ask(people.A!.connection, { kind: "sitOut", sittingOut: true });
    room.ask(people.C!.connection, { kind: "sitOut", sittingOut: true });
    expect(seated()).toEqual(["D", "B"]);
    room.ask(people.A!.connection, { kind: "sitOut", sittingOut: false });
    expect([line(), seated()]).toEqual(["BDCA", ["D", "B"]]);
  });

  test("a new connection is not ready, since its page may not draw yet", () => {
    const { room, people, ready, member } = party("AB");
    ready("A");
    room.join({ seatToken: people.A!.seatToken });
    ready("B");
    expect([member("A").ready, room.lobby.phase]).toEqual([false, "waiting"]);
  });

  test("two bots never fight while a person stands in line, nor when everyone sits out", () => {
    const { room, people, seated } = party("A", { seats: ["bot:easy", "bot:easy"] });
    expect([seated(), room.view.members.map(({ name }) => name)]).toEqual([
      ["Easy bot", "A"],
      ["Easy bot", "Easy bot (2)", "A"],
    ]);
    room.ask(people.A!.connection, { kind: "sitOut", sittingOut: true });
    expect([seated(), room.all("startMatch")]).toEqual([["", ""], []]);
  });
});

describe("members", () => {
  test("the seventeenth is told that the party is full, and can watch", () => {
    const { room, lead } = party("ABCDEFGHIJKLMNOP");
    expect([room.view.members.length, room.apply().refused]).toEqual([MAX_MEMBERS, "matchFull"]);
    expect(lead({ kind: "addBot", level: "easy" })).toMatchObject(refusal("full"));
    expect([room.connect().refused, listingOf(room.lobby, 0).match.openSeats]).toEqual([undefined, 0]);
  });

  test("names that look alike get a number, also after a change of name", () => {
    const { room, people } = party("A");
    for (const name of ["Ann", "ann", "Ａｎｎ\u200b", ""]) room.join({ name });
    room.ask(people.A!.connection, { kind: "rename", name: "ANN" });
    const names = room.view.members.map(({ name }) => name);
    expect(names).toEqual(["ANN (4)", "Ann", "ann (2)", "Ａｎｎ\u200b (3)", "Giraffe 5"]);
  });

  test("one who was gone comes back with the score, at the end of the line, even when it is locked", () => {
    const { room, people, play, lead, line, member } = party("ABC");
    play("B");
    lead({ kind: "set", locked: true });
    room.send({ kind: "dropped", connection: people.B!.connection });
    room.wait(30);
    expect([line(), room.apply().refused]).toEqual(["CA", "partyLocked"]);
    expect(room.join({ seatToken: people.B!.seatToken }).member).toBe(people.B!.member);
    expect([line(), member("B").wins]).toEqual(["CAB", 1]);
  });

  test("a party remembers only so many who have gone", () => {
    const { room } = party("A");
    for (let visitor = 0; visitor < 2 * MAX_FORMER_MEMBERS; visitor++) {
      room.send({ kind: "left", connection: room.join().connection });
    }
    expect(room.lobby.members).toHaveLength(1 + MAX_FORMER_MEMBERS);
  });

  test("cheers come three at once and then one in 2 s, and not from spectators", () => {
    const { room, people } = party("A");
    const cheer = (connection = people.A!.connection) => room.ask(connection, { kind: "cheer", cheer: "wow" })[0]!.kind;
    expect([cheer(), cheer(), cheer(), cheer()]).toEqual(["broadcast", "broadcast", "broadcast", "refuseMessage"]);
    room.wait(2);
    expect([cheer(), cheer(), cheer(room.connect().connection)]).toEqual([
      "broadcast",
      "refuseMessage",
      "refuseMessage",
    ]);
  });
});

describe("the leader", () => {
  test.each<LeaderCommand>([
    { kind: "set", locked: true },
    { kind: "addBot", level: "hard" },
    { kind: "remove", member: 1 },
    { kind: "move", member: 2, place: 0 },
    { kind: "passLead", member: 2 },
  ])("alone may $kind", (command) => {
    const { room, lead } = party("AB");
    const before = room.view;
    expect([lead(command, "B"), room.view]).toMatchObject([refusal("leader"), before]);
  });

  test("changes the mode and the rounds for the next match, and not the one that runs", () => {
    const { room, lead, ready } = party("ABCDE");
    ready("AB");
    lead({ kind: "set", mode: "brawl", rounds: 3 });
    expect(room.lobby.lineUp).toEqual({ mode: "duel", seats: ["human", "human"] });
    room.finish();
    room.wait(8);
    expect(room.lobby.lineUp).toEqual({ mode: "brawl", seats: Array(4).fill("human"), tuning: { roundsToWin: 3 } });
  });

  test("reorders the line, but not past those who fight", () => {
    const { lead, member, line, ready } = party("ABCD");
    lead({ kind: "move", member: member("D").id, place: 0 });
    ready("DA");
    expect(lead({ kind: "move", member: member("A").id, place: 3 })).toMatchObject(refusal("fighting"));
    lead({ kind: "move", member: member("C").id, place: 0 });
    expect(line()).toBe("DACB");
  });

  test("removes a fighter, who forfeits and whose token is void", () => {
    const { room, people, lead, member, ready, line } = party("ABC");
    ready("AB");
    expect(lead({ kind: "remove", member: member("B").id }).slice(1)).toMatchObject([
      { kind: "forfeit", seat: 1 },
      { kind: "disconnect", connection: people.B!.connection, cause: "removed" },
    ]);
    expect([line(), room.apply({ seatToken: people.B!.seatToken }).refused]).toEqual(["AC", "seatLost"]);
  });

  test("keeps the lead through a reload, and on leaving passes it to whoever has been here longest", () => {
    const { room, people, play } = party("ABC");
    play("A");
    room.send({ kind: "dropped", connection: people.A!.connection });
    room.wait(29.5);
    expect(room.view.party!.leader).toBe(people.A!.member);
    room.wait(0.5);
    expect(room.view.party!.leader).toBe(people.B!.member);
  });
});

describe("the host", () => {
  /** A's link has been down for long enough to lose the place. */
  function hostAway(letters: string, locked = false) {
    const made = party(letters);
    const { room, people, lead } = made;
    lead({ kind: "set", locked });
    room.send({ kind: "dropped", connection: people.A!.connection });
    room.wait(30);
    const comeBack = (name = "A") => (people[name] = room.join({ seatToken: people[name]!.seatToken }));
    const leader = () => room.view.members.find(({ id }) => id === room.view.party!.leader)?.name;
    return { ...made, comeBack, leader };
  }

  test.each([false, true])("leads again on return, and a newcomer acts meanwhile; restart: %s", (restarts) => {
    const { room, comeBack, leader } = hostAway("A");
    if (restarts) room.restart();
    room.join({ name: "N" });
    expect(leader()).toBe("N");
    comeBack();
    expect(leader()).toBe("A");
  });

  test("who is slow to return after a restart keeps the place in line, and is acted for after 30 s", () => {
    const { room, people, line } = party("AB");
    room.restart();
    room.join({ seatToken: people.B!.seatToken });
    const leaders = [29.5, 0.5].map((seconds) => (room.wait(seconds), room.view.party!.leader));
    expect([leaders, line()]).toEqual([[people.A!.member, people.B!.member], "AB"]);
  });

  test("finds the party locked, also after a restart", () => {
    const { room, comeBack } = hostAway("A", true);
    room.restart();
    expect(room.apply().refused).toBe("partyLocked");
    comeBack();
    expect(room.view.party!.locked).toBe(true);
  });

  test("gives the lead away for good, which one who only acts cannot", () => {
    const { room, people, lead, member, comeBack, leader } = hostAway("ABC");
    lead({ kind: "passLead", member: member("C").id }, "B");
    expect(leader()).toBe("C");
    comeBack();
    expect(leader()).toBe("A");
    lead({ kind: "passLead", member: member("B").id });
    room.send({ kind: "left", connection: people.B!.connection });
    expect(leader()).toBe("C");
    comeBack("B");
    expect(leader()).toBe("B");
  });

  test("cannot be removed on the way back in", () => {
    const { room, people, lead } = hostAway("AB");
    room.apply({ seatToken: people.A!.seatToken });
    expect(lead({ kind: "remove", member: people.A!.member! }, "B")).toMatchObject(refusal("host"));
  });

  test("is neither forgotten nor shut out by a crowd", () => {
    const { room, comeBack, leader } = hostAway("AB");
    for (let visitor = 0; visitor <= MAX_FORMER_MEMBERS; visitor++)
      room.send({ kind: "left", connection: room.join().connection });
    while (!room.apply().refused);
    expect(listingOf(room.lobby, 0).match.openSeats).toBe(0);
    comeBack();
    expect([leader(), room.view.members.length]).toEqual(["A", MAX_MEMBERS]);
  });
});

describe("a member who comes back", () => {
  test("is told of a removal that happened meanwhile", () => {
    const { room, people, lead } = party("AB");
    room.send({ kind: "dropped", connection: people.B!.connection });
    lead({ kind: "remove", member: people.B!.member! });
    room.apply({ seatToken: people.B!.seatToken });
    expect(room.refusal).toBe("The party's leader has removed you.");
  });

  test("is let in after the server's host has only disconnected them", () => {
    const { room, people } = party("AB");
    room.send({ kind: "expelled", connection: people.B!.connection });
    expect(room.apply({ seatToken: people.B!.seatToken }).member).toBe(people.B!.member);
  });

  test.each([5, 30])("after %i s has the name that they give, or else their old one", (seconds) => {
    const { room, people, line } = party("AB");
    for (const name of ["Z", ""]) {
      room.send({ kind: "dropped", connection: people.B!.connection });
      room.wait(seconds);
      people.B = room.join({ seatToken: people.B!.seatToken, name });
      expect(line()).toBe("AZ");
    }
  });

  test("to a match whose rival is still away has not lost it", () => {
    const { room, people, ready, line } = party("ABC");
    ready("AB");
    room.send({ kind: "dropped", connection: people.B!.connection });
    room.send({ kind: "left", connection: people.A!.connection });
    for (const name of "AB") room.join({ seatToken: people[name]!.seatToken });
    expect([room.all("forfeit"), room.view.pause, line()]).toEqual([[], undefined, "ABC"]);
  });
});

describe("an empty party", () => {
  test("stays locked, may sleep after 30 s, and lasts for 24 hours from the last leaving", () => {
    const { room, people, lead } = party("A");
    lead({ kind: "set", locked: true });
    room.wait(5000);
    room.send({ kind: "left", connection: people.A!.connection });
    expect([room.view.party!.locked, sleepMsOf(room.lobby, room.nowMs + 29_000)]).toEqual([true, undefined]);
    expect(sleepMsOf(room.lobby, room.nowMs + 30_000)).toBe((PARTY_SECONDS - 30) * 1000);
    room.wait(PARTY_SECONDS - 1);
    expect(room.closeCause).toBeUndefined();
    room.wait(1);
    expect(room.closeCause).toBe("closed");
  });
});

test("a party keeps its members, line, leader and score through a restart, and an exception ends only its match", () => {
  const { room, people, play, ready } = party("ABC");
  play("B");
  const before = room.view;
  room.restart();
  room.wait(100);
  for (const [name, { seatToken }] of Object.entries(people)) people[name] = room.join({ seatToken });
  expect(room.view).toEqual(before);

  ready("BC");
  expect(room.send({ kind: "matchBroke", cause: "fault" })).toMatchObject([
    { notice: { kind: "cutShort", cause: "fault" } },
    { kind: "save" },
  ]);
  expect([room.lobby.phase, room.view, room.closeCause]).toEqual(["waiting", before, undefined]);
});
