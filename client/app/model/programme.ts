/** What TV is showing, and when that is over. */
import type { ListedReplay } from "../../../shared/protocol/records.ts";
import type { ProgrammeKind } from "../../../shared/protocol/tv.ts";
import { OPEN_MODE_IDS } from "../../../shared/sim/modes/modes.ts";
import type { OnlineStatus } from "../../session/online/online-session.ts";

/** Time for the instant replay and the verdict. */
export const RESULT_MS = 7000;
/** Fighters who are both still there may want a rematch; one who has asked for it is given longer. */
const REMATCH_MS = 15_000;
const ASKED_REMATCH_MS = 30_000;
/** Longer than a restart or a takeover takes. After this the picture has stood still for long enough. */
const OUTAGE_MS = 20_000;
const SHORTEST_REPLAY_SECONDS = 10;

export interface Programme {
  readonly kind: ProgrammeKind;
  /** Of a replay, in milliseconds since 1970. */
  readonly playedAt?: number;
}

/** For how long TV stays with a live room that is in this state. */
export function patienceMsFor(
  { status, phase, room, cutShort }: Omit<OnlineStatus, "ticket" | "notices">,
  humanSeats: number,
): number {
  if (status.kind === "reconnecting") return OUTAGE_MS;
  if (phase !== "finished") return status.kind === "ended" ? 0 : Infinity;
  const people = room.members.filter(({ kind }) => kind === "human");
  const mayRematch = status.kind === "connected" && !cutShort && humanSeats > 0 && people.length === humanSeats;
  if (!mayRematch) return RESULT_MS;
  return people.some(({ ready }) => ready) ? ASKED_REMATCH_MS : REMATCH_MS;
}

/** Of the server's latest replays, those that were fought to an end, the ones with more people first. */
export function worthRepeating(replays: readonly ListedReplay[]): ListedReplay[] {
  const peopleIn = ({ seats }: ListedReplay): number =>
    Math.min(2, seats.filter(({ kind }) => kind === "human").length);
  return replays
    .filter(({ mode, seconds }) => OPEN_MODE_IDS.includes(mode) && seconds >= SHORTEST_REPLAY_SECONDS)
    .filter(({ ending }) => ending !== "none" && ending !== "forfeit")
    .toSorted((a, b) => peopleIn(b) - peopleIn(a));
}
