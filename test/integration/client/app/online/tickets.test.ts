/** Tabs of one browser against the real server. Only their storage is a stand-in. */
import { randomUUID } from "node:crypto";
import { afterAll, describe, expect, test, type TestContext } from "vitest";
import { Client } from "@colyseus/sdk";
import { meetOtherTabs } from "../../../../../client/app/online/other-tabs.ts";
import { createSeatKeeper } from "../../../../../client/app/online/seat-store.ts";
import { findSeatOffer } from "../../../../../client/app/online/seat-offer.ts";
import { createTicketClient, type SeatChoice } from "../../../../../client/app/online/tickets.ts";
import { troubleOfError } from "../../../../../client/app/model/failure.ts";
import { createApi } from "../../../../../client/session/api.ts";
import { openCredentials } from "../../../../../client/settings/credentials.ts";
import { openSeatList } from "../../../../../client/settings/seat-list.ts";
import { openSeatMemory } from "../../../../../client/settings/seat-memory.ts";
import type { StorageSlot } from "../../../../../client/settings/storage-slot.ts";
import { openTabNotes } from "../../../../../client/settings/tab-notes.ts";
import type { JoinRole } from "../../../../../shared/protocol/api.ts";
import { startProxy } from "../../../../proxy/proxy.ts";
import { ENDLESS_MATCH, eventually, openMatch } from "../../../../support/player.ts";
import { startTestServer } from "../../../../support/server.ts";

const server = await startTestServer({ tuning: ENDLESS_MATCH });
afterAll(() => server.stop());

function slotOf(value?: unknown): StorageSlot {
  return { read: () => value, write: (next) => void (value = next) };
}
const BLOCKED: StorageSlot = { read: () => undefined, write: () => undefined };

/** Gives a function that opens a tab, whose `sessionStorage` may be a copy of another's. */
function openBrowser({ onTestFinished }: TestContext, localStorage = slotOf(), url = server.url) {
  const name = randomUUID();
  return function openTab(like?: { session: StorageSlot }) {
    const session = slotOf(like?.session.read());
    const channel = new BroadcastChannel(name);
    onTestFinished(() => channel.close());
    const seats = createSeatKeeper({
      memory: openSeatMemory(session),
      notes: openTabNotes(slotOf()),
      list: openSeatList(localStorage),
      tabs: meetOtherTabs(channel),
    });
    const api = createApi(`${url}/`, { current: () => "", ask: () => Promise.resolve(false) });
    const outages: string[] = [];
    let answer: SeatChoice | undefined;
    let hangUp = (): void => undefined;
    const tickets = createTicketClient({
      api,
      credentials: openCredentials(slotOf()),
      seats,
      playerName: () => "Ann",
      ask: () => (answer ? Promise.resolve(answer) : Promise.reject(new Error("asked"))),
      showOutage: (cause) => outages.push(cause),
      onEntering: (ticket) => seats.hold(ticket),
      beforeRejoining: () => Promise.resolve(),
    });
    const crash = () => (channel.close(), hangUp());
    return {
      session,
      seats,
      outages,
      crash,
      close: () => (seats.setLoaded(false), crash()),
      offer: async () => (await findSeatOffer(seats, api))?.match.id,
      /** With no `choice`, a question fails the call. */
      async enter(id: string, choice?: SeatChoice, role: JoinRole = "fighter", cancelled = new AbortController()) {
        answer = choice;
        const ticket = await tickets.enter(id, role, cancelled.signal);
        const room = await new Client(url).consumeSeatReservation(ticket.reservation);
        room.reconnection.enabled = false;
        room.onMessage("*", () => undefined);
        hangUp = () => room.connection.close();
        onTestFinished(hangUp);
        return { ...ticket, room };
      },
    };
  };
}

describe.concurrent("a seat", () => {
  test.for(["close", "crash"] as const)(
    "is offered to a new tab after a %s, and regained unasked",
    async (end, context) => {
      const [openTab, id] = [openBrowser(context), await openMatch(server)];
      const first = openTab();
      const { seatToken } = await first.enter(id);
      expect(await openTab().offer()).toBeUndefined();
      first[end]();
      const second = openTab();
      await eventually(async () => expect(await second.offer()).toBe(id));
      expect((await second.enter(id)).seatToken).toBe(seatToken);
    },
  );

  test("is not offered once the server has given it up", async (context) => {
    const [openTab, id] = [openBrowser(context), await openMatch(server)];
    const first = openTab();
    await (await first.enter(id)).room.leave();
    first.close();
    expect(await openTab().offer()).toBeUndefined();
  });

  test("in a party is no longer offered once its owner has been told of their removal", async (context) => {
    const [openTab, id] = [openBrowser(context), await openMatch(server, { party: true })];
    const leader = await openBrowser(context)().enter(id);
    const first = openTab();
    const { member } = await first.enter(id);
    first.close();
    expect(await openTab().offer()).toBe(id);
    leader.room.send("lead", { kind: "remove", member });
    await eventually(() => expect(leader.room.state).toHaveProperty("members.length", 1));
    await expect(openTab().enter(id)).rejects.toMatchObject({ code: "seatLost" });
    expect(await openTab().offer()).toBeUndefined();
  });

  test("that another tab holds is asked about, also by a duplicate, and moves only when told to", async (context) => {
    const [openTab, id] = [openBrowser(context), await openMatch(server)];
    const first = openTab();
    await first.enter(id);
    await expect(openTab().enter(id)).rejects.toThrow("asked");
    await expect(openTab(first).enter(id)).rejects.toThrow("asked");
    expect((await openTab().enter(id, "watch")).seat).toBeUndefined();
    expect((await openTab().enter(id, "move")).seat).toBe(0);
    first.seats.release("moved");
    first.close();
    await expect(openTab(first).enter(id)).rejects.toThrow("asked");
  });

  test.for(["working", "blocked"])(
    "stays with each of two tabs that reload, with storage %s",
    async (storage, context) => {
      const [openTab, id] = [openBrowser(context, storage === "blocked" ? BLOCKED : slotOf()), await openMatch(server)];
      const first = openTab();
      await first.enter(id);
      const second = openTab();
      await eventually(async () => expect(await second.seats.find(id)).toMatchObject({ isInOtherTab: true }));
      expect((await second.enter(id, "second")).seat).toBe(1);
      first.close();
      second.close();
      const reloaded = await Promise.all([first, second].map((tab) => openTab(tab).enter(id)));
      expect(reloaded.map(({ seat }) => seat)).toEqual([0, 1]);
      await expect(openBrowser(context)().enter(id)).rejects.toMatchObject({ code: "matchFull" });
    },
  );

  test("in a match that has gone is not offered, nor its link called mistyped", async (context) => {
    const openTab = openBrowser(context);
    const first = openTab();
    first.seats.hold({ matchId: "gone", seat: 0, seatToken: "a", reservation: undefined as never });
    first.close();
    expect(await openTab().offer()).toBeUndefined();
    expect(await openTab().enter("gone").catch(troubleOfError)).toMatchObject({ cause: "matchOver" });
    expect(await openTab().enter("typo").catch(troubleOfError)).toMatchObject({ cause: "matchGone" });
  });

  test("is waited for by a link that is opened during an outage, unless the player cancels", async (context) => {
    const network = await startProxy({ targetPort: server.port, roundTripMs: 0 });
    context.onTestFinished(() => network.close());
    network.down = true;
    const [openTab, id] = [openBrowser(context, slotOf(), network.url), await openMatch(server)];
    const [patient, impatient, cancelled] = [openTab(), openTab(), new AbortController()];
    const [entering, leaving] = [patient.enter(id), impatient.enter(id, undefined, "fighter", cancelled)];
    await eventually(() => expect([patient.outages[0], impatient.outages[0]]).toEqual(["unanswered", "unanswered"]));
    cancelled.abort();
    await expect(leaving).rejects.toMatchObject({ code: "unreachable" });
    network.down = false;
    expect((await entering).seat).toBe(0);
  });
});
