/** A party's line: who fights next, and where they stand afterwards. */
import { MAX_MEMBERS } from "../../shared/protocol/party.ts";
import type { SeatKind } from "../../shared/protocol/setup.ts";
import { modeOf } from "../../shared/sim/modes/modes.ts";
import type { LobbyEffect } from "./events.ts";
import { partyOf } from "./kinds.ts";
import { holdsPlace, isPlaying, type Lobby, type Member } from "./lobby.ts";

/** When taking turns, the front of the line fights one of this many behind it. Strict pairs would never mix. */
const RIVAL_CHOICES = 3;

export function lineOf({ members }: Lobby): Member[] {
  return members.filter((member) => holdsPlace(member) && !member.sittingOut);
}

/** Those for whom the next match waits. They may be too few for it. */
export function calledIn(lobby: Lobby): Member[] {
  if (isPlaying(lobby)) return [];
  const party = partyOf(lobby);
  if (!party) return lobby.members.filter(holdsPlace);
  const line = lineOf(lobby);
  const called = line.slice(0, modeOf(party.rules.mode).seats.max);
  const person = line.find(({ kind }) => kind === "human");
  // Nobody stands in line to watch two bots.
  return !person ? [] : called.includes(person) ? called : [...called.slice(0, -1), person];
}

export function sendToBack(lobby: Lobby, moved: readonly Member[]): void {
  lobby.members = [...lobby.members.filter((member) => !moved.includes(member)), ...moved];
}

export function sendToFront(lobby: Lobby, moved: readonly Member[]): void {
  lobby.members = [...moved, ...lobby.members.filter((member) => !moved.includes(member))];
}

/** Gives a waiting party's seats to those who are called. Whoever had a seat keeps it, and so its colour. */
export function seatCalled(lobby: Lobby): LobbyEffect[] {
  const party = partyOf(lobby);
  if (!party || lobby.phase !== "waiting") return [];
  const { mode, rounds } = party.rules;
  const called = calledIn(lobby);
  const count = Math.max(called.length, modeOf(mode).seats.min);
  const keepers = Array.from({ length: count }, (_, seat) => called.find((member) => member.seat === seat));
  const comers = called.filter((member) => !keepers.includes(member));
  const seated = keepers.map((keeper) => keeper ?? comers.shift());

  const { tuning, roundsToWin } = lobby.settings;
  const seats = seated.map((member): SeatKind => member?.kind ?? "human");
  lobby.lineUp = { mode, seats, tuning: rounds === roundsToWin ? tuning : { ...tuning, roundsToWin: rounds } };
  return lobby.members.flatMap((member): LobbyEffect[] => {
    const seat = seated.includes(member) ? seated.indexOf(member) : undefined;
    const { connection, seat: before } = member;
    member.seat = seat;
    member.participation = undefined;
    if (seat === before || connection === undefined) return [];
    return [{ kind: "notify", connection, notice: { kind: "seated", seat: seat ?? null } }];
  });
}

/** After a party's match. Only a sole winner can stay. */
export function rotate(lobby: Lobby, fighters: readonly Member[], winners: readonly Member[]): void {
  const party = partyOf(lobby);
  if (!party) return;
  for (const fighter of fighters) {
    const rivals = fighters.filter((other) => other !== fighter).map(({ id }) => id);
    fighter.rivals = [...fighter.rivals.filter((id) => !rivals.includes(id)), ...rivals].slice(-MAX_MEMBERS);
  }
  const takesTurns = party.rules.rotation === "turns";
  const stayer = !takesTurns && winners.length === 1 ? winners[0] : undefined;
  sendToBack(
    lobby,
    fighters.filter((fighter) => fighter !== stayer),
  );
  const [front, ...behind] = lineOf(lobby);
  if (!takesTurns || !front || behind.length === 0) return;
  const recency = ({ id }: Member): number => front.rivals.indexOf(id);
  // A sort keeps the line's order among equals. Nobody overtakes one who has had fewer turns.
  const choices = behind.slice(0, RIVAL_CHOICES).filter(({ played }) => played <= behind[0]!.played);
  sendToFront(lobby, [front, choices.sort((a, b) => recency(a) - recency(b))[0]!]);
}
