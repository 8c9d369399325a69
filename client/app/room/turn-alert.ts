/** When a room wants a player who may be looking elsewhere. */
import type { OnlineStatus } from "../model/play.ts";
import { isUnderWay, ownMemberOf, rivalsOf } from "../model/line.ts";

export interface Summons {
  /** For the tab's title. Undefined once the player has answered. */
  readonly title: string | undefined;
  /** The page rings when this changes. Undefined rings nothing. */
  readonly occasion: string | undefined;
}

export interface Whereabouts {
  readonly quick: boolean;
  readonly hidden: boolean;
  readonly sparring: boolean;
}

const NONE: Summons = { title: undefined, occasion: undefined };

export function summonsOf(status: OnlineStatus, { quick, hidden, sparring }: Whereabouts): Summons {
  const own = ownMemberOf(status);
  if (!own || status.status.kind === "ended") return NONE;
  if (isUnderWay(status.phase)) {
    if (!hidden || own.seat < 0) return NONE;
    return { title: "Your match is on!", occasion: status.phase === "countdown" ? "start" : undefined };
  }
  const rivals = rivalsOf(status);
  // Someone with a seat and the room on screen can see the Ready button, and needs a bell only when time runs.
  const mayMissIt = quick || hidden || sparring || own.seat < 0 || own.readySeconds > 0;
  if (rivals.length === 0 || !mayMissIt) return NONE;
  const title = quick ? "Rival found!" : "Your turn!";
  return {
    title: own.ready && !hidden ? undefined : title,
    occasion: [status.ticket.matchId, own.played, ...rivals.map(({ id }) => id)].join(),
  };
}
