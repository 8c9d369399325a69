/** A lobby begins in one of two ways: newly opened, or restored from the store. */
import { botIdOf } from "../../shared/protocol/setup.ts";
import { partyOf, rulesOf } from "./kinds.ts";
import { isFighting, peopleIn, type Lobby, type LobbySettings, type RoomPlan } from "./lobby.ts";
import { addBot } from "./members.ts";
import { endPause } from "./pauses.ts";

/** After an outage, a party keeps the places of those who only wait this many times as long as a fighter's. */
const LINE_FACTOR = 4;

/** What is stored of a lobby. The rest belongs to the process that runs it. */
export type LastingLobby = Omit<
  Lobby,
  | "settings"
  | "resumes"
  | "spectators"
  | "unsavedResults"
  | "emptySinceMs"
  | "moveStartMs"
  | "isHeld"
  | "drain"
  | "closure"
>;

export function openLobby(id: string, createdAt: number, plan: RoomPlan, settings: LobbySettings): Lobby {
  const { kind: name, mode, seats } = plan;
  const rules = { mode, rounds: settings.roundsToWin, rotation: "winnerStays", locked: false } as const;
  const lobby: Lobby = {
    id,
    createdAt,
    kind: name === "party" ? { name, rules, leader: 0 } : { name },
    settings,
    resumes: 0,
    members: [],
    lastMemberId: 0,
    spectators: [],
    lineUp: { mode, seats, tuning: settings.tuning },
    phase: "waiting",
    periodStartMs: 0,
    bout: 0,
    boutKey: "",
    firstRound: "countdown",
    isCutShort: false,
    unsavedResults: 0,
    emptySinceMs: 0,
    wasAttended: false,
    isInviting: false,
  };
  if (partyOf(lobby)) for (const bot of seats.flatMap((kind) => botIdOf(kind) ?? [])) addBot(lobby, bot, 0);
  return lobby;
}

/** Every connection is gone, through no fault of its owner's: each gets its full time to return. */
export function restoreLobby(stored: LastingLobby, settings: LobbySettings, resumes: number, nowMs: number): Lobby {
  const lobby: Lobby = { ...structuredClone(stored), settings, resumes, spectators: [], unsavedResults: 0 };
  for (const member of peopleIn(lobby)) {
    const isFighter = isFighting(lobby, member);
    if (member.status === "present") member.status = "away";
    member.connection = member.readyByMs = undefined;
    member.isSilent = false;
    member.ready &&= !member.readyCheck;
    member.deadlineMs = nowMs + settings.reconnectSeconds * 1000 * (partyOf(lobby) && !isFighter ? LINE_FACTOR : 1);
    member.leadsUntilMs = nowMs + settings.reconnectSeconds * 1000;
    if (!isFighter) continue;
    endPause(member.participation!, nowMs);
    member.participation!.isCutOff = true;
  }
  lobby.isInviting = Boolean(rulesOf(lobby).isPrivate) && lobby.wasAttended;
  // It is in the spool or in the store by now, and no process is left to say so.
  if (lobby.saveNotice?.kind === "saveDelayed") lobby.saveNotice = undefined;
  return lobby;
}
