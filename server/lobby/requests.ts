/** What members ask for. A rule returns its effects, or the sentence with which it refuses. */
import { CHEER_SECONDS, CHEERS_AT_ONCE, type Cheer } from "../../shared/protocol/party.ts";
import type { LobbyEffect, MemberRequest } from "./events.ts";
import { partyOf, rulesOf } from "./kinds.ts";
import { lead } from "./leader.ts";
import { sendToBack } from "./line.ts";
import { holdsPlace, isFighting, memberOn, type ConnectionId, type Lobby, type Member } from "./lobby.ts";
import { giveName } from "./names.ts";

export function request(lobby: Lobby, connection: ConnectionId, asked: MemberRequest, nowMs: number): LobbyEffect[] {
  const member = memberOn(lobby, connection);
  const refusal = `Only a fighter can ${asked.kind === "rematch" ? "ask for a rematch" : `send "${asked.kind}"`}.`;
  const result = member ? grant(lobby, member, asked, nowMs) : refusal;
  return typeof result === "string" ? [{ kind: "refuseMessage", connection, reason: result }] : result;
}

function grant(lobby: Lobby, member: Member, asked: MemberRequest, nowMs: number): LobbyEffect[] | string {
  if (asked.kind === "ready") return setReady(lobby, member, asked.ready);
  if (asked.kind === "rematch") {
    return lobby.phase === "finished" ? setReady(lobby, member, true) : "There is no rematch before the match is over.";
  }
  if (asked.kind === "rename") {
    giveName(lobby, member, asked.name);
    return [];
  }
  const party = partyOf(lobby);
  if (!party) return `Only a party takes "${asked.kind}".`;
  if (asked.kind === "lead") return lead(lobby, party, member, asked.command, nowMs);
  if (asked.kind === "cheer") return cheer(member, asked.cheer, nowMs);
  sitOut(lobby, member, asked.sittingOut);
  return [];
}

function setReady(lobby: Lobby, member: Member, ready: boolean): LobbyEffect[] | string {
  // It has crossed the start of the match, and was not meant for the one after.
  if (isFighting(lobby, member)) return [];
  if (ready && lobby.phase === "finished" && !rulesOf(lobby).isLasting) {
    if (lobby.drain) return "There is no rematch: the server is shutting down.";
    if (!lobby.members.every(holdsPlace)) return "There is no rematch: a fighter has left.";
  }
  if (ready) sitOut(lobby, member, false);
  member.ready = ready;
  return [];
}

function sitOut(lobby: Lobby, member: Member, sittingOut: boolean): void {
  if (member.sittingOut === sittingOut) return;
  member.sittingOut = sittingOut;
  member.ready = false;
  if (!isFighting(lobby, member)) sendToBack(lobby, [member]);
}

function cheer(member: Member, chosen: Cheer, nowMs: number): LobbyEffect[] | string {
  const untilMs = Math.max(member.cheeredUntilMs, nowMs) + CHEER_SECONDS * 1000;
  if (untilMs > nowMs + CHEERS_AT_ONCE * CHEER_SECONDS * 1000) {
    return `Too many cheers: ${CHEERS_AT_ONCE} at once, and then one every ${CHEER_SECONDS} s.`;
  }
  member.cheeredUntilMs = untilMs;
  return [{ kind: "broadcast", notice: { kind: "cheer", member: member.id, cheer: chosen } }];
}
