/** The rules for starting, finishing and saving a room's matches. */
import type { RoomNotice, UnratedReason } from "../../shared/protocol/lobby.ts";
import type { LobbyEffect, LobbyEvent, Outcome, SaveOrder } from "./events.ts";
import { partyOf, rulesOf } from "./kinds.ts";
import { calledIn, rotate, seatCalled, sendToFront } from "./line.ts";
import { freeSeats, holdsPlace, isFighting, isPlaying, memberIn, type Lobby, type Member } from "./lobby.ts";
import { overdueIn } from "./members.ts";
import { nameIn } from "./names.ts";
import { beginParticipation } from "./pauses.ts";
import { isReady } from "./readiness.ts";

type Finished = Extract<LobbyEvent, { kind: "finished" }>;

/** A party shows a result for this long, or for the shorter time if the next fighters are ready. */
const PARTY_RESULT_SECONDS = 8;
const SHORTEST_RESULT_SECONDS = 4;

/** Lines up a party's next match once the last one's result has been seen. */
export function lineUp(lobby: Lobby, nowMs: number): LobbyEffect[] {
  if (partyOf(lobby) && lobby.phase === "finished") {
    const seconds = areCalledReady(lobby) ? SHORTEST_RESULT_SECONDS : PARTY_RESULT_SECONDS;
    if (lobby.isCutShort || nowMs >= lobby.periodStartMs + seconds * 1000) lobby.phase = "waiting";
  }
  return seatCalled(lobby);
}

export function startIfReady(lobby: Lobby, nowMs: number, hasCapacity: boolean): LobbyEffect[] {
  const { members, phase } = lobby;
  const isRematch = phase === "finished" && !rulesOf(lobby).isLasting && !lobby.isCutShort && members.length > 0;
  const mayStart = !lobby.drain && (phase === "waiting" || (isRematch && members.every(holdsPlace)));
  const isDue = mayStart && freeSeats(lobby).length === 0 && areCalledReady(lobby);
  const wasHeld = lobby.isHeld;
  lobby.isHeld = (isDue && !hasCapacity) || undefined;
  if (lobby.isHeld) return wasHeld ? [] : [{ kind: "broadcast", notice: { kind: "busy" } }];
  if (!isDue) return [];

  const fighters = calledIn(lobby);
  if (partyOf(lobby)) sendToFront(lobby, fighters);
  else lobby.lineUp = { ...lobby.lineUp, tuning: lobby.settings.tuning };
  for (const member of members)
    member.participation = fighters.includes(member) ? beginParticipation(lobby) : undefined;
  for (const fighter of fighters) fighter.ready = false;
  for (const member of members) member.readyByMs = undefined;
  lobby.boutKey = `${lobby.resumes}.${++lobby.bout}`;
  lobby.phase = lobby.firstRound = "countdown";
  lobby.periodStartMs = nowMs;
  lobby.isCutShort = false;
  lobby.saveNotice = undefined;
  return [{ kind: "startMatch" }];
}

export function enterPhase(lobby: Lobby, phase: Lobby["phase"]): void {
  if (!isPlaying(lobby)) return;
  lobby.phase = phase;
  if (phase === "fighting" && lobby.firstRound === "countdown") lobby.firstRound = "fought";
}

export function finishMatch(lobby: Lobby, { outcome, isStored }: Finished, nowMs: number): LobbyEffect[] {
  if (!isPlaying(lobby)) return [];
  // Giving up on a rival whom our outage has cut off is no defeat.
  if (!isStored && outcome.ending === "forfeit" && lobby.members.some((member) => isCutOff(lobby, member))) {
    return cutShort(lobby, "outage", nowMs);
  }
  const fighters = lobby.members.filter(({ participation }) => participation !== undefined);
  const winners = fighters.filter(({ seat }) => outcome.ending !== "affection" && outcome.winners.includes(seat!));
  for (const fighter of fighters) fighter.played++;
  for (const winner of winners) winner.wins++;
  const dodgers =
    isStored || lobby.firstRound === "fought" ? [] : fighters.filter(({ seat }) => outcome.quitters.includes(seat!));
  const effects: LobbyEffect[] = [
    ...orderSave(lobby, whyUnrated(lobby, fighters, outcome)),
    ...dodgers.flatMap(({ guest }) => (guest ? [{ kind: "noteDodge", guestId: guest.id } as const] : [])),
  ];
  lobby.phase = "finished";
  lobby.periodStartMs = nowMs;
  rotate(lobby, fighters, winners);
  return effects;
}

/** Stops the match with no winner, and keeps it as far as it got. */
export function cutShort(lobby: Lobby, cause: "outage" | "fault", nowMs: number): LobbyEffect[] {
  if (!isPlaying(lobby)) return [];
  const saves = orderSave(lobby, "unfinished");
  lobby.phase = "finished";
  lobby.isCutShort = true;
  lobby.periodStartMs = nowMs;
  return [{ kind: "broadcast", notice: { kind: "cutShort", cause } }, ...saves];
}

/** While the match waits after an outage, nobody forfeits: if it cannot go on with everyone, it ends there. */
export function cutShortIfStranded(lobby: Lobby, nowMs: number): LobbyEffect[] {
  const isOverdue = overdueIn(lobby, nowMs).some((member) => isCutOff(lobby, member));
  const fighters = lobby.members.filter((member) => isFighting(lobby, member));
  const isAlone =
    fighters.length === 1 && isCutOff(lobby, fighters[0]!) && lobby.members.some((it) => it.participation?.quit);
  return isOverdue || isAlone ? cutShort(lobby, "outage", nowMs) : [];
}

export function orderSave(lobby: Lobby, unrated: UnratedReason | undefined): LobbyEffect[] {
  if (rulesOf(lobby).isExpendable) return [];
  lobby.unsavedResults++;
  return [{ kind: "save", order: saveOrderOf(lobby, unrated) }];
}

export function saveOrderOf(lobby: Lobby, unrated: UnratedReason | undefined): SaveOrder {
  const { id: matchId, bout, boutKey } = lobby;
  const { isRated, isPrivate } = rulesOf(lobby);
  const players = lobby.lineUp.seats.map((_, seat) => ({
    name: nameIn(lobby, seat),
    guestId: memberIn(lobby, seat)?.guest?.id,
  }));
  const rating = isRated ? { rated: unrated === undefined, unrated } : { rated: false };
  return { bout, boutKey, matchId, listed: !isPrivate, players, ...rating };
}

export function reportSave(lobby: Lobby, bout: number, notice: RoomNotice): LobbyEffect[] {
  // Once a rematch has begun, players would take the notice to be about that.
  if (bout !== lobby.bout) return [];
  lobby.saveNotice = notice;
  return [{ kind: "broadcast", notice }];
}

function areCalledReady(lobby: Lobby): boolean {
  return calledIn(lobby).every((member) => member.status === "present" && !member.isSilent && isReady(lobby, member));
}

function isCutOff(lobby: Lobby, member: Member): boolean {
  return isFighting(lobby, member) && member.participation!.isCutOff;
}

function whyUnrated(lobby: Lobby, fighters: readonly Member[], outcome: Outcome): UnratedReason | undefined {
  if (lobby.lineUp.tuning) return "tuned";
  if (lobby.firstRound !== "fought") return "early";
  // Any rated match makes both ratings more certain, and so higher.
  if (outcome.ending === "draw" && !outcome.hasBlows) return "idle";
  // Those who are cut off may have missed an ending that they had played to.
  const hasDropped = ({ status, participation }: Member): boolean =>
    participation!.quit === "lapsed" || (status === "away" && !participation!.isCutOff);
  return fighters.every(hasDropped) || outcome.quitters.length === fighters.length ? "abandoned" : undefined;
}
