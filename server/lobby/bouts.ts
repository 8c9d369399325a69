/** The rules for starting, finishing and saving a room's matches. Each edits the lobby that it is given. */
import type { RoomNotice } from "../../shared/protocol/lobby.ts";
import type { Phase } from "../../shared/protocol/view.ts";
import type { LobbyEffect } from "./events.ts";
import { freeSeats, isPlaying, memberIn, memberOn, type ConnectionId, type Lobby } from "./lobby.ts";
import { nameIn } from "./views.ts";

/** Later rematches are unrated, or two friends could trade forfeits all the way up the leaderboard. */
const RATED_BOUTS = 3;

export function startIfReady(lobby: Lobby, nowMs: number): LobbyEffect[] {
  const { members, phase } = lobby;
  const isEveryoneHere = freeSeats(lobby).length === 0 && members.every(({ status }) => status === "present");
  const isRematchAgreed = phase === "finished" && members.length > 0 && members.every((it) => it.wantsRematch);
  if (lobby.shutdownAtMs !== undefined || !isEveryoneHere || !(phase === "waiting" || isRematchAgreed)) return [];
  lobby.bout++;
  lobby.phase = "countdown";
  lobby.periodStartMs = nowMs;
  lobby.saveNotice = undefined;
  for (const member of members) member.wantsRematch = false;
  return [{ kind: "startMatch" }];
}

export function enterPhase(lobby: Lobby, phase: Phase, nowMs: number): LobbyEffect[] {
  if (!isPlaying(lobby)) return [];
  lobby.phase = phase;
  if (phase !== "finished") return [];
  lobby.periodStartMs = nowMs;
  return [saveMatch(lobby)];
}

export function saveMatch(lobby: Lobby): LobbyEffect {
  const { id: matchId, plan, settings, bout, phase } = lobby;
  const rated = plan.quick && !settings.tuning && bout <= RATED_BOUTS && phase === "finished";
  const players = plan.seats.map((_, seat) => ({
    name: nameIn(lobby, seat),
    guestId: memberIn(lobby, seat)?.guest?.id,
  }));
  lobby.unsavedResults++;
  return { kind: "save", order: { bout, matchId, listed: !plan.private, rated, players } };
}

export function reportSave(lobby: Lobby, bout: number, notice: RoomNotice): LobbyEffect[] {
  // Once a rematch has begun, players would take the notice to be about that.
  if (bout !== lobby.bout) return [];
  lobby.saveNotice = notice;
  return [{ kind: "broadcast", notice }];
}

export function askForRematch(lobby: Lobby, connection: ConnectionId): LobbyEffect[] {
  const refuse = (reason: string): LobbyEffect[] => [{ kind: "refuseMessage", connection, reason }];
  const member = memberOn(lobby, connection);
  if (!member) return refuse("Only a fighter can ask for a rematch.");
  if (lobby.phase !== "finished") return refuse("There is no rematch before the match is over.");
  if (lobby.shutdownAtMs !== undefined) return refuse("There is no rematch: the server is shutting down.");
  if (lobby.members.some(({ status }) => status === "left")) return refuse("There is no rematch: a fighter has left.");
  member.wantsRematch = true;
  return [];
}
