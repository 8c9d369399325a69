import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { gameSite } from "../support/game-site.ts";
import { eventually, startDuel } from "../support/player.ts";

const { serve, sharedServer, visit } = gameSite();

const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };
const ENGINE = /assets\/engine-[^/]*\.js/;

/** For tests of the menus alone: the engine never arrives, and nothing is drawn. */
const withoutEngine = (page: Page) => page.route(ENGINE, () => {});

test("Space twice starts a fight, even before the engine has loaded, and the fight needs no server", async () => {
  const server = await serve();
  const held = Promise.withResolvers<void>();
  const game = await visit(server, {
    failing: /api\/queue/,
    prepare: (page) => page.route(ENGINE, (route) => held.promise.then(() => route.continue())),
  });
  await game.keys("Space", "Space");
  await game.untilScreen("loading");
  expect(await game.page.getByRole("progressbar").isVisible()).toBe(true);
  expect(await game.text(".fact p")).toMatch(/\w+ \w+ \w+/);

  held.resolve();
  await game.untilScreen("match");
  await server.stop();
  expect(await game.text(".hint")).toMatch(/Walk W A S D/);
  await game.untilPhase("fighting");

  await game.keys("Escape");
  await game.untilScreen("pause");
  const { tick } = await game.view();
  await game.press("help", "back", "camera-documentary");
  expect((await game.view()).tick).toBe(tick);
  await game.keys("Escape");
  await game.untilTicksPass(5);
  expect(await game.text(".caption")).toMatch(/\w+ \w+/);
  await game.page.evaluate(() => {
    Object.defineProperty(document, "visibilityState", { value: "hidden" });
    document.dispatchEvent(new Event("visibilitychange"));
  });
  await game.untilScreen("pause");
  await game.leave();
  expect(await game.focused()).toBe("bots");
});

test("arrow keys and a pad reach the options and change them, and the changes outlive a reload", async () => {
  const pad = { id: "Pad", index: 0, connected: true, mapping: "standard", axes: [0, 0, 0, 0] };
  const game = await visit(await sharedServer(), {
    picturesPerSecond: undefined,
    async prepare(page) {
      await withoutEngine(page);
      await page.addInitScript((rest) => {
        const buttons = Array.from({ length: 17 }, () => ({ pressed: false, value: 0 }));
        navigator.getGamepads = () => [{ ...rest, buttons } as unknown as Gamepad];
      }, pad);
    },
  });
  /** Each button is down for two pictures, and then up for two. */
  const pressOnPad = (...indices: number[]) =>
    game.page.evaluate(async (all) => {
      for (const index of all) {
        for (const value of [0, 0, 1, 1, 0]) {
          Object.assign(navigator.getGamepads()[0]!.buttons[index]!, { pressed: value > 0, value });
          await new Promise(requestAnimationFrame);
        }
      }
    }, indices);
  const [CONFIRM, BACK, DOWN, LEFT, RIGHT] = [0, 1, 13, 14, 15];

  await game.keys("ArrowDown", "ArrowDown", "ArrowDown", "ArrowRight", "ArrowRight", "Enter");
  await game.untilScreen("options");
  await pressOnPad(DOWN, RIGHT, RIGHT, CONFIRM, DOWN, LEFT, LEFT);
  expect(await game.page.getByLabel("Everything").inputValue()).toBe("0.7");
  await pressOnPad(BACK);
  expect(await game.focused()).toBe("options");

  await game.setName("wasd cpn");
  await game.page.reload();
  expect(await game.page.getByLabel("Your name").inputValue()).toBe("wasd cpn");
  await game.press("options", "options-sound");
  expect(await game.page.getByLabel("Everything").inputValue()).toBe("0.7");
});

test("stored settings take effect, and a browser that blocks storage gets the defaults", async () => {
  const server = await sharedServer();
  const stored = readFileSync(new URL("../fixtures/settings-v1.json", import.meta.url), "utf8");
  const returning = await visit(server, {
    reducedMotion: "no-preference",
    prepare: async (page) => {
      await withoutEngine(page);
      await page.addInitScript((text) => localStorage.setItem("necking.settings", text), stored);
    },
  });
  await eventually(async () => expect(await returning.page.getAttribute("body", "data-motion")).toBe("reduced"));
  await returning.keys("Space");
  expect(await returning.focused()).toBe("bot-hard");

  const wary = await visit(server, {
    reducedMotion: "no-preference",
    prepare: async (page) => {
      await withoutEngine(page);
      await page.addInitScript(() => {
        const get = () => {
          throw new DOMException("Access is denied", "SecurityError");
        };
        Object.defineProperties(window, { localStorage: { get }, sessionStorage: { get } });
      });
    },
  });
  await wary.press("options", "options-picture");
  await wary.page.getByLabel("Reduced motion").check();
  await eventually(async () => expect(await wary.page.getAttribute("body", "data-motion")).toBe("reduced"));
});

test("every menu fits a 360 px phone and works by touch", async () => {
  const server = await serve();
  await startDuel(server);
  const game = await visit(server, { ...PHONE, prepare: withoutEngine });
  const steps: Record<string, string[]> = {
    custom: ["mode-brawl", "giraffes-4", "seat-1-human", "place-online"],
    options: ["options-picture", "options-sound", "options-controls"],
  };
  expect(await game.misfits()).toEqual([]);
  for (const menu of await game.titleMenus()) {
    for (const action of [menu, ...(steps[menu] ?? [])]) {
      await game.button(action).tap();
      await game.page.getByText("Looking…").waitFor({ state: "detached" });
      expect(await game.page.getAttribute("body", "data-screen")).toBe(menu);
      expect(await game.misfits(), action).toEqual([]);
    }
    await game.button("back").tap();
  }
});

test("the tutorial, a shared-keyboard brawl and browse each start from the menu with a HUD of their own", async () => {
  const game = await visit(await sharedServer(), { viewport: PHONE.viewport });
  await game.press("tutorial");
  expect(await game.text('[data-lesson="move"]')).toContain("W A S D");
  await game.page.keyboard.down("KeyW");
  expect(await game.text('[data-lesson="swing"]')).toContain("↑ ← ↓ →");
  await game.page.keyboard.up("KeyW");
  await game.leave();

  await game.press("custom", "mode-brawl", "giraffes-4", "seat-1-human", "seat-2-human");
  expect(await game.text(".warning")).toMatch(/Player 3 has no controller/);
  expect(await game.button("start").isDisabled()).toBe(true);
  await game.press("seat-2-bot:hard", "start");
  await game.untilScreen("match");
  expect(await game.page.getByRole("meter", { name: "Poise" }).count()).toBe(4);
  expect(await game.page.locator(".hint").allInnerTexts()).toEqual([
    expect.stringContaining("W A S D"),
    expect.stringContaining("I J K L"),
  ]);
  expect(await game.misfits()).toEqual([]);
  await game.leave();

  await game.press("custom", "mode-browse", "seat-1-bot:normal", "start");
  await eventually(async () => expect(await game.text(".harvest")).toMatch(/^\d+ \/ [1-9]/));
  expect(await game.page.getByRole("meter", { name: "Poise" }).count()).toBe(0);
});
