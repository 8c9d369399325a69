/** The two ways in which a room comes to run in this process. */
import { resolveTuning } from "../../shared/sim/tuning.ts";
import type { Config } from "../config/config.ts";
import type { LobbyEvent } from "../lobby/events.ts";
import { isPlaying, type Lobby, type LobbySettings, type RoomPlan } from "../lobby/lobby.ts";
import { openLobby, restoreLobby } from "../lobby/create.ts";
import { resumeMatch, type ResumedMatch } from "../match/resume.ts";
import { decodeRoom } from "./stored-room.ts";
import type { ClaimedRoom, RoomRow } from "../store/rooms.ts";
import { outcomeOf, setupOf } from "./room-match.ts";
import { newRoomId, newSecret } from "./secrets.ts";

export interface RoomOrigin extends Pick<RoomRow, "epoch" | "creator"> {
  readonly lobby: Lobby;
  readonly nowMs: number;
  readonly salt: string;
  readonly resumed?: ResumedMatch | undefined;
  /** What the lobby must learn before anything else. */
  readonly firstEvent: LobbyEvent;
}

const NO_NEWS: LobbyEvent = { kind: "timePassed" };

export function newRoom(plan: RoomPlan, creator: string, config: Config): RoomOrigin {
  const lobby = openLobby(newRoomId(), Date.now(), plan, settingsOf(config));
  return { lobby, nowMs: 0, salt: newSecret(), epoch: 1, creator, firstEvent: NO_NEWS };
}

/** Throws if the room's own data is damaged. */
export function restoredRoom(row: ClaimedRoom, config: Config): RoomOrigin {
  const { epoch, creator, result } = row;
  const { lobby: stored, nowMs, salt, match } = decodeRoom(row.data);
  const lobby = restoreLobby(stored, settingsOf(config), epoch - 1, nowMs);
  if (!isKnown(lobby.lineUp.tuning)) lobby.lineUp = { ...lobby.lineUp, tuning: config.tuning ?? {} };
  const origin = { lobby, nowMs, salt, epoch, creator, firstEvent: NO_NEWS };
  if (lobby.phase === "waiting") return origin;

  const resumed = resumeMatch(setupOf(lobby, match?.seed ?? 0), match, row);
  const { view } = resumed.match;
  if (!isPlaying(lobby)) return { ...origin, resumed };
  // The last owner may have stored the result, and died before it wrote the room again.
  if (result?.ending === "none") return { ...origin, resumed, firstEvent: { kind: "matchBroke", cause: "outage" } };
  const firstEvent: LobbyEvent =
    view.phase === "finished"
      ? { kind: "finished", outcome: outcomeOf(view), isStored: true }
      : { kind: "phaseChanged", phase: view.phase === "roundOver" ? view.phase : "countdown" };
  return { ...origin, resumed, firstEvent };
}

/** The lobby of a room that sleeps in the store. Throws if it is damaged. */
export function sleepingLobby({ data, epoch }: RoomRow, config: Config): Lobby {
  const { lobby, nowMs } = decodeRoom(data);
  return restoreLobby(lobby, settingsOf(config), epoch - 1, nowMs);
}

/** Field by field, because the server's config also holds passwords. */
function settingsOf(config: Config): LobbySettings {
  const { maxSpectators, reconnectSeconds, readySeconds, unattendedSeconds, waitingSeconds, rematchSeconds } = config;
  const times = { reconnectSeconds, readySeconds, unattendedSeconds, waitingSeconds, rematchSeconds };
  const { tuning } = config;
  return { maxSpectators, ...times, tuning, roundsToWin: resolveTuning(tuning ?? {}).roundsToWin };
}

/** Another build may have other tunables, or other ranges for them. */
function isKnown(tuning: Lobby["lineUp"]["tuning"]): boolean {
  try {
    resolveTuning(tuning ?? {});
    return true;
  } catch {
    return false;
  }
}
