import { expect, test } from "vitest";
import { MAX_SEATS, openSeatStore, SEAT_KEPT_MS, type Seat } from "../../../../../client/app/online/seat-store.ts";
import type { Ticket } from "../../../../../shared/protocol/api.ts";
import { BLOCKED, fixture, slotWith } from "../../../../support/browser-storage.ts";

const NO_OTHER_TABS = { tell() {}, heldIn: () => Promise.resolve([]) };
const [HELD, LEFT] = JSON.parse(fixture("seats-v1")).seats as [Seat, Seat];
const ticketFor = (seatToken: string) => ({ matchId: "a-room", seatToken }) as Ticket;

test("what the first version stored still regains its seats", async () => {
  const inTab = openSeatStore(BLOCKED, slotWith(fixture("seat-v1")), NO_OTHER_TABS);
  expect(await inTab.find("a-match")).toEqual({ seatToken: "a seat's token", isInOtherTab: false });
  const inBrowser = openSeatStore(slotWith(fixture("seats-v1")), BLOCKED, NO_OTHER_TABS, () => HELD.heldAt);
  expect(await inBrowser.unattended()).toEqual([{ ...HELD, state: "away" }]);
  expect(await inBrowser.find("a-party")).toEqual({ seatToken: LEFT.seatToken, isInOtherTab: false });
});

test("a seat's token is erased when it expires, and a damaged one costs only itself", () => {
  const slot = slotWith(JSON.stringify({ version: 1, seats: [null, { matchId: 7 }, HELD, LEFT] }));
  openSeatStore(slot, BLOCKED, NO_OTHER_TABS, () => LEFT.heldAt + SEAT_KEPT_MS);
  expect(slot.read()).toEqual({ version: 1, seats: [HELD] });
});

test("only the latest seats are kept, and a newer page's list is left untouched", () => {
  const slot = slotWith(null);
  let nowMs = 0;
  const seats = openSeatStore(slot, BLOCKED, NO_OTHER_TABS, () => nowMs);
  for (; nowMs < 100; nowMs++) seats.hold(ticketFor(`${nowMs}`));
  const tokens = (slot.read() as { seats: Seat[] }).seats.map(({ seatToken }) => seatToken);
  expect(tokens).toEqual(Array.from({ length: MAX_SEATS }, (_, at) => `${99 - at}`));

  const newer = slotWith('{"version":2}');
  openSeatStore(newer, BLOCKED, NO_OTHER_TABS).hold(ticketFor("a"));
  expect(newer.read()).toEqual({ version: 2 });
});

test("a seat that was left is not offered again, and one whose socket never opened is", async () => {
  const seats = openSeatStore(slotWith(null), slotWith(null), NO_OTHER_TABS);
  seats.hold(ticketFor("left"));
  seats.release("left");
  seats.hold(ticketFor("unopened"));
  seats.forgetInTab();
  expect(await seats.unattended()).toMatchObject([{ seatToken: "unopened" }]);
});
