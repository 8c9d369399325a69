/** Who leads a party, and what the leader may do. */
import { MAX_MEMBERS, type LeaderCommand } from "../../shared/protocol/party.ts";
import type { LobbyEffect } from "./events.ts";
import { partyOf, type Party } from "./kinds.ts";
import { sendToFront } from "./line.ts";
import { holdsPlace, isFighting, peopleIn, type Lobby, type Member } from "./lobby.ts";
import { addBot, expel, placesLeft } from "./members.ts";

/** Returns the command's effects, or the sentence with which it is refused. */
export function lead(
  lobby: Lobby,
  party: Party,
  sender: Member,
  command: LeaderCommand,
  nowMs: number,
): LobbyEffect[] | string {
  if (party.leader !== sender.id) return "Only the party's leader can do that.";
  if (command.kind === "set") {
    const { mode = party.rules.mode, rounds = party.rules.rounds } = command;
    const { rotation = party.rules.rotation, locked = party.rules.locked } = command;
    party.rules = { mode, rounds, rotation, locked };
    return [];
  }
  if (command.kind === "addBot") {
    if (placesLeft(lobby) === 0) return `The party is full: it takes ${MAX_MEMBERS}.`;
    addBot(lobby, command.level, nowMs);
    return [];
  }

  const member = lobby.members.find((it) => it.id === command.member && holdsPlace(it));
  if (!member) return "There is no such member. They may have left.";
  if (command.kind === "move") return move(lobby, member, command.place);
  if (command.kind === "remove") {
    if (member === sender) return "The leader cannot remove themselves. Leave instead.";
    if (member.id === party.host) return "The party's host cannot be removed.";
    return expel(lobby, member, "removed");
  }
  if (member.kind !== "human" || member.status !== "present") return "Only a person who is here can lead.";
  party.leader = member.id;
  if (sender.id === party.host) party.host = member.id;
  return [];
}

/** Once the leader has left or stayed away, whoever has been here longest acts for the host. */
export function keepLeader(lobby: Lobby, nowMs: number): void {
  const party = partyOf(lobby);
  if (!party) return;
  // A party that 0.1.0 stored has only a leader, and an empty one not even that.
  const ids = lobby.members.flatMap(({ id, kind, status }) => (kind === "human" && status !== "removed" ? id : []));
  party.host ??= party.leader || ids.sort((a, b) => a - b)[0];
  const people = peopleIn(lobby);
  const here = people.filter(({ status }) => status === "present");
  const leader =
    here.find(({ id }) => id === party.host) ??
    people.find(({ id, leadsUntilMs = Infinity }) => id === party.leader && nowMs < leadsUntilMs) ??
    here.sort((a, b) => a.admittedAtMs - b.admittedAtMs || a.id - b.id)[0];
  party.leader = leader?.id ?? 0;
}

function move(lobby: Lobby, member: Member, place: number): LobbyEffect[] | string {
  if (isFighting(lobby, member)) return "A member who is fighting cannot be moved.";
  const others = lobby.members.filter((other) => other !== member && holdsPlace(other));
  const fighters = others.filter((other) => isFighting(lobby, other)).length;
  sendToFront(lobby, others.toSpliced(Math.max(fighters, place), 0, member));
  return [];
}
