import { expect, test } from "vitest";
import { admin, ADMIN_TOKEN } from "../support/admin.ts";
import { gameSite } from "../support/game-site.ts";
import { illegibleText } from "../support/page-audit.ts";
import { eventually, join, openMatch } from "../support/player.ts";

const { serve, visit } = gameSite();

test("the name field takes what the server takes, and explains a refusal, on the title and in the queue", async () => {
  const server = await serve({ env: { NECKING_ADMIN_TOKEN: ADMIN_TOKEN } });
  await admin(server, "reset-name", { name: "Rude Okapi" });
  const game = await visit(server);
  const field = game.page.getByLabel("Your name");
  async function expectNote(name: string, note: RegExp): Promise<void> {
    await field.clear();
    await game.page.keyboard.insertText(name);
    await eventually(async () => expect(await game.page.locator(".name-field small").textContent()).toMatch(note));
  }
  await expectNote("sh1thead", /word filter/);
  await expectNote("Harshit", /^$/);
  await expectNote("rude okapi", /host/);
  await expectNote("🦒".repeat(25), /at most 24/);
  await field.blur();
  await game.page.reload();
  expect(await field.inputValue()).toBe("🦒".repeat(24));

  await game.press("quick-match");
  await game.untilScreen("waiting");
  const tamil = "கி".repeat(24);
  await expectNote(tamil, /^$/);
  await eventually(async () => expect(await admin(server, "people")).toMatchObject([{ name: tamil }]));
});

test("a ban of a browser's guest ends its TV", async () => {
  const server = await serve({ env: { NECKING_ADMIN_TOKEN: ADMIN_TOKEN } });
  const game = await visit(server, { query: "tv", failing: /403/ });
  const { person } = await eventually(async () => {
    const people = await admin(server, "people");
    expect(people).toHaveLength(1);
    return people[0];
  });
  await admin(server, "ban", { who: person });
  await game.page.getByText("has banned you").waitFor();
});

test("the widest names fit a phone, in a sentence and on a button", async () => {
  const server = await serve();
  const id = await openMatch(server);
  const wide = await join(server, id, { name: "\ufdfd".repeat(24) });
  await join(server, id, { name: "W".repeat(24) });
  const game = await visit(server, { query: `watch=${id}`, viewport: { width: 360, height: 640 } });
  const stickingOut = async () => (await illegibleText(game.page)).filter((fault) => fault.endsWith("sticks out"));
  await game.untilPhase("fighting");
  await wide.drop();
  await game.page.locator(".notice", { hasText: "lost the connection" }).waitFor();
  expect(await stickingOut()).toEqual([]);
  await game.press("pause", "report");
  expect(await stickingOut()).toEqual([]);
});
