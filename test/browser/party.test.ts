import jsQR from "jsqr";
import { expect, test } from "vitest";
import { MAX_NAME_LENGTH } from "../../shared/protocol/api.ts";
import { MAX_MEMBERS } from "../../shared/protocol/party.ts";
import { attackUntil, ONE_BLOW } from "../support/attack.ts";
import type { GamePage } from "../support/game-page.ts";
import { gameSite } from "../support/game-site.ts";
import { ENDLESS_MATCH, eventually, join, type Player } from "../support/player.ts";

const { serve, visit } = gameSite();

/** Four pages draw in software at once. */
const SMALL = { viewport: { width: 400, height: 280 }, picturesPerSecond: 3 };
const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true, picturesPerSecond: 2 };

/** Reads the QR code off the screen, as a friend's camera would. */
async function scanCode({ page }: GamePage): Promise<string | undefined> {
  const png = await page.locator(".qr-code:has(path)").screenshot();
  const { rgba, width, height } = await page.evaluate(async (bytes) => {
    const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const brush = new OffscreenCanvas(image.width, image.height).getContext("2d")!;
    brush.drawImage(image, 0, 0);
    const { data } = brush.getImageData(0, 0, image.width, image.height);
    return { rgba: new Uint8Array(data), width: image.width, height: image.height };
  }, new Uint8Array(png));
  return jsQR(new Uint8ClampedArray(rgba), width, height)?.data;
}

/** The party's screen lists these, front first, each with its wins. */
async function expectLine({ page }: GamePage, expected: string[]): Promise<void> {
  const read = (rows: Element[]) =>
    rows.map((row) => `${row.querySelector(".name")!.textContent} ${row.querySelector(".wins")!.textContent}`);
  await eventually(async () => expect(await page.locator(".line li").evaluateAll(read)).toEqual(expected));
}

async function expectText(game: GamePage, selector: string, expected: string | RegExp): Promise<void> {
  await eventually(async () => expect(await game.text(selector)).toMatch(expected));
}

async function manage(leader: GamePage, name: string, ...actions: string[]): Promise<void> {
  await leader.page.getByRole("button", { name: `Move or remove ${name}` }).click();
  await leader.press(...actions);
}

async function win(game: GamePage): Promise<void> {
  await game.untilPhase("fighting");
  await attackUntil(game, "keys", ({ phase }) => phase !== "fighting");
}

test("four friends share one link through three matches, with a late arrival, a closed tab, a removal and the leader leaving", async () => {
  const server = await serve({ tuning: ONE_BLOW, args: ["--reconnect-seconds", "300", "--ready-seconds", "300"] });
  const ann = await visit(server, SMALL);
  await ann.setName("Ann");
  const link = { ...SMALL, query: `join=${await ann.invite()}` };
  await ann.press("rounds-1", "ready");

  // Nobody is thrown in: Ben can swing at a partner for as long as he likes.
  const ben = await visit(server, { ...link, failing: /\/join/ });
  await ben.setName("Ben");
  await ben.press("spar");
  await ben.page.waitForSelector(".practice");
  await ben.untilTicksPass(10);
  expect(await ben.page.getAttribute("body", "data-phase")).toBe("waiting");
  expect(await ben.page.title()).toContain("Your turn!");
  const cat = await visit(server, link);
  await cat.setName("Cat");
  await cat.keys("Enter");
  await expectLine(ann, ["Ann 0", "Ben 0", "Cat 0"]);
  await ben.keys("r");
  await expectText(ben, ".scoreboard", /Ann[^]*Ben/);
  expect(await ben.page.title()).toBe("Necking");

  // The first match. Cat watches, and gets ready in line. Dan arrives in the middle of it.
  await expectText(cat, ".line-bar", "You are next. Get ready!");
  expect(await cat.seat()).toBeUndefined();
  await cat.press("ready");
  const firstTab = await visit(server, link);
  await firstTab.untilScreen("party");
  await firstTab.setName("Dan");
  await firstTab.press("resume");
  await expectText(firstTab, ".line-bar", /You are 2nd in line[^]*Cat[^]*Dan/);
  const bubble = expectText(ann, '.crowd [data-cheer="bravo"]', /Bravo!\s*Dan/);
  await Promise.all([bubble, firstTab.press("cheer-bravo")]);
  await win(ann);
  await expectText(ben, ".last-result", "Ann wins!");
  await expectText(ben, ".matchup", /Next\s*Ann\s*vs\s*Cat/);
  await expectLine(ben, ["Ann 1", "Cat 0", "Dan 0", "Ben 0"]);
  const replayId = new URL(await ben.page.inputValue('[data-link="replay"]')).searchParams.get("replay");
  expect((await fetch(`${server.url}/api/replays/${replayId}`)).status).toBe(200);

  // Dan closes his tab, and the link brings him back to his place.
  await firstTab.close();
  await expectText(ben, ".line li:nth-child(3)", "away");
  const dan = await visit(server, { ...link, besides: firstTab });
  await expectText(dan, '.line [data-own="true"]', "Dan");
  await expectLine(dan, ["Ann 1", "Cat 0", "Dan 0", "Ben 0"]);

  // The second match: the winner stays.
  await ann.press("ready");
  await win(cat);
  await expectLine(ann, ["Cat 1", "Dan 0", "Ben 0", "Ann 1"]);

  await manage(ann, "Ben", "remove", "remove");
  await ben.page.waitForSelector('[data-cause="removed"]');
  await ben.press("watch");
  await ann.leave();
  await expectLine(ben, ["Cat 1", "Dan 0"]);
  await expectText(ben, ".line li:first-child", "acting leader");
  expect(await dan.button("mode-brawl").count()).toBe(0);
  await cat.press("rotation-turns");
  await expectText(dan, ".rules-note", "Duel · one round · take turns");

  // The third, under a new leader.
  await Promise.all([cat.press("ready"), dan.press("ready")]);
  await win(dan);
  for (const game of [ben, cat, dan]) {
    await expectText(game, ".last-result", game === dan ? "You win!" : "Dan wins!");
    expect((await game.page.locator(".line .wins").allInnerTexts()).join()).toBe("1,1");
  }
});

test("a party is shared from a phone, fits it when full of long names, is led by keys, and leaves a newcomer the audience", async () => {
  const server = await serve({
    tuning: ENDLESS_MATCH,
    args: ["--ready-seconds", "300", "--site-url", "https://necking.example"],
  });
  const leader = await visit(server, {
    ...PHONE,
    prepare: (page) =>
      page.addInitScript(() => void (navigator.share = async (shared) => void Object.assign(window, { shared }))),
  });
  await leader.setName("W".repeat(MAX_NAME_LENGTH));
  const id = await leader.invite();
  const url = `https://necking.example/?join=${id}`;
  expect(await scanCode(leader)).toBe(url);
  await leader.button("share-join").tap();
  expect(await leader.page.evaluate("shared")).toMatchObject({ url });

  const friends: Player[] = [];
  while (friends.length < MAX_MEMBERS - 2) friends.push(await join(server, id, { name: "麒".repeat(MAX_NAME_LENGTH) }));
  await leader.button("add-bot-hard").tap();
  await expectText(leader, ".add-bot", "The party is full");
  const order = () => friends[0]!.room.state.members.map((member: { id: number }) => member.id).slice(0, 4);

  await leader.button("manage-2").focus();
  await leader.keys("Enter", "ArrowDown");
  expect(await leader.focused()).toBe("remove");
  await leader.keys("ArrowLeft", "ArrowLeft");
  for (const expected of [
    [1, 3, 2, 4],
    [1, 3, 4, 2],
  ]) {
    await leader.keys("Enter");
    await leader.page.waitForSelector(`.line li:nth-child(${expected.indexOf(2) + 1})[data-member="2"]`);
    await eventually(() => expect(order()).toEqual(expected));
    expect(await leader.focused()).toBe("move-down");
  }
  expect(await leader.misfits()).toEqual([]);

  await leader.page.getByRole("switch", { name: "Sit out" }).tap();
  for (const friend of friends) friend.room.send("ready", true);
  await leader.untilScreen("match");
  expect(await leader.misfits()).toEqual([]);
  const covered = await leader.page.locator(".party-tools").boundingBox();
  expect(covered!.height).toBeLessThan(PHONE.viewport.height / 4);

  // A muted page shows its own cheer, and not the one before it.
  await leader.button("mute-cheers").tap();
  friends[5]!.room.send("cheer", "yawn");
  await friends[5]!.notice("cheer");
  await leader.keys("2");
  await leader.page.waitForSelector('[data-cheer="wow"]');
  expect(await leader.page.locator('[data-cheer="yawn"]').count()).toBe(0);
  expect(await leader.page.evaluate(() => JSON.parse(localStorage["necking.settings"]))).toMatchObject({
    version: 1,
    hud: { cheers: false },
  });

  const physics: string[] = [];
  const late = await visit(server, {
    ...SMALL,
    query: `join=${id}`,
    failing: /\/join/,
    prepare: async (page) =>
      void page.on("request", (request) => request.url().endsWith(".wasm") && physics.push(request.url())),
  });
  await late.page.waitForSelector('[data-cause="matchFull"]');
  await late.press("watch", "party");
  expect(await late.page.locator(".line li").count()).toBe(MAX_MEMBERS);
  expect(await late.page.locator('[data-action="join"], [data-action="ready"], [data-action="spar"]').count()).toBe(0);
  expect(physics).toEqual([]);
});
