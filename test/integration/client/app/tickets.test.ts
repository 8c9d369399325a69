import { afterAll, beforeAll, expect, test } from "vitest";
import { createTicketClient } from "../../../../client/app/tickets.ts";
import { createApi } from "../../../../client/session/api.ts";
import { openCredentials } from "../../../../client/settings/credentials.ts";
import { openSeatMemory } from "../../../../client/settings/seat-memory.ts";
import type { StorageSlot } from "../../../../client/settings/storage-slot.ts";
import { enter, join, openMatch } from "../../../support/player.ts";
import { startTestServer, type TestServer } from "../../../support/server.ts";

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));
afterAll(() => server.stop());

function slotOf(value?: unknown): StorageSlot {
  return { read: () => value, write: (next) => void (value = next) };
}

/** A page whose tab starts with this in its `sessionStorage`. */
function openTab(stored?: unknown) {
  const slot = slotOf(stored);
  const seats = openSeatMemory(slot);
  const api = createApi(`${server.url}/`, { current: () => "", ask: () => Promise.resolve(false) });
  return { slot, seats, tickets: createTicketClient(api, openCredentials(slotOf()), seats, () => "Ann") };
}

async function seatedTab() {
  const id = await openMatch(server);
  const tab = openTab();
  const ticket = await tab.tickets.enter(id, "fighter");
  await enter(server, ticket);
  tab.seats.keep(ticket);
  return { id, ...tab };
}

test("a reloaded tab regains its seat, though another is free", async () => {
  const { id, seats, slot } = await seatedTab();
  seats.markInUse(false);
  expect((await openTab(slot.read()).tickets.enter(id, "fighter")).seat).toBe(0);
});

test("a duplicated tab becomes its original's rival", async () => {
  const { id, slot } = await seatedTab();
  expect((await openTab(slot.read()).tickets.enter(id, "fighter")).seat).toBe(1);
});

test("a tab that crashed mid-match regains its seat, and a stranger finds the match full", async () => {
  const { id, slot } = await seatedTab();
  await join(server, id);
  await expect(openTab().tickets.enter(id, "fighter")).rejects.toMatchObject({ code: "matchFull" });
  expect((await openTab(slot.read()).tickets.enter(id, "fighter")).seat).toBe(0);
});
