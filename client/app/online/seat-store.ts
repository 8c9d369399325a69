import type { Ticket } from "../../../shared/protocol/api.ts";
import type { ListedSeatToken, SeatList } from "../../settings/seat-list.ts";
import type { SeatMemory } from "../../settings/seat-memory.ts";
import type { TabNotes } from "../../settings/tab-notes.ts";
import type { OtherTabs } from "./other-tabs.ts";

export interface FoundSeat {
  readonly seatToken: string;
  readonly isInOtherTab: boolean;
}

/** Keeps this tab's seat where a reload, another tab and the browser's next start will find it. */
export interface SeatKeeper {
  /** This tab is in the ticket's match. It may be called again with the same ticket. */
  hold(ticket: Ticket): void;
  /** `moved` to another tab, which now keeps it. A reload still finds it, until `forgetInTab`. */
  release(how: "away" | "left" | "moved"): void;
  forgetInTab(): void;
  /** The page is unloading, or has come back from the browser's cache. */
  setLoaded(loaded: boolean): void;
  /** Writes the seat again: that delays its expiry, and mends a write that crossed another tab's. */
  refresh(): void;
  /** This person's seat in a match: the tab's own, else one that no tab holds, else one that another tab does. */
  find(matchId: string): Promise<FoundSeat | undefined>;
  /** Those that no tab holds and that were not given up, the latest first. */
  unattended(): Promise<ListedSeatToken[]>;
  markGone(seatToken: string): void;
  hasBeenIn(matchId: string): boolean;
}

interface KeeperParts {
  readonly memory: SeatMemory;
  readonly notes: TabNotes;
  readonly list: SeatList;
  readonly tabs: OtherTabs;
}

export function createSeatKeeper({ memory, notes, list, tabs }: KeeperParts): SeatKeeper {
  let ticket: Ticket | undefined;

  function publish(state: ListedSeatToken["state"]): void {
    if (!ticket?.seatToken) return;
    const { matchId, seatToken, seat } = ticket;
    list.put({ matchId, seatToken, seat, state, heldAt: Date.now() });
    tabs.tell({ matchId, seatToken, isHeld: state === "held" });
  }

  function restate(seatToken: string, from: ListedSeatToken["state"], state: ListedSeatToken["state"]): void {
    const seat = list.read().find((each) => each.seatToken === seatToken);
    if (seat?.state === from) list.put({ ...seat, state });
  }

  const listedIn = (matchId: string, ...states: ListedSeatToken["state"][]): string[] =>
    list.read().flatMap((seat) => (seat.matchId === matchId && states.includes(seat.state) ? [seat.seatToken] : []));

  async function heldElsewhere(matchId: string, alsoExpected: readonly string[] = []): Promise<string[]> {
    const expected = [...listedIn(matchId, "held"), ...alsoExpected];
    const held = await tabs.heldIn(matchId, expected);
    for (const token of expected)
      if (!held.includes(token) && token !== ticket?.seatToken) restate(token, "held", "away");
    return held;
  }

  return {
    hold(next): void {
      if (next === ticket) return;
      if (next.seatToken !== ticket?.seatToken) publish("left");
      ticket = next;
      memory.keep(next);
      notes.noteMatch(next.matchId);
      publish("held");
    },
    release(how): void {
      if (!ticket) return;
      if (how === "moved") tabs.tell(undefined);
      else publish(how);
      ticket = undefined;
      memory.markInUse(false);
    },
    forgetInTab: () => memory.keep(undefined),
    setLoaded(loaded): void {
      if (!ticket) return;
      memory.markInUse(loaded);
      publish(loaded ? "held" : "away");
    },
    refresh: () => publish("held"),
    async find(matchId): Promise<FoundSeat | undefined> {
      if (ticket?.seatToken && ticket.matchId === matchId) return { seatToken: ticket.seatToken, isInOtherTab: false };
      const own = memory.recall(matchId);
      const held = await heldElsewhere(matchId, own?.inUse ? [own.seatToken] : []);
      const free = [own?.seatToken, ...listedIn(matchId, "away")].find((token) => token && !held.includes(token));
      const seatToken = free ?? held[0] ?? listedIn(matchId, "left")[0];
      return seatToken === undefined ? undefined : { seatToken, isInOtherTab: held.includes(seatToken) };
    },
    async unattended(): Promise<ListedSeatToken[]> {
      const matchIds = new Set(list.read().flatMap(({ matchId, state }) => (state === "left" ? [] : [matchId])));
      const held = (await Promise.all([...matchIds].map((matchId) => heldElsewhere(matchId)))).flat();
      return list.read().filter(({ state, seatToken }) => state === "away" && !held.includes(seatToken));
    },
    markGone: (seatToken) => restate(seatToken, "away", "left"),
    hasBeenIn: (matchId) =>
      notes.wasIn(matchId) || !!memory.recall(matchId) || list.read().some((seat) => seat.matchId === matchId),
  };
}
