/** Any events, in any order and at any times, against any kind of room. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { PARTY_SECONDS } from "../../../../server/lobby/closing.ts";
import type { LobbyEffect, LobbyEvent, MemberRequest } from "../../../../server/lobby/events.ts";
import { partyOf } from "../../../../server/lobby/kinds.ts";
import {
  holdsPlace,
  isFighting,
  isPlaying,
  memberIn,
  peopleIn,
  type Lobby,
  type RoomPlan,
} from "../../../../server/lobby/lobby.ts";
import { isAbsent } from "../../../../server/lobby/pauses.ts";
import { update } from "../../../../server/lobby/update.ts";
import { listingOf } from "../../../../server/lobby/views.ts";
import type { Ticket } from "../../../../shared/protocol/api.ts";
import { MAX_MEMBERS, type LeaderCommand } from "../../../../shared/protocol/party.ts";
import { modeOf, OPEN_MODE_IDS } from "../../../../shared/sim/modes/modes.ts";
import { LobbyRun, SETTINGS } from "../../../support/lobby.ts";

const RUNS = { seed: 2567, numRuns: 400 };

const plans = fc.constantFrom<Partial<RoomPlan>>(
  {},
  { kind: "private" },
  { kind: "quick" },
  { seats: ["bot:easy", "human"] },
  { seats: ["bot:easy", "bot:hard"] },
  { mode: "brawl", seats: ["human", "bot:easy", "human", "human"] },
  { kind: "party" },
  { kind: "party", seats: ["human", "bot:easy"] },
  { kind: "party", mode: "brawl", seats: ["human", "bot:easy", "human"] },
);

/** `pick` chooses among tokens and connections, the newest first, so that stale ones come up too. */
type Move = (room: LobbyRun, pick: number) => unknown;

const tokenAt = (room: LobbyRun, pick: number) =>
  [
    ...new Set(room.all("answer").flatMap(({ admission }) => ("tokenHash" in admission && admission.tokenHash) || [])),
  ].at(-1 - pick);
const welcomed = (room: LobbyRun) => room.all("notify").filter(({ notice }) => notice.kind === "welcome");
const connectionAt = (room: LobbyRun, pick: number) => welcomed(room).at(-1 - pick)?.connection ?? 0;
const idAt = ({ lobby }: LobbyRun, pick: number) => lobby.members[pick]?.id ?? 0;
const sending =
  (event: LobbyEvent): Move =>
  (room) =>
    room.send(event);
const byConnection =
  (kind: "dropped" | "left"): Move =>
  (room, pick) =>
    room.send({ kind, connection: connectionAt(room, pick) });
const asking =
  (request: MemberRequest): Move =>
  (room, pick) =>
    room.ask(connectionAt(room, pick), request);
const leading =
  (command: (room: LobbyRun, pick: number) => LeaderCommand): Move =>
  (room, pick) => {
    const leader = room.lobby.members.find(({ id }) => id === partyOf(room.lobby)?.leader);
    room.ask(leader?.connection ?? 0, { kind: "lead", command: command(room, pick) });
  };

/** Each with how often it comes up. */
const MOVES: Record<string, [weight: number, Move]> = {
  join: [12, (room, pick) => room.connect(room.apply({ name: "Ann", readyCheck: pick === 3 }).seatToken ?? "none")],
  apply: [3, (room, pick) => room.apply({ paired: pick > 0 })],
  reapply: [3, (room, pick) => room.apply({ seatToken: tokenAt(room, pick) ?? "made up", returnOnly: pick === 1 })],
  connect: [8, (room, pick) => room.connect(tokenAt(room, pick) ?? "made up")],
  watch: [3, (room) => room.connect()],
  drop: [4, byConnection("dropped")],
  leave: [2, byConnection("left")],
  desert: [2, (room, pick) => [byConnection("dropped")(room, pick % 2), byConnection("left")(room, 1 - (pick % 2))]],
  fallSilent: [
    2,
    (room, pick) => room.send({ kind: "silenceChanged", connection: connectionAt(room, 0), isSilent: pick > 0 }),
  ],
  askForRematch: [3, asking({ kind: "rematch" })],
  withdraw: [1, asking({ kind: "ready", ready: false })],
  sitOut: [1, asking({ kind: "sitOut", sittingOut: true })],
  rename: [1, asking({ kind: "rename", name: "ann" })],
  allGetReady: [
    10,
    (room) => room.lobby.members.map(({ connection = 0 }) => room.ask(connection, { kind: "ready", ready: true })),
  ],
  set: [2, leading((_, pick) => ({ kind: "set", mode: OPEN_MODE_IDS[pick], rotation: "turns", locked: pick === 3 }))],
  addBot: [2, leading(() => ({ kind: "addBot", level: "easy" }))],
  remove: [2, leading((room, pick) => ({ kind: "remove", member: idAt(room, pick) }))],
  move: [2, leading((room, pick) => ({ kind: "move", member: idAt(room, pick), place: 3 - pick }))],
  passLead: [2, leading((room, pick) => ({ kind: "passLead", member: idAt(room, pick) }))],
  fight: [2, sending({ kind: "phaseChanged", phase: "fighting" })],
  finish: [8, (room, pick) => room.finish({ winners: [pick % 2] })],
  endSave: [4, (room) => room.lobby.unsavedResults > 0 && room.send({ kind: "saveEnded", bout: room.lobby.bout })],
  beginMove: [2, sending({ kind: "moveBegan" })],
  endMove: [2, (room, pick) => room.send({ kind: "moveEnded", ticket: pick > 1 ? ({} as Ticket) : undefined })],
  wait: [10, (room, pick) => room.wait([0.5, 5, 15, 30][pick]!)],
  restart: [2, (room) => room.lobby.closure !== "closed" && room.restart()],
  stop: [
    1,
    (room, pick) =>
      room.send(
        pick === 1
          ? { kind: "failed" }
          : pick === 2
            ? { kind: "matchBroke", cause: "fault" }
            : { kind: "drainBegan", seconds: pick * 20 },
      ),
  ],
};
const names = fc.constantFrom(...Object.entries(MOVES).flatMap(([name, [weight]]) => Array<string>(weight).fill(name)));
const histories = fc.array(fc.tuple(names, fc.nat(3)), { maxLength: 60, size: "max" });

/** Plays every history, and calls `check` after each move with the lobby before it. */
function forAllHistories(check: (room: LobbyRun, before: Lobby, move: string, effects: LobbyEffect[]) => void) {
  const property = fc.property(plans, histories, (plan, history) => {
    const room = new LobbyRun(plan);
    for (const [name, pick] of history) {
      const [before, known] = [room.lobby, room.effects.length];
      MOVES[name]![1](room, pick);
      check(room, before, name, room.effects.slice(known));
    }
  });
  fc.assert(property, RUNS);
}

const hasRepeats = (values: readonly unknown[]) => new Set(values).size < values.length;

test("no seat, token or connection is held twice, and a person is connected exactly while present", () => {
  forAllHistories(({ lobby: { members, spectators, lineUp } }) => {
    const people = members.filter(({ kind }) => kind === "human");
    const connections = [...people.flatMap(({ connection }) => connection ?? []), ...spectators];
    const held = [members.flatMap(({ seat }) => seat ?? []), people.map(({ tokenHash }) => tokenHash), connections];
    expect([
      ...held.filter(hasRepeats),
      ...members.filter(({ seat, kind }) => seat !== undefined && lineUp.seats[seat] !== kind),
      ...people.filter(({ status, connection }) => (status === "present") !== (connection !== undefined)),
    ]).toEqual([]);
    expect(spectators.length).toBeLessThanOrEqual(SETTINGS.maxSpectators);
  });
});

test("a party has a leader whenever someone is there, distinct names, and a line-up that its mode can play", () => {
  forAllHistories(({ lobby, view }) => {
    if (!partyOf(lobby)) return;
    const people = peopleIn(lobby);
    const { min, max } = modeOf(lobby.lineUp.mode).seats;
    expect({
      isLed: people.some(({ id }) => id === view.party!.leader) || people.every(({ status }) => status !== "present"),
      hasTwins: hasRepeats(view.members.map(({ name }) => name.toLowerCase())),
      fits: view.members.length <= MAX_MEMBERS && lobby.lineUp.seats.length >= min && lobby.lineUp.seats.length <= max,
    }).toEqual({ isLed: true, hasTwins: false, fits: true });
  });
});

test("the host leads whenever there, and only a leader's word changes the host or the lock", () => {
  let acted = 0;
  forAllHistories(({ lobby }, before, move) => {
    const [party, was] = [partyOf(lobby), partyOf(before)];
    if (!party || !was?.host) return;
    const host = lobby.members.find(({ id }) => id === party.host)!;
    expect({
      isDeposed: host.status === "removed" || (host.status === "present" && party.leader !== host.id),
      isTaken: party.host !== was.host && !(move === "passLead" && was.leader === was.host),
      hasUnlocked: party.rules.locked !== was.rules.locked && move !== "set",
    }).toEqual({ isDeposed: false, isTaken: false, hasUnlocked: false });
    if (party.leader !== host.id && party.leader > 0) acted++;
  });
  expect(acted).toBeGreaterThan(0);
});

test("a leaver never forfeits to absent rivals, nor keeps one who is there waiting", () => {
  let spared = 0;
  forAllHistories(({ lobby, view }, _, move, effects) => {
    const fighters = lobby.members.filter((member) => isFighting(lobby, member));
    const hasBot = lobby.lineUp.seats.some((kind, seat) => kind !== "human" && !memberIn(lobby, seat));
    const isAnybodyThere = hasBot || fighters.some((member) => holdsPlace(member) && !isAbsent(member));
    if (lobby.closure || !isPlaying(lobby)) return;
    if (move === "leave" && effects.some(({ kind }) => kind === "forfeit") && fighters.length > 0)
      expect(isAnybodyThere || view.pause?.cause === "restart").toBe(true);
    if (fighters.every(holdsPlace)) return;
    expect([isAnybodyThere, fighters.some(({ status }) => status === "away") && !view.pause]).toEqual([false, false]);
    spared++;
  });
  expect(spared).toBeGreaterThan(0);
});

test("no seat changes hands during a match, and outside a party nobody who left one comes back", () => {
  const seating = ({ members }: Lobby) =>
    Object.fromEntries(members.map(({ seat, id }) => [seat ?? -1, seat === undefined || id]));
  forAllHistories(({ lobby }, before) => {
    if (before.bout === 0 || (partyOf(lobby) && !(isPlaying(before) && isPlaying(lobby) && lobby.bout === before.bout)))
      return;
    expect({ ...seating(lobby), [-1]: true }).toEqual({ ...seating(before), [-1]: true });
    if (partyOf(lobby)) return;
    expect(lobby.members.filter((member, at) => !holdsPlace(before.members[at]!) && holdsPlace(member))).toEqual([]);
  });
});

test("each match is saved once at most, and always before the next one starts or its result is shown", () => {
  let mostBouts = 0;
  forAllHistories(({ lobby, effects }) => {
    const story = effects.map(
      ({ kind }) => ({ startMatch: "(", save: ")", forfeit: "f", close: "." })[kind as string] ?? "",
    );
    // A forfeit comes only while a match runs, and nothing comes after the close.
    expect(story.join("")).toMatch(lobby.phase === "finished" ? /^(\(f*\))+\.?$/ : /^(\(f*\))*(\(f*)?\.?$/);
    const saved = effects.flatMap((effect) => (effect.kind === "save" ? effect.order.bout : []));
    expect(saved).toEqual(saved.map((_, index) => index + 1));
    mostBouts = Math.max(mostBouts, lobby.bout);
  });
  expect(mostBouts).toBeGreaterThan(2);
});

test("a match starts only with every fighter connected, and never while draining", () => {
  forAllHistories(({ lobby }, before) => {
    if (lobby.bout === before.bout) return;
    const connected = lobby.members.filter(({ connection, seat }) => connection !== undefined && seat !== undefined);
    expect(connected).toHaveLength(lobby.lineUp.seats.filter((kind) => kind === "human").length);
    expect([isPlaying(lobby), lobby.drain]).toEqual([true, undefined]);
  });
});

test("whatever has happened, the room closes once everyone is gone and enough time has passed", () => {
  forAllHistories((room) => {
    let { lobby, nowMs } = room;
    const connections = [...lobby.spectators, ...lobby.members.flatMap(({ connection }) => connection ?? [])];
    for (const connection of connections) ({ lobby } = update(lobby, { kind: "dropped", connection }, nowMs));
    for (const seconds of [600, PARTY_SECONDS])
      ({ lobby } = update(lobby, { kind: "timePassed" }, (nowMs += seconds * 1000)));
    expect(lobby.closure).toBeDefined();
  });
});

test("a lobby read back from JSON carries on alike, an event leaves the old lobby as it was, and no view has a token", () => {
  forAllHistories(({ lobby, nowMs, view }) => {
    const stored = JSON.stringify(lobby);
    const event = { kind: "dropped", connection: lobby.members[0]?.connection ?? 1 } as const;
    expect(update(JSON.parse(stored), event, nowMs + 20_000)).toEqual(update(lobby, event, nowMs + 20_000));
    expect(JSON.stringify(lobby)).toBe(stored);
    expect(JSON.stringify([listingOf(lobby, nowMs), view])).not.toContain("token");
  });
});
