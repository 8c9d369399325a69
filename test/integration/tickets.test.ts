import { afterAll, beforeAll, expect, test } from "vitest";
import { createTicketOffice } from "../../client/app/tickets.ts";
import { createApi } from "../../client/session/api.ts";
import { openCredentials } from "../../client/settings/credentials.ts";
import { openSeatMemory } from "../../client/settings/seat-memory.ts";
import type { Shelf } from "../../client/settings/shelf.ts";
import { enter, join, openMatch } from "../support/player.ts";
import { startTestServer, type TestServer } from "../support/server.ts";

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));
afterAll(() => server.stop());

function shelfOf(value?: unknown): Shelf {
  return { read: () => value, write: (next) => void (value = next) };
}

/** A page whose tab starts with this in its `sessionStorage`. */
function openTab(stored?: unknown) {
  const shelf = shelfOf(stored);
  const seats = openSeatMemory(shelf);
  const api = createApi(`${server.url}/`, { current: () => "", ask: () => Promise.resolve(false) });
  return { shelf, seats, office: createTicketOffice(api, openCredentials(shelfOf()), seats, () => "Ann") };
}

async function seatedTab() {
  const id = await openMatch(server);
  const tab = openTab();
  const ticket = await tab.office.enter(id, "fighter");
  await enter(server, ticket);
  tab.seats.keep(ticket);
  return { id, ...tab };
}

test("a reloaded tab regains its seat, though another is free", async () => {
  const { id, seats, shelf } = await seatedTab();
  seats.markInUse(false);
  expect((await openTab(shelf.read()).office.enter(id, "fighter")).seat).toBe(0);
});

test("a duplicated tab becomes its original's rival", async () => {
  const { id, shelf } = await seatedTab();
  expect((await openTab(shelf.read()).office.enter(id, "fighter")).seat).toBe(1);
});

test("a tab that crashed mid-match regains its seat, and a stranger finds the match full", async () => {
  const { id, shelf } = await seatedTab();
  await join(server, id);
  await expect(openTab().office.enter(id, "fighter")).rejects.toMatchObject({ code: "matchFull" });
  expect((await openTab(shelf.read()).office.enter(id, "fighter")).seat).toBe(0);
});
