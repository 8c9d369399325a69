import * as z from "zod/mini";
import type { Ticket } from "../../../shared/protocol/api.ts";
import type { StorageSlot } from "../../settings/storage-slot.ts";
import type { OtherTabs } from "./other-tabs.ts";

export const MAX_SEATS = 40;
/** Twice as long as an empty party's link stays good. */
export const SEAT_KEPT_MS = 48 * 3_600_000;

const seatSchema = z.object({
  matchId: z.string(),
  seatToken: z.string(),
  /** Its index in the match, unless it is a place in a party's line. */
  seat: z.optional(z.number()),
  /**
   * `held` by a tab, or by one that crashed. `away` since its tab closed. `left` on purpose, or found to be gone: it is
   * not offered, but a party's link still brings its owner back with their score.
   */
  state: z.enum(["held", "away", "left"]),
  /** When it was last held, in milliseconds since 1970. */
  heldAt: z.number(),
});
const listSchema = z.object({ version: z.literal(1), seats: z.array(z.unknown()) });
const newerSchema = z.object({ version: z.number().check(z.gt(1)) });
/** `inUse` until the page unloads. A page that loads and finds it so is a duplicate of a live tab, or follows a crash. */
const ownSchema = z.object({ version: z.literal(1), matchId: z.string(), seatToken: z.string(), inUse: z.boolean() });

export type Seat = z.infer<typeof seatSchema>;

/** This browser's seats on one server, for a reload, another tab and the next start. Nothing else stores a seat. */
export interface SeatStore {
  /** This tab is in the ticket's room. It may be called again with the same ticket. */
  hold(ticket: Ticket): void;
  /** `moved` to another tab, which now keeps it. A reload still finds it, until `forgetInTab`. */
  release(how: "away" | "left" | "moved"): void;
  /** A seat that is still held never led into its room, so the server may be keeping it. */
  forgetInTab(): void;
  /** Writes the held seat again: that delays its expiry, and mends a write that crossed another tab's. */
  save(state: "held" | "away"): void;
  /** This player's seat in a room: the tab's own, else one that no tab holds, else one that another tab does. */
  find(roomId: string): Promise<{ readonly seatToken: string; readonly isInOtherTab: boolean } | undefined>;
  /** Those that no tab holds and that were not given up, the latest first. */
  unattended(): Promise<Seat[]>;
  markGone(seatToken: string): void;
  hasHadSeatIn(roomId: string): boolean;
  /** By any tab of this browser. */
  isHeldIn(roomId: string): boolean;
}

/** `browser` lists every tab's seats, and `tab` says which is this one's. Either may be blocked. */
export function openSeatStore(browser: StorageSlot, tab: StorageSlot, tabs: OtherTabs, now = Date.now): SeatStore {
  let ticket: Ticket | undefined;
  // Read each time, since every tab writes it.
  const stored = (): unknown[] => listSchema.safeParse(browser.read()).data?.seats ?? [];
  const list = (seats = stored()): Seat[] =>
    seats
      .flatMap((seat) => seatSchema.safeParse(seat).data ?? [])
      .filter(({ heldAt }) => Math.abs(now() - heldAt) < SEAT_KEPT_MS)
      .toSorted((a, b) => b.heldAt - a.heldAt)
      .slice(0, MAX_SEATS);
  const tokensIn = (roomId: string, state: Seat["state"]): string[] =>
    list().flatMap((seat) => (seat.matchId === roomId && seat.state === state ? seat.seatToken : []));

  function ownIn(roomId: string): z.infer<typeof ownSchema> | undefined {
    const own = ownSchema.safeParse(tab.read()).data;
    return own?.matchId === roomId ? own : undefined;
  }

  function write(seats: Seat[]): void {
    if (!newerSchema.safeParse(browser.read()).success) browser.write({ version: 1, seats: list(seats) });
  }

  function save(state: Seat["state"] | "moved"): void {
    if (!ticket?.seatToken) return;
    const { matchId, seatToken, seat } = ticket;
    tab.write({ version: 1, matchId, seatToken, inUse: state === "held" });
    if (state === "moved") return tabs.tell(undefined);
    write([
      { matchId, seatToken, seat, state, heldAt: now() },
      ...list().filter((each) => each.seatToken !== seatToken),
    ]);
    tabs.tell({ matchId, seatToken, isHeld: state === "held" });
  }

  function release(how: "away" | "left" | "moved"): void {
    save(how);
    ticket = undefined;
  }

  function restate(seatToken: string, from: Seat["state"], state: Seat["state"]): void {
    const seats = list();
    const at = seats.findIndex((seat) => seat.seatToken === seatToken && seat.state === from);
    if (at >= 0) write(seats.with(at, { ...seats[at]!, state }));
  }

  async function heldElsewhere(roomId: string, alsoExpected: readonly string[] = []): Promise<string[]> {
    const expected = [...tokensIn(roomId, "held"), ...alsoExpected];
    const held = await tabs.heldIn(roomId, expected);
    for (const token of expected)
      if (!held.includes(token) && token !== ticket?.seatToken) restate(token, "held", "away");
    return held;
  }

  // Tokens are secrets, so an expired one does not wait for the next match to be erased.
  if (list().length < stored().length) write(list());
  return {
    save,
    release,
    hold(next): void {
      if (next === ticket) return;
      if (next.seatToken !== ticket?.seatToken) release("left");
      ticket = next;
      if (next.seatToken) save("held");
      else tab.write(undefined);
    },
    forgetInTab(): void {
      release("away");
      tab.write(undefined);
    },
    async find(roomId) {
      if (ticket?.seatToken && ticket.matchId === roomId) return { seatToken: ticket.seatToken, isInOtherTab: false };
      const own = ownIn(roomId);
      const held = await heldElsewhere(roomId, own?.inUse ? [own.seatToken] : []);
      const free = [own?.seatToken, ...tokensIn(roomId, "away")].find((token) => token && !held.includes(token));
      const seatToken = free ?? held[0] ?? tokensIn(roomId, "left")[0];
      return seatToken === undefined ? undefined : { seatToken, isInOtherTab: held.includes(seatToken) };
    },
    async unattended(): Promise<Seat[]> {
      const roomIds = new Set(list().flatMap(({ matchId, state }) => (state === "left" ? [] : matchId)));
      const held = (await Promise.all([...roomIds].map((roomId) => heldElsewhere(roomId)))).flat();
      return list().filter(({ state, seatToken }) => state === "away" && !held.includes(seatToken));
    },
    markGone: (seatToken) => restate(seatToken, "away", "left"),
    isHeldIn: (roomId) => tokensIn(roomId, "held").length > 0,
    hasHadSeatIn: (roomId) => !!ownIn(roomId) || list().some(({ matchId }) => matchId === roomId),
  };
}
