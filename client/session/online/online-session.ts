import type { NetStats } from "../../../shared/netcode/net-stats.ts";
import type { Ticket } from "../../../shared/protocol/api.ts";
import type { CloseCause, Notice } from "../../../shared/protocol/lobby.ts";
import type { Phase } from "../../../shared/protocol/view.ts";
import type { Session } from "../session.ts";

/** The way into a match, and back into it. */
export interface OnlineEntry {
  readonly ticket: Ticket;
  /** The address that `api/` is relative to. */
  readonly serverUrl: string;
  /**
   * Joins `ticket.matchId` again, with `ticket.seatToken` if there is one. A refusal is an error whose `code` is the
   * RefusalCode; `matchGone` and `seatLost` end the session, and anything else is tried again.
   */
  rejoin(ticket: Ticket): Promise<Ticket>;
}

/**
 * Beside the room's own close causes: `seatLost`, away for so long that the seat was forfeited; `matchGone`;
 * `unreachable`, every attempt to get back failed; `outdated`, the server speaks a newer protocol, so reload.
 */
export type EndCause = CloseCause | "seatLost" | "matchGone" | "unreachable" | "outdated";

export type ConnectionStatus =
  | { readonly kind: "connected" }
  /** `secondsLeft` until the seat is lost. The picture stands still meanwhile. */
  | { readonly kind: "reconnecting"; readonly secondsLeft: number }
  | { readonly kind: "ended"; readonly cause: EndCause };

/** A match on a server. Input and network run on their own timer, whether or not anything is drawn. */
export interface OnlineSession extends Session {
  /** The latest ticket: it changes with a rejoin, and its match changes when quick match pairs two rooms. */
  readonly ticket: Ticket;
  /** A new object on each change. */
  readonly status: ConnectionStatus;
  /** The server's latest, which is current even while nothing advances. */
  readonly phase: Phase;
  readonly spectators: number;
  readonly stats: Readonly<NetStats>;
  /** All since this match began (a rematch drops `saved` and `saveDelayed`), oldest first. A new array on each change. */
  readonly notices: readonly Notice[];
  /** Calls `listener` after `ticket`, `status`, `spectators` or `notices` has changed. Returns what stops that. */
  subscribe(listener: () => void): () => void;
  rematch(): void;
  /** Leaves for good: a fighter forfeits. Do not call it when the page unloads, or a reload would lose the seat. */
  close(): void;
}
