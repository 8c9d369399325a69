/** Who leads a party, and what the leader may do. */
import { MAX_MEMBERS, type LeaderCommand } from "../../shared/protocol/party.ts";
import type { LobbyEffect } from "./events.ts";
import { partyOf, type Party } from "./kinds.ts";
import { sendToFront } from "./line.ts";
import { holdsPlace, isFighting, peopleIn, type Lobby, type Member } from "./lobby.ts";
import { addBot, expel, isFull } from "./members.ts";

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
    if (isFull(lobby)) return `The party is full: it takes ${MAX_MEMBERS}.`;
    addBot(lobby, command.level, nowMs);
    return [];
  }

  const member = lobby.members.find((it) => it.id === command.member && holdsPlace(it));
  if (!member) return "There is no such member. They may have left.";
  if (command.kind === "move") return move(lobby, member, command.place);
  if (command.kind === "remove") {
    if (member === sender) return "The leader cannot remove themselves. Leave instead.";
    return expel(lobby, member, "removed", "The party's leader has removed you.");
  }
  if (member.kind !== "human" || member.status !== "present") return "Only a person who is here can lead.";
  party.leader = member.id;
  return [];
}

/** The lead passes to whoever has been here longest. An empty party unlocks, or nobody could open it again. */
export function keepLeader(lobby: Lobby): void {
  const party = partyOf(lobby);
  const people = peopleIn(lobby);
  if (!party || people.some(({ id }) => id === party.leader)) return;
  const here = people.filter(({ status }) => status === "present");
  party.leader = here.sort((a, b) => a.admittedAtMs - b.admittedAtMs || a.id - b.id)[0]?.id ?? 0;
  if (people.length === 0) party.rules = { ...party.rules, locked: false };
}

function move(lobby: Lobby, member: Member, place: number): LobbyEffect[] | string {
  if (isFighting(lobby, member)) return "A member who is fighting cannot be moved.";
  const others = lobby.members.filter((other) => other !== member && holdsPlace(other));
  const fighters = others.filter((other) => isFighting(lobby, other)).length;
  sendToFront(lobby, others.toSpliced(Math.max(fighters, place), 0, member));
  return [];
}
