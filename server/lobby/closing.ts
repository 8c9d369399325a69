/** When a room closes, and why. */
import type { CloseCause, RoomNotice } from "../../shared/protocol/lobby.ts";
import { MAX_RECORDED_TICKS } from "../../shared/protocol/replay/file.ts";
import { TICKS_PER_SECOND } from "../../shared/protocol/tick.ts";
import { seatHolders, type Lobby } from "./lobby.ts";

/** Only a tutorial, practice or an extreme tuning could outlast its recording. */
const MAX_MATCH_SECONDS = MAX_RECORDED_TICKS / TICKS_PER_SECOND;
/** While draining, a finished match stays this long, so that players see who won. */
const RESULT_SECONDS = 2;
/** An empty room that `isInviting` stays open this many times as long as another. */
const INVITATION_FACTOR = 20;

export function noteAttendance(lobby: Lobby, nowMs: number): void {
  const isAttended = lobby.spectators.length > 0 || seatHolders(lobby).length > 0;
  lobby.wasAttended ||= isAttended;
  lobby.emptySinceMs = isAttended ? undefined : (lobby.emptySinceMs ?? nowMs);
}

export function closeCause(lobby: Lobby, nowMs: number): CloseCause | undefined {
  const { phase, settings, shutdownAtMs } = lobby;
  const seconds = (nowMs - lobby.periodStartMs) / 1000;
  const limit =
    phase === "waiting" ? settings.waitingSeconds : phase === "finished" ? settings.rematchSeconds : MAX_MATCH_SECONDS;
  const isOver = seconds >= limit || isAbandoned(lobby, nowMs);
  if (shutdownAtMs === undefined) return isOver ? "closed" : undefined;

  const isDone =
    phase === "waiting" || (phase === "finished" && lobby.unsavedResults === 0 && seconds >= RESULT_SECONDS);
  return isOver || isDone || nowMs >= shutdownAtMs ? "shutdown" : undefined;
}

/** One while the server drains, and otherwise none. */
export function drainNotices({ shutdownAtMs }: Lobby, nowMs: number): RoomNotice[] {
  if (shutdownAtMs === undefined) return [];
  return [{ kind: "draining", seconds: Math.max(0, Math.round((shutdownAtMs - nowMs) / 1000)) }];
}

function isAbandoned({ phase, plan, settings, emptySinceMs, wasAttended, isInviting }: Lobby, nowMs: number): boolean {
  if (emptySinceMs === undefined) return false;
  // Nobody would come back to a finished match, or to a queue that its only waiter has left.
  if (wasAttended && (phase === "finished" || (phase === "waiting" && plan.quick))) return true;
  const factor = phase === "waiting" && isInviting ? INVITATION_FACTOR : 1;
  return nowMs - emptySinceMs >= settings.unattendedSeconds * factor * 1000;
}
