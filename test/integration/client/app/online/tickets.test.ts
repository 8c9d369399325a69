/** Tabs of one browser against the real server. Only their storage is a stand-in. */
import { randomUUID } from "node:crypto";
import { afterAll, describe, expect, test, type TestContext } from "vitest";
import { signal } from "@preact/signals";
import { Client } from "@colyseus/sdk";
import { meetOtherTabs } from "../../../../../client/app/online/other-tabs.ts";
import { createNavigation } from "../../../../../client/app/model/navigation.ts";
import type { PromptAnswers } from "../../../../../client/app/model/page.ts";
import { firstPage } from "../../../../../client/app/model/update.ts";
import { findSeatOffer } from "../../../../../client/app/online/seat-offer.ts";
import { openSeatStore } from "../../../../../client/app/online/seat-store.ts";
import { createTicketClient } from "../../../../../client/app/online/tickets.ts";
import { failureOf } from "../../../../../client/app/model/failure.ts";
import { Api } from "../../../../../client/session/api.ts";
import { openCredentials } from "../../../../../client/settings/credentials.ts";
import type { StorageSlot } from "../../../../../client/settings/storage-slot.ts";
import { openTabNotes } from "../../../../../client/settings/tab-notes.ts";
import { startProxy } from "../../../../proxy/proxy.ts";
import { ENDLESS_MATCH, eventually, openMatch } from "../../../../support/player.ts";
import { startTestServer } from "../../../../support/server.ts";

const server = await startTestServer({ tuning: ENDLESS_MATCH });
afterAll(() => server.stop());

function slotOf(value?: unknown): StorageSlot {
  return { read: () => value, write: (next) => void (value = next) };
}
const CANCELLED = { code: DOMException.ABORT_ERR };
const BLOCKED: StorageSlot = { read: () => undefined, write: () => undefined };

/** Gives a function that opens a tab, whose `sessionStorage` may be a copy of another's. */
function openBrowser({ onTestFinished }: TestContext, localStorage = slotOf(), url = server.url) {
  const name = randomUUID();
  return function openTab(like?: { session: StorageSlot }) {
    const session = slotOf(like?.session.read());
    const channel = new BroadcastChannel(name);
    onTestFinished(() => channel.close());
    const seats = openSeatStore(localStorage, session, meetOtherTabs(channel));
    const [credentials, notes] = [openCredentials(slotOf()), openTabNotes(slotOf())];
    const api = new Api(`${url}/`, () => ({ text: "", askAgain: () => Promise.resolve(false) }), credentials);
    const tickets = createTicketClient({ api, seats, notes, playerName: () => "Ann" });
    const navigation = createNavigation(firstPage(false), { progress: signal("unseen"), show() {} });
    let hangUp = (): void => undefined;
    const crash = () => (channel.close(), hangUp());
    return {
      session,
      seats,
      navigation,
      crash,
      close: () => (seats.save("away"), crash()),
      offer: async () => (await findSeatOffer(seats, api))?.room.id,
      /** With no `answer`, a question is cancelled, which fails the call. */
      async enter(id: string, answer?: PromptAnswers["seat"]) {
        const plan = { kind: "join", id } as const;
        navigation.start(plan);
        navigation.screen.subscribe((screen) => {
          if (screen === "seat") navigation.send(answer ? { kind: "answer", answer } : { kind: "leave" });
        });
        const ticket = await tickets.request(plan, navigation.attempt.value);
        seats.hold(ticket);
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
    await expect(openTab().enter(id)).rejects.toMatchObject(CANCELLED);
    await expect(openTab(first).enter(id)).rejects.toMatchObject(CANCELLED);
    expect((await openTab().enter(id, "watch")).seat).toBeUndefined();
    expect((await openTab().enter(id, "move")).seat).toBe(0);
    first.seats.release("moved");
    first.close();
    await expect(openTab(first).enter(id)).rejects.toMatchObject(CANCELLED);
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
    expect(await openTab().enter("gone").catch(failureOf)).toMatchObject({ cause: "matchOver" });
    expect(await openTab().enter("typo").catch(failureOf)).toMatchObject({ cause: "matchGone" });
  });

  test("is waited for by a link that is opened during an outage, unless the player cancels", async (context) => {
    const network = await startProxy({ targetPort: server.port, roundTripMs: 0 });
    context.onTestFinished(() => network.close());
    network.down = true;
    const [openTab, id] = [openBrowser(context, slotOf(), network.url), await openMatch(server)];
    const [patient, impatient] = [openTab(), openTab()];
    const [entering, leaving] = [patient.enter(id), impatient.enter(id)];
    for (const { navigation } of [patient, impatient])
      await eventually(() =>
        expect(navigation.page.value.activity).toHaveProperty("step.label", expect.stringMatching(/may be restarting/)),
      );
    impatient.navigation.leave();
    await expect(leaving).rejects.toMatchObject({ code: "unreachable" });
    network.down = false;
    expect((await entering).seat).toBe(0);
  });
});
