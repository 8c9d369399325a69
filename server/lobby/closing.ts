/** When a room closes, is suspended or may sleep. */
import type { RoomNotice } from "../../shared/protocol/lobby.ts";
import { MAX_RECORDED_TICKS } from "../../shared/protocol/replay/limits.ts";
import { TICKS_PER_SECOND } from "../../shared/protocol/tick.ts";
import { rulesOf } from "./kinds.ts";
import { isPlaying, peopleIn, type Lobby } from "./lobby.ts";

/** A party's link stays good for this long after its last person has gone. */
export const PARTY_SECONDS = 24 * 3600;
/** Only a tutorial, practice or an extreme tuning could outlast its recording. */
const MAX_MATCH_SECONDS = MAX_RECORDED_TICKS / TICKS_PER_SECOND;
/** A room that is about to close shows how its match ended for this long. */
const RESULT_SECONDS = 2;
/** An empty room that `isInviting` stays open this many times as long as another. */
const INVITATION_FACTOR = 20;
/** Long enough for its only viewer to reload the page. */
const UNWATCHED_EXHIBITION_SECONDS = 3;

export function noteAttendance(lobby: Lobby, nowMs: number): void {
  const isAttended = lobby.spectators.length > 0 || peopleIn(lobby).length > 0;
  lobby.wasAttended ||= isAttended;
  lobby.emptySinceMs = isAttended ? undefined : (lobby.emptySinceMs ?? nowMs);
}

export function isOverlong(lobby: Lobby, nowMs: number): boolean {
  return isPlaying(lobby) && nowMs - lobby.periodStartMs >= MAX_MATCH_SECONDS * 1000;
}

export function closeCause(lobby: Lobby, nowMs: number): "closed" | "shutdown" | "suspended" | undefined {
  const { phase, drain, periodStartMs } = lobby;
  const { isLasting } = rulesOf(lobby);
  const isResultSeen = lobby.unsavedResults === 0 && nowMs - periodStartMs >= RESULT_SECONDS * 1000;
  if (isOver(lobby, nowMs) || (lobby.isCutShort && !isLasting && isResultSeen)) return drain ? "shutdown" : "closed";
  if (!drain || !(nowMs >= drain.endMs || phase === "waiting" || (phase === "finished" && isResultSeen))) return;
  // Those who finish during a drain have been told that there is no rematch.
  return phase === "finished" && !isLasting && periodStartMs > drain.startMs ? "shutdown" : "suspended";
}

/** For a party that has stood empty for a while: how much longer its link is good. It can wait that out in the store. */
export function sleepMsOf(lobby: Lobby, nowMs: number): number | undefined {
  const { phase, emptySinceMs = nowMs, settings } = lobby;
  const isIdle =
    rulesOf(lobby).isLasting && phase === "waiting" && nowMs - emptySinceMs >= settings.unattendedSeconds * 1000;
  return isIdle ? emptySinceMs + PARTY_SECONDS * 1000 - nowMs : undefined;
}

/** One while the server drains. None if it stops at once, since there is no time to tell of. */
export function drainNotices({ drain }: Lobby, nowMs: number): RoomNotice[] {
  const seconds = drain ? Math.round((drain.endMs - nowMs) / 1000) : 0;
  return seconds > 0 ? [{ kind: "draining", seconds }] : [];
}

function isOver(lobby: Lobby, nowMs: number): boolean {
  const { phase, settings, emptySinceMs, wasAttended, isInviting } = lobby;
  const emptySeconds = emptySinceMs === undefined ? -1 : (nowMs - emptySinceMs) / 1000;
  const { isLasting, isExpendable, isPaired } = rulesOf(lobby);
  if (isLasting) return emptySeconds >= PARTY_SECONDS;
  if (isExpendable && wasAttended && emptySeconds >= UNWATCHED_EXHIBITION_SECONDS) return true;

  const limit = phase === "waiting" ? settings.waitingSeconds : settings.rematchSeconds;
  if (isPlaying(lobby) ? isOverlong(lobby, nowMs) : nowMs - lobby.periodStartMs >= limit * 1000) return true;
  // Nobody would come back to a finished match, or to a queue that its only waiter has left.
  if (wasAttended && (phase === "finished" || (phase === "waiting" && isPaired))) return emptySeconds >= 0;
  return emptySeconds >= settings.unattendedSeconds * (phase === "waiting" && isInviting ? INVITATION_FACTOR : 1);
}
