import {
  cutShort,
  cutShortIfStranded,
  enterPhase,
  finishMatch,
  lineUp,
  reportSave,
  orderSave,
  saveOrderOf,
  startIfReady,
} from "./bouts.ts";
import { closeCause, drainNotices, isOverlong, noteAttendance } from "./closing.ts";
import type { LobbyEffect, LobbyEvent } from "./events.ts";
import { partyOf, rulesOf } from "./kinds.ts";
import { keepLeader } from "./leader.ts";
import { isPlaying, memberOn, peopleIn, type Lobby } from "./lobby.ts";
import {
  admit,
  beginAbsence,
  connect,
  drop,
  expelConnection,
  leave,
  forfeitLeavers,
  forgetFormerMembers,
  releaseOverdue,
} from "./members.ts";
import { giveName } from "./names.ts";
import { chargePauses } from "./pauses.ts";
import { canMoveWaiter, endMove } from "./queue.ts";
import { runReadyClocks } from "./readiness.ts";
import { request } from "./requests.ts";

const REFUSALS = {
  closed: { code: "matchGone", error: "This match has closed." },
  suspended: { code: "unavailable", error: "The server is restarting. Try again in a moment." },
} as const;

/**
 * The lobby after one event, and what must be done about it, in order. It is pure: it reads no clock and draws no
 * random number, and the rules that it calls edit a copy.
 */
export function update(
  before: Lobby,
  event: LobbyEvent,
  nowMs: number,
  hasCapacity = true,
): { lobby: Lobby; effects: LobbyEffect[] } {
  if (before.closure) {
    // A room may be taken over while it is still being suspended.
    if (event.kind === "handedOver" && before.closure === "suspended")
      return { lobby: before, effects: [{ kind: "sendAway" }] };
    const isAsked = event.kind === "applied" || event.kind === "connected";
    const admission = { refusal: REFUSALS[before.closure] };
    return { lobby: before, effects: isAsked ? [{ kind: "answer", admission }] : [] };
  }
  if (event.kind === "handedOver")
    return { lobby: { ...before, closure: "suspended" }, effects: [{ kind: "sendAway" }] };
  // No other rule runs on a failure, since a rule may be what failed.
  const hasFailed = event.kind === "matchBroke" && event.cause === "fault" && !rulesOf(before).isLasting;
  if (event.kind === "failed" || event.kind === "dismissed" || hasFailed) {
    const lobby: Lobby = { ...before, closure: "closed" };
    const saves = isPlaying(lobby) ? orderSave(lobby, "unfinished") : [];
    if (event.kind !== "dismissed") return { lobby, effects: [...saves, { kind: "close", cause: "failed" }] };
    const notices = rulesOf(lobby).isExpendable ? [] : [{ kind: "broadcast", notice: event } as const];
    return { lobby, effects: [...saves, ...notices, { kind: "close", cause: "closed" }] };
  }
  const lobby = structuredClone(before);
  return {
    lobby,
    effects: [...handle(lobby, event, nowMs), ...settle(lobby, nowMs, hasCapacity), ...closeIfDue(lobby, nowMs)],
  };
}

function handle(
  lobby: Lobby,
  event: Exclude<LobbyEvent, { kind: "failed" | "dismissed" | "handedOver" }>,
  nowMs: number,
): LobbyEffect[] {
  switch (event.kind) {
    case "timePassed":
      return [];
    case "applied":
      return [{ kind: "answer", admission: admit(lobby, event, nowMs) }];
    case "connected":
      return connect(lobby, event, nowMs);
    case "dropped":
      return drop(lobby, event.connection, nowMs);
    case "left":
      return leave(lobby, event.connection);
    case "expelled":
      return expelConnection(lobby, event.connection);
    case "nameModerated": {
      const member = lobby.members.find(({ id }) => id === event.member);
      if (member) giveName(lobby, member, event.name);
      return [];
    }
    case "announced":
      return [{ kind: "broadcast", notice: { kind: "announcement", text: event.text } }];
    case "silenceChanged": {
      const member = memberOn(lobby, event.connection);
      if (member && event.isSilent) beginAbsence(lobby, member, nowMs);
      if (member) member.isSilent = event.isSilent;
      return [];
    }
    case "requested":
      return request(lobby, event.connection, event.request, nowMs);
    case "phaseChanged":
      enterPhase(lobby, event.phase);
      return [];
    case "finished":
      return finishMatch(lobby, event, nowMs);
    case "matchBroke":
      return cutShort(lobby, event.cause, nowMs);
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
    case "drainBegan": {
      const { startMs = nowMs, endMs = Infinity } = lobby.drain ?? {};
      lobby.drain = { startMs, endMs: Math.min(endMs, nowMs + event.seconds * 1000) };
      return drainNotices(lobby, nowMs).map((notice) => ({ kind: "broadcast", notice }));
    }
  }
}

/** What follows from the lobby as it now stands, whichever event made it so. */
function settle(lobby: Lobby, nowMs: number, hasCapacity: boolean): LobbyEffect[] {
  const effects = [
    ...forfeitLeavers(lobby),
    ...cutShortIfStranded(lobby, nowMs),
    ...(rulesOf(lobby).isLasting && isOverlong(lobby, nowMs) ? cutShort(lobby, "fault", nowMs) : []),
    ...releaseOverdue(lobby, nowMs),
    ...runReadyClocks(lobby, nowMs),
    ...lineUp(lobby, nowMs),
    ...startIfReady(lobby, nowMs, hasCapacity),
  ];
  if (partyOf(lobby)) forgetFormerMembers(lobby);
  keepLeader(lobby, nowMs);
  chargePauses(lobby, nowMs);
  noteAttendance(lobby, nowMs);
  return effects;
}

function closeIfDue(lobby: Lobby, nowMs: number): LobbyEffect[] {
  const cause = closeCause(lobby, nowMs);
  if (!cause) return [];
  lobby.closure = cause === "suspended" ? cause : "closed";
  if (cause === "suspended") {
    const isWorthSaving = isPlaying(lobby) && !rulesOf(lobby).isExpendable;
    return [{ kind: "suspend", order: isWorthSaving ? saveOrderOf(lobby, "unfinished") : undefined }];
  }
  // A match that the limit on its length cuts short is kept as far as it got.
  const saves = isPlaying(lobby) && peopleIn(lobby).length > 0 ? orderSave(lobby, "unfinished") : [];
  return [...saves, { kind: "close", cause }];
}
