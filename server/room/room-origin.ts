/** The two ways in which a room comes to run in this process. */
import { seatingFault } from "../../shared/sim/modes/modes.ts";
import { resolveTuning } from "../../shared/sim/tuning.ts";
import { BUILD_ID } from "../base/build-ids.ts";
import type { Lobby, LobbySettings, RoomPlan } from "../lobby/lobby.ts";
import { openLobby, restoreLobby } from "../lobby/create.ts";
import type { MatchRemains } from "../match/messages.ts";
import { decodeRoom } from "./stored-room.ts";
import type { ClaimedRoom, RoomRow } from "../store/rooms.ts";
import { newRoomId, newSecret } from "./secrets.ts";

export interface RoomOrigin extends Pick<RoomRow, "epoch" | "creator"> {
  readonly lobby: Lobby;
  readonly nowMs: number;
  readonly salt: string;
  /** Set if a match had begun. */
  readonly remains?: MatchRemains | undefined;
}

export type RoomConfig = Omit<LobbySettings, "build" | "roundsToWin">;

export function newRoom(plan: RoomPlan, creator: string, config: RoomConfig): RoomOrigin {
  const lobby = openLobby(newRoomId(), Date.now(), plan, settingsOf(config));
  return { lobby, nowMs: 0, salt: newSecret(), epoch: 1, creator };
}

/** Throws if the room's own data is damaged. */
export function restoredRoom(row: RoomRow & Partial<ClaimedRoom>, config: RoomConfig): RoomOrigin {
  const { epoch, creator, parts = new Map(), result } = row;
  const { lobby: stored, nowMs, salt, match } = decodeRoom(row);
  const fault = seatingFault(stored.lineUp.mode, stored.lineUp.seats.length);
  if (fault) throw new Error(fault);
  const lineUp = isKnown(stored.lineUp.tuning) ? stored.lineUp : { ...stored.lineUp, tuning: config.tuning ?? {} };
  const lobby = restoreLobby({ ...stored, lineUp }, settingsOf(config), epoch - 1, nowMs);
  const remains = lobby.phase === "waiting" ? undefined : { match, parts, result };
  return { lobby, nowMs, salt, epoch, creator, remains };
}

/** Field by field, because the server's config also holds passwords. */
function settingsOf(config: RoomConfig): LobbySettings {
  const { maxSpectators, reconnectSeconds, readySeconds, unattendedSeconds, waitingSeconds, rematchSeconds } = config;
  const times = { reconnectSeconds, readySeconds, unattendedSeconds, waitingSeconds, rematchSeconds };
  const { tuning } = config;
  return { build: BUILD_ID, maxSpectators, ...times, tuning, roundsToWin: resolveTuning(tuning ?? {}).roundsToWin };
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
