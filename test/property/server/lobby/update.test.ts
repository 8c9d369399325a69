/** Any events, in any order and at any times, against any kind of room. */
import fc from "fast-check";
import { expect, test } from "vitest";
import type { LobbyEvent } from "../../../../server/lobby/events.ts";
import { isPlaying, type Lobby, type MatchPlan } from "../../../../server/lobby/lobby.ts";
import { update } from "../../../../server/lobby/update.ts";
import { listingOf } from "../../../../server/lobby/views.ts";
import type { Ticket } from "../../../../shared/protocol/api.ts";
import { LobbyRun, SETTINGS } from "../../../support/lobby.ts";

const RUNS = { seed: 2567, numRuns: 400 };
/** The longest that any deadline lies ahead: a whole match. */
const LONGEST_SECONDS = 1800;

const plans = fc.constantFrom<Partial<MatchPlan>>(
  {},
  { private: true },
  { quick: true },
  { seats: ["bot:easy", "human"] },
  { seats: ["bot:easy", "bot:hard"] },
  { mode: "brawl", seats: ["human", "bot:easy", "human", "human"] },
);

/** `pick` chooses among tokens and connections, the newest first, so that stale ones come up too. */
type Move = (room: LobbyRun, pick: number) => unknown;

const tokenAt = (room: LobbyRun, pick: number) =>
  [...new Set(room.all("answer").flatMap(({ admission }) => ("seatToken" in admission ? admission.seatToken : [])))].at(
    -1 - pick,
  );
const welcomed = (room: LobbyRun) => room.all("notify").filter(({ notice }) => notice.kind === "welcome");
const connectionAt = (room: LobbyRun, pick: number) => welcomed(room).at(-1 - pick)?.connection ?? 0;
const sending =
  (event: LobbyEvent): Move =>
  (room) =>
    room.send(event);
const byConnection =
  (kind: "dropped" | "left" | "rematchAsked"): Move =>
  (room, pick) =>
    room.send({ kind, connection: connectionAt(room, pick) });

/** Each with how often it comes up. */
const MOVES: Record<string, [weight: number, Move]> = {
  join: [12, (room) => room.connect(room.apply().seatToken ?? "none")],
  apply: [3, (room, pick) => room.apply({ paired: pick > 0 })],
  reapply: [3, (room, pick) => room.apply({ seatToken: tokenAt(room, pick) ?? "made up", returnOnly: pick === 1 })],
  connect: [6, (room, pick) => room.connect(tokenAt(room, pick) ?? "made up")],
  watch: [3, (room) => room.connect()],
  drop: [4, byConnection("dropped")],
  leave: [2, byConnection("left")],
  askForRematch: [4, byConnection("rematchAsked")],
  allAskForRematch: [
    6,
    (room) => room.lobby.members.map(({ connection = 0 }) => room.send({ kind: "rematchAsked", connection })),
  ],
  fight: [2, sending({ kind: "phaseChanged", phase: "fighting" })],
  finish: [8, sending({ kind: "phaseChanged", phase: "finished" })],
  endSave: [4, (room) => room.lobby.unsavedResults > 0 && room.send({ kind: "saveEnded", bout: room.lobby.bout })],
  beginMove: [2, sending({ kind: "moveBegan" })],
  endMove: [2, (room, pick) => room.send({ kind: "moveEnded", ticket: pick > 1 ? ({} as Ticket) : undefined })],
  wait: [8, (room, pick) => room.wait([0.5, 5, 15, 30][pick]!)],
  stop: [1, (room, pick) => room.send(pick === 1 ? { kind: "failed" } : { kind: "drainBegan", seconds: pick * 20 })],
};
const names = fc.constantFrom(...Object.entries(MOVES).flatMap(([name, [weight]]) => Array<string>(weight).fill(name)));
const histories = fc.array(fc.tuple(names, fc.nat(3)), { maxLength: 60, size: "max" });

/** Plays every history, and calls `check` after each move with the lobby before it. */
function forAllHistories(check: (room: LobbyRun, before: Lobby) => void) {
  const property = fc.property(plans, histories, (plan, history) => {
    const room = new LobbyRun(plan);
    for (const [name, pick] of history) {
      const before = room.lobby;
      MOVES[name]![1](room, pick);
      check(room, before);
    }
  });
  fc.assert(property, RUNS);
}

const hasRepeats = (values: readonly unknown[]) => new Set(values).size < values.length;

test("no seat, token or connection is held twice, and a fighter is connected exactly while present", () => {
  forAllHistories(({ lobby: { members, spectators, plan } }) => {
    const connections = [...members.flatMap(({ connection }) => connection ?? []), ...spectators];
    const held = [members.map(({ seat }) => seat), members.map(({ token }) => token), connections];
    expect(held.filter(hasRepeats)).toEqual([]);
    expect(members.filter(({ seat }) => plan.seats[seat] !== "human")).toEqual([]);
    expect(members.filter(({ status, connection }) => (status === "present") !== (connection !== undefined))).toEqual(
      [],
    );
    expect(spectators.length).toBeLessThanOrEqual(SETTINGS.maxSpectators);
  });
});

test("once a match has begun, no seat changes hands and nobody who left comes back", () => {
  forAllHistories(({ lobby }, before) => {
    if (before.bout === 0) return;
    expect(lobby.members.map(({ token }) => token)).toEqual(before.members.map(({ token }) => token));
    expect(
      lobby.members.filter(({ status }, at) => before.members[at]!.status === "left" && status !== "left"),
    ).toEqual([]);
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
  expect(mostBouts).toBeGreaterThan(3);
});

test("a match starts only with every fighter connected, and never while draining", () => {
  forAllHistories(({ lobby }, before) => {
    if (lobby.bout === before.bout) return;
    const connected = lobby.members.filter(({ connection }) => connection !== undefined);
    expect(connected).toHaveLength(lobby.plan.seats.filter((kind) => kind === "human").length);
    expect([isPlaying(lobby), lobby.shutdownAtMs]).toEqual([true, undefined]);
  });
});

test("whatever has happened, time alone closes the room", () => {
  forAllHistories(({ lobby, nowMs }) => {
    expect(update(lobby, { kind: "timePassed" }, nowMs + LONGEST_SECONDS * 1000).lobby.isClosed).toBe(true);
  });
});

test("a lobby read back from JSON carries on alike, an event leaves the old lobby as it was, and no listing has a token", () => {
  forAllHistories(({ lobby, nowMs }) => {
    const stored = JSON.stringify(lobby);
    const event = { kind: "dropped", connection: lobby.members[0]?.connection ?? 1 } as const;
    expect(update(JSON.parse(stored), event, nowMs + 20_000)).toEqual(update(lobby, event, nowMs + 20_000));
    expect(JSON.parse(stored)).toEqual(lobby);
    expect(JSON.stringify(listingOf(lobby, nowMs))).not.toContain("token");
  });
});
