import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { openStore } from "../../server/store/store.ts";
import { gameSite } from "../support/game-site.ts";
import { eventually } from "../support/player.ts";
import type { TestServer } from "../support/server.ts";
import { ratedDuel } from "../support/store-suite.ts";

const { serve, visit } = gameSite();

const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };
const RIVAL = "<i>Rita</i> WWWWWWWWWWWW";

/** A browser that holds this secret. The engine never arrives, since only menus are looked at. */
function asGuest({ url }: TestServer, guest: string) {
  return async (page: Page) => {
    await page.route(/assets\/engine-[^/]*\.js/, () => {});
    const stored = [`necking.credentials ${url}/`, JSON.stringify({ version: 1, guest, password: "" })] as const;
    await page.addInitScript(([key, value]) => localStorage.setItem(key, value), stored);
  };
}

test("a returning player sees their rating on the title, and their matches by the leaderboard", async () => {
  const server = await serve();
  const store = await openStore({ dataDir: server.dataDir, replayDays: 0, replayMegabytes: 0, onError() {} });
  const guest = store.issueGuest();
  const id = store.identifyGuest(guest)!;
  for (let match = 0; match < 4; match++) await store.saveResult(ratedDuel(RIVAL, id));
  await store.saveResult({ ...ratedDuel(id, "Bo"), ending: "affection" });
  await store.close(0);

  const game = await visit(server, { ...PHONE, prepare: asGuest(server, guest) });
  expect(await game.text('[data-action="own-rating"]')).toMatch(/837[^]*#2/);
  await game.press("own-rating");
  expect(await game.text(".own-record dl")).toMatch(/Rating\s*837\s*Rank\s*#2\s*Won\s*0\/3\s*Affections\s*1/);
  expect(await game.text('.ranking [aria-current="true"]')).toContain("837");

  await game.press("more-matches");
  const matches = game.page.locator(".own-record li");
  await eventually(async () => expect(await matches.count()).toBe(5));
  const texts = await matches.allInnerTexts();
  expect(texts[0]).toMatch(/^Affection\s+Bo/);
  expect(texts[1]).toMatch(/daily limit/);
  expect(texts[4]).toMatch(/^Lost\s+<i>Rita<\/i>[^]*−73/);
  expect(await game.page.locator(".panel-body").evaluate((body) => body.scrollWidth - body.clientWidth)).toBe(0);
});
