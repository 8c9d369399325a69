/** Who is ready for the next match, and what becomes of those who keep others waiting. */
import type { LobbyEffect } from "./events.ts";
import { partyOf } from "./kinds.ts";
import { calledIn, lineOf, sendToBack } from "./line.ts";
import type { Lobby, Member } from "./lobby.ts";
import { expel } from "./members.ts";
import { isAbsent } from "./pauses.ts";
import { awaitsConfirmation } from "./queue.ts";

/** A room's first match waits only for those who asked for that. A rematch waits for everyone. */
export function isReady({ bout }: Lobby, { kind, ready, readyCheck, status }: Member): boolean {
  return kind !== "human" || ready || (!readyCheck && bout === 0 && status === "present");
}

export function runReadyClocks(lobby: Lobby, nowMs: number): LobbyEffect[] {
  const late = onTheClock(lobby).filter(({ ready, readyByMs = Infinity }) => !ready && nowMs >= readyByMs);
  for (const member of late) member.readyByMs = undefined;
  if (partyOf(lobby)) sendToBack(lobby, late);
  const effects = partyOf(lobby) ? [] : late.flatMap((member) => expel(lobby, member, "unconfirmed"));

  const timed = onTheClock(lobby);
  const deadlineMs = nowMs + lobby.settings.readySeconds * 1000;
  for (const member of lobby.members) {
    member.readyByMs = timed.includes(member) ? (member.readyByMs ?? deadlineMs) : undefined;
  }
  return effects;
}

/** Being ready does not stop a clock, or withdrawing would wind it up again. */
function onTheClock(lobby: Lobby): Member[] {
  if (!partyOf(lobby)) {
    if (!awaitsConfirmation(lobby)) return [];
    // Nobody need confirm a rival who is not there, but being away winds up no clock of one's own.
    const absent = lobby.members.filter(isAbsent);
    if (absent.length > 0) return absent.filter(({ readyByMs }) => readyByMs !== undefined);
    return lobby.members.filter(({ readyCheck }) => readyCheck);
  }
  const line = lineOf(lobby);
  const called = calledIn(lobby);
  // Going to the back would change nothing.
  if (lobby.phase !== "waiting" || line.length === called.length) return [];
  const isWaitedFor = (member: Member): boolean => line.some((other) => other !== member && other.ready);
  return called.filter((member) => member.kind === "human" && isWaitedFor(member));
}
