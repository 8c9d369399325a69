/** When a match waits for a fighter who is not there. The limits keep one fighter from holding up the other. */
import type { PauseView } from "../../shared/protocol/room-view.ts";
import { holdsPlace, isFighting, type Lobby, type Member, type Participation } from "./lobby.ts";

/** For each fighter in one match. Together they last `reconnectSeconds` at most. */
export const MAX_PAUSES = 3;

export function beginParticipation({ settings }: Lobby): Participation {
  return { pausesLeft: MAX_PAUSES, pauseMsLeft: settings.reconnectSeconds * 1000, isCutOff: false };
}

export function isAbsent({ status, isSilent }: Member): boolean {
  return status === "away" || isSilent;
}

/** An outage of the server uses up nobody's pauses. */
export function chargePauses(lobby: Lobby, nowMs: number): void {
  for (const member of lobby.members.filter((it) => isFighting(lobby, it))) {
    const participation = member.participation!;
    if (!isAbsent(member) || participation.isCutOff) endPause(participation, nowMs);
    else if (participation.pauseUntilMs === undefined) {
      participation.pauseUntilMs = nowMs + (participation.pausesLeft > 0 ? participation.pauseMsLeft : 0);
      participation.pausesLeft = Math.max(0, participation.pausesLeft - 1);
    }
  }
}

export function endPause(participation: Participation, nowMs: number): void {
  if (participation.pauseUntilMs !== undefined)
    participation.pauseMsLeft = Math.max(0, participation.pauseUntilMs - nowMs);
  participation.pauseUntilMs = undefined;
}

/** The pause that the match should be in now, if any. */
export function pauseOf(lobby: Lobby, nowMs: number): PauseView | undefined {
  const fighters = lobby.members.filter((member) => isFighting(lobby, member));
  // With a leaver's result still open, nobody is there to be held up, and no round may be decided.
  const isDeserted = !fighters.every(holdsPlace);
  const ends = fighters.map((member) => {
    const { isCutOff, pauseUntilMs = 0 } = member.participation!;
    return isCutOff || (isDeserted && isAbsent(member)) ? member.deadlineMs : pauseUntilMs;
  });
  const seconds = Math.ceil((Math.max(0, ...ends) - nowMs) / 1000);
  if (seconds <= 0) return undefined;
  return { cause: fighters.some(({ participation }) => participation!.isCutOff) ? "restart" : "dropped", seconds };
}
