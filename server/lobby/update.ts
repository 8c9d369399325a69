import { askForRematch, enterPhase, reportSave, saveMatch, startIfReady } from "./bouts.ts";
import { closeCause, drainNotices, noteAttendance } from "./closing.ts";
import type { LobbyEffect, LobbyEvent } from "./events.ts";
import { isPlaying, seatHolders, type Lobby } from "./lobby.ts";
import { admit, connect, drop, leave, releaseOverdue } from "./members.ts";
import { canMoveWaiter, endMove } from "./queue.ts";

/**
 * The lobby after one event, and what must be done about it, in order. It is pure: it reads no clock and draws no
 * random number, and the rules that it calls edit a copy.
 */
export function update(before: Lobby, event: LobbyEvent, nowMs: number): { lobby: Lobby; effects: LobbyEffect[] } {
  if (before.isClosed) {
    const admission = { refusal: { code: "matchGone", error: "This match has closed." } } as const;
    const isAsked = event.kind === "applied" || event.kind === "connected";
    return { lobby: before, effects: isAsked ? [{ kind: "answer", admission }] : [] };
  }
  // No rule runs on a failure, since a rule may be what failed.
  if (event.kind === "failed") {
    return { lobby: { ...before, isClosed: true }, effects: [{ kind: "close", cause: "failed" }] };
  }
  const lobby = structuredClone(before);
  return { lobby, effects: [...handle(lobby, event, nowMs), ...settle(lobby, nowMs)] };
}

function handle(lobby: Lobby, event: Exclude<LobbyEvent, { kind: "failed" }>, nowMs: number): LobbyEffect[] {
  switch (event.kind) {
    case "timePassed":
      return [];
    case "applied":
      return [{ kind: "answer", admission: admit(lobby, event.application, event.newToken, nowMs) }];
    case "connected":
      return connect(lobby, event, nowMs);
    case "dropped":
      return drop(lobby, event.connection, nowMs);
    case "left":
      return leave(lobby, event.connection);
    case "rematchAsked":
      return askForRematch(lobby, event.connection);
    case "phaseChanged":
      return enterPhase(lobby, event.phase, nowMs);
    case "saveDelayed":
      return reportSave(lobby, event.bout, { kind: "saveDelayed" });
    case "saveEnded":
      lobby.unsavedResults--;
      return event.notice ? reportSave(lobby, event.bout, event.notice) : [];
    case "moveBegan":
      if (canMoveWaiter(lobby, nowMs)) lobby.moveStartMs = nowMs;
      return [];
    case "moveEnded":
      return endMove(lobby, event.ticket);
    case "drainBegan":
      lobby.shutdownAtMs = Math.min(lobby.shutdownAtMs ?? Infinity, nowMs + event.seconds * 1000);
      return drainNotices(lobby, nowMs).map((notice) => ({ kind: "broadcast", notice }));
  }
}

/** What follows from the lobby as it now stands, whichever event made it so. */
function settle(lobby: Lobby, nowMs: number): LobbyEffect[] {
  const effects = [...releaseOverdue(lobby, nowMs), ...startIfReady(lobby, nowMs)];
  noteAttendance(lobby, nowMs);
  const cause = closeCause(lobby, nowMs);
  if (!cause) return effects;
  lobby.isClosed = true;
  // A match that a shutdown or the limit on its length cuts short is kept as far as it got.
  if (isPlaying(lobby) && (cause === "shutdown" || seatHolders(lobby).length > 0)) effects.push(saveMatch(lobby));
  return [...effects, { kind: "close", cause }];
}
