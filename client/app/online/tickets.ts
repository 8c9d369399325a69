import type { JoinRequest, JoinRole, Ticket } from "../../../shared/protocol/api.ts";
import { PageError } from "../../page-error.ts";
import { isRefusal, type Api } from "../../session/api.ts";
import type { TabNotes } from "../../settings/tab-notes.ts";
import type { Attempt } from "../model/navigation.ts";
import type { OnlinePlan } from "../model/plan.ts";
import type { SeatStore } from "./seat-store.ts";
import { throughOutage } from "./through-outage.ts";

/** Requests tickets for this tab, with its player's name and stored secrets. */
export interface TicketClient {
  /** A fighter regains this player's seat, if there is one. Entering a known room waits through an outage. */
  request(plan: OnlinePlan, attempt: Attempt): Promise<Ticket>;
  /** A new ticket for the same seat or role, after a dropped connection. */
  renew(ticket: Ticket): Promise<Ticket>;
}

interface TicketParts {
  readonly api: Pick<Api, "join" | "room" | "create" | "quickMatch">;
  readonly seats: Pick<SeatStore, "find" | "markGone" | "hasHadSeatIn">;
  readonly notes: Pick<TabNotes, "wasIn">;
  readonly playerName: () => string;
}

export function createTicketClient({ api, seats, notes, playerName }: TicketParts): TicketClient {
  /** The name goes with a token too: before the match starts, an expired token gets a free seat instead. */
  const player = (): JoinRequest => ({ name: playerName(), readyCheck: true });

  async function enter(roomId: string, wanted: JoinRole, attempt: Attempt): Promise<Ticket> {
    const seat = wanted === "fighter" ? await seats.find(roomId) : undefined;
    let seatToken: string | undefined;
    try {
      const room = seat?.isInOtherTab && (await throughOutage(() => api.room(roomId, true), attempt));
      const choice = room ? await attempt.ask({ kind: "seat", room }) : "move";
      const role = choice === "watch" ? "spectator" : wanted;
      if (choice === "move") seatToken = seat?.seatToken;
      return await throughOutage(() => api.join(roomId, { ...player(), role, seatToken }), attempt);
    } catch (error) {
      // A party's listing does not show whom its leader has removed, so the title would go on offering the place.
      if (seatToken && isRefusal(error, "seatLost")) seats.markGone(seatToken);
      const isOver = isRefusal(error, "matchGone") && (notes.wasIn(roomId) || seats.hasHadSeatIn(roomId));
      throw isOver ? new PageError("matchOver", "The match is over", error) : error;
    }
  }

  return {
    async request(plan, attempt): Promise<Ticket> {
      if (plan.kind === "create") {
        const { party, seats: kinds } = plan.request;
        const { id } = await api.create(plan.request);
        return enter(id, party || kinds?.includes("human") ? "fighter" : "spectator", attempt);
      }
      if (plan.kind !== "quickMatch") return enter(plan.id, plan.kind === "join" ? "fighter" : "spectator", attempt);
      return api.quickMatch({ ...player(), rival: plan.rival });
    },
    renew: ({ matchId, seatToken }) =>
      api.join(matchId, { ...player(), role: seatToken ? "fighter" : "spectator", seatToken }),
  };
}
