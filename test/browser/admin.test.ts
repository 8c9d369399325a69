import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { expect, onTestFinished, test } from "vitest";
import { admin, ADMIN_TOKEN } from "../support/admin.ts";
import type { GamePage } from "../support/game-page.ts";
import { gameSite } from "../support/game-site.ts";
import { axeFindings } from "../support/page-audit.ts";
import { accepted, ENDLESS_MATCH, eventually, join, openMatch } from "../support/player.ts";
import { runCommand } from "../support/server.ts";

const { serve, visit } = gameSite();

const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };
const SETTINGS = { tuning: ENDLESS_MATCH, env: { NECKING_ADMIN_TOKEN: ADMIN_TOKEN } };
const PEST = "<i>Pest</i> WWWWWWWWWWWW";

async function signIn(host: GamePage, token = ADMIN_TOKEN) {
  await host.page.getByLabel("admin token").fill(token);
  await host.press("sign-in");
}

const openTab = (host: GamePage, name: string) => host.press(`tab-${name}`);
const untilSaid = (host: GamePage, words: string | RegExp) =>
  host.page.locator('[data-outcome="done"]', { hasText: words }).waitFor();

test("the host's page opens with a verdict, for the token alone, and fetches nothing but the admin API", async () => {
  const server = await serve({ ...SETTINGS, env: { ...SETTINGS.env, NECKING_PASSWORD: "for players" } });
  const paths: string[] = [];
  const host = await visit(server, {
    query: "admin",
    failing: /./,
    prepare: async (page) => page.on("request", (request) => paths.push(new URL(request.url()).pathname)),
  });
  await signIn(host, "for players");
  expect(await host.text("[role=alert]")).toMatch(/token/);
  await signIn(host);
  expect(await host.text(".verdict")).toBe("All is well");
  const checks = () => host.page.locator("[data-check]").evaluateAll((all) => all.map((row) => row.dataset.check));
  expect(await checks()).toEqual(["store", "disk", "ticks", "load", "datagrams"]);
  expect(paths.filter((path) => /^\/(api\/(?!admin\/)|assets\/engine)/.test(path))).toEqual([]);

  await host.page.reload();
  expect(await host.text(".verdict")).toBe("All is well");
  await server.stop();
  await eventually(async () => expect(await host.text(".verdict")).toMatch(/Something is wrong[^]*read its log/));
  await host.press("sign-out");
  expect(await host.page.evaluate(() => JSON.stringify([localStorage, sessionStorage]))).not.toContain("long");
});

test("a player's page loads none of it", async () => {
  const scripts: string[] = [];
  const game = await visit(await serve(SETTINGS), {
    prepare: async (page) => page.on("request", (request) => scripts.push(request.url())),
  });
  await game.untilEngine();
  expect(scripts.filter((url) => url.includes("admin"))).toEqual([]);
});

test("on a phone, a host bans one person, takes it back, announces, and downloads a backup that restores", async () => {
  const server = await serve(SETTINGS);
  const id = await openMatch(server, { seats: ["human", "human"] });
  await join(server, id, { name: PEST });
  await join(server, id, { name: "Ann" });
  const host = await visit(server, { ...PHONE, query: "admin" });
  await signIn(host);

  await openTab(host, "People");
  const pest = host.page.locator(".entries li", { hasText: PEST });
  await pest.waitFor();
  expect([await host.misfits(), await axeFindings(host.page)]).toEqual([[], []]);
  await pest.getByRole("button", { name: "Ban", exact: true }).dblclick();
  await untilSaid(host, PEST);
  expect(await admin(server, "bans")).toMatchObject([{ name: PEST }]);
  expect(await admin(server, "people")).toMatchObject([{ name: "Ann" }]);

  await openTab(host, "Bans");
  await host.press("unban");
  await host.page.getByText("Nobody is banned.").waitFor();
  expect(await admin(server, "bans")).toEqual([]);

  await openTab(host, "Tools");
  await host.page.getByLabel("announce: The words").fill("Back at <b>six</b>");
  await host.press("announce");
  await eventually(async () => expect(JSON.stringify(await accepted(server.get("api/server")))).toContain("<b>six"));
  expect([await host.misfits(), await axeFindings(host.page)]).toEqual([[], []]);

  const [download] = await Promise.all([host.page.waitForEvent("download"), host.press("backup")]);
  const folder = mkdtempSync(`${tmpdir()}/necking-restored-`);
  onTestFinished(() => rmSync(folder, { recursive: true }));
  expect(await runCommand(folder, "restore", await download.path())).toMatchObject({ code: 0 });
});
