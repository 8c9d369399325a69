import type { JoinRole, ListedMatch, Ticket } from "../../../shared/protocol/api.ts";
import { ApiError, type Api } from "../../session/api.ts";
import type { OutageCause } from "../../session/online/reconnect.ts";
import type { CredentialStore } from "../../settings/credentials.ts";
import type { SeatKeeper } from "./seat-store.ts";
import { throughOutage } from "./through-outage.ts";

/** What a tab does about a seat that another tab of its browser holds. */
export type SeatChoice = "move" | "second" | "watch";

/** Requests tickets for this tab, with its player's name and stored secrets. */
export interface TicketClient {
  readonly quickMatch: () => Promise<Ticket>;
  /** A fighter regains this person's seat, if there is one. It waits through an outage, until `cancelled` aborts. */
  readonly enter: (matchId: string, role: JoinRole, cancelled: AbortSignal) => Promise<Ticket>;
  /** A new ticket for the same seat or role, after a dropped connection. */
  readonly renew: (ticket: Ticket) => Promise<Ticket>;
}

interface TicketParts {
  readonly api: Api;
  readonly credentials: CredentialStore;
  readonly seats: SeatKeeper;
  readonly playerName: () => string;
  /** Rejects when `cancelled` aborts. */
  readonly ask: (match: ListedMatch, cancelled: AbortSignal) => Promise<SeatChoice>;
  readonly showOutage: (cause: OutageCause) => void;
  /** With each ticket that starts a stay, before its socket opens. */
  readonly onEntering: (ticket: Ticket) => void;
  readonly beforeRejoining: (ticket: Ticket) => Promise<void>;
}

export function createTicketClient(parts: TicketParts): TicketClient {
  const { api, credentials, seats, playerName } = parts;
  /** The name goes with a token too: before the match starts, an expired token gets a free seat instead. */
  const join = (matchId: string, role: JoinRole, seatToken?: string): Promise<Ticket> =>
    api.join(matchId, { role, seatToken, name: playerName(), guest: credentials.read().guest, readyCheck: true });

  async function enter(matchId: string, role: JoinRole, cancelled: AbortSignal): Promise<Ticket> {
    function patiently<Answer>(request: () => Promise<Answer>): Promise<Answer> {
      cancelled.throwIfAborted();
      return throughOutage(request, cancelled, parts.showOutage);
    }
    const seat = role === "fighter" ? await seats.find(matchId) : undefined;
    const choice = seat?.isInOtherTab
      ? await parts.ask(await patiently(() => api.match(matchId, true)), cancelled)
      : "move";
    const seatToken = choice === "move" ? seat?.seatToken : undefined;
    return patiently(() => join(matchId, choice === "watch" ? "spectator" : role, seatToken)).catch(
      (error: unknown) => {
        // A party's listing does not show whom its leader has removed, so the title would go on offering the place.
        if (seatToken && error instanceof ApiError && error.code === "seatLost") seats.markGone(seatToken);
        throw error;
      },
    );
  }

  return {
    async quickMatch(): Promise<Ticket> {
      const answer = await api.quickMatch({ name: playerName(), guest: credentials.read().guest, readyCheck: true });
      if (answer.guest) credentials.change({ guest: answer.guest });
      parts.onEntering(answer);
      return answer;
    },
    async enter(matchId, role, cancelled): Promise<Ticket> {
      const ticket = await enter(matchId, role, cancelled).catch((error: unknown) => {
        const isOver = error instanceof ApiError && error.code === "matchGone" && seats.hasBeenIn(matchId);
        throw isOver
          ? Object.assign(new Error("The match is over", { cause: error }), { name: "MatchOverError" })
          : error;
      });
      if (!cancelled.aborted) parts.onEntering(ticket);
      return ticket;
    },
    async renew({ matchId, seatToken }): Promise<Ticket> {
      const ticket = await join(matchId, seatToken ? "fighter" : "spectator", seatToken);
      await parts.beforeRejoining(ticket);
      return ticket;
    },
  };
}
