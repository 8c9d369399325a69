/** What others are shown of a lobby. No view holds a token's hash. */
import type { ListedRoom } from "../../shared/protocol/api.ts";
import type { Presence, SeatView } from "../../shared/protocol/frame.ts";
import type { MemberView, RoomView } from "../../shared/protocol/room-view.ts";
import { flagsOf, partyOf, rulesOf } from "./kinds.ts";
import { calledIn } from "./line.ts";
import { freeSeats, holdsPlace, memberIn, peopleIn, type Lobby, type Member } from "./lobby.ts";
import { placesLeft } from "./members.ts";
import { nameIn } from "./names.ts";
import { isAbsent, pauseOf } from "./pauses.ts";
import { waiterIn, type Waiter } from "./queue.ts";
import { isReady } from "./readiness.ts";

/** What a room tells the matchmakers of every process about itself. */
export interface Listing {
  readonly match: ListedRoom;
  /** How many are connected. */
  readonly people: number;
  readonly waiter?: Waiter | undefined;
}

export function seatView(lobby: Lobby, seat: number, nowMs: number): SeatView {
  const member = memberIn(lobby, seat);
  const presence = member ? presenceOf(member) : lobby.lineUp.seats[seat] === "human" ? "empty" : "present";
  return {
    name: presence === "empty" ? "" : nameIn(lobby, seat),
    presence,
    graceSeconds: presence === "away" ? wholeSeconds(member!.deadlineMs - nowMs) : 0,
    wantsRematch: lobby.phase === "finished" && (member?.ready ?? false),
  };
}

export function roomView(lobby: Lobby, nowMs: number): Omit<RoomView, "roundTicksLeft"> {
  const party = partyOf(lobby);
  const called = calledIn(lobby);
  const members = lobby.members.filter(holdsPlace).map((member): MemberView => {
    const { id, name, kind, wins, played, sittingOut, seat, readyByMs = nowMs } = member;
    const ready = isReady(lobby, member);
    return {
      id,
      name: seat === undefined ? name : nameIn(lobby, seat),
      kind,
      presence: presenceOf(member),
      wins,
      played,
      ready,
      sittingOut,
      seat: seat ?? -1,
      called: called.includes(member),
      readySeconds: ready ? 0 : wholeSeconds(readyByMs - nowMs),
    };
  });
  const pause = pauseOf(lobby, nowMs);
  return {
    members,
    party: party && { ...party.rules, leader: party.leader, host: party.host ?? 0 },
    pause,
    spectators: lobby.spectators.length,
  };
}

export function listingOf(lobby: Lobby, nowMs: number): Listing {
  const { id, createdAt, phase, lineUp } = lobby;
  const seats = lineUp.seats.map((kind, seat) => {
    const { name, presence } = seatView(lobby, seat, nowMs);
    return { kind, name, presence };
  });
  const spectators = lobby.spectators.length;
  const ratings = lobby.members.flatMap(({ guest }) => guest?.rating ?? []);
  const rating = ratings.length > 0 ? Math.round(ratings.reduce((a, b) => a + b) / ratings.length) : undefined;
  const leader = lobby.members.find((member) => member.id === partyOf(lobby)?.leader)?.name;
  const openSeats = openSeatsOf(lobby);
  const waiter = waiterIn(lobby, nowMs);
  const extras = { rating, leader, queueing: waiter?.connected || undefined };
  return {
    match: { id, ...flagsOf(lobby), mode: lineUp.mode, createdAt, phase, seats, openSeats, spectators, ...extras },
    people: spectators + peopleIn(lobby).filter(({ status }) => status === "present").length,
    waiter,
  };
}

function openSeatsOf(lobby: Lobby): number {
  const party = partyOf(lobby);
  if (rulesOf(lobby).isPaired || party?.rules.locked) return 0;
  return party ? placesLeft(lobby) : freeSeats(lobby).length;
}

function presenceOf(member: Member): Presence {
  if (!holdsPlace(member)) return "left";
  return member.status === "reserved" ? "empty" : isAbsent(member) ? "away" : "present";
}

function wholeSeconds(ms: number): number {
  return Math.max(0, Math.ceil(ms / 1000));
}
