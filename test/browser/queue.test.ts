import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { gameSite } from "../support/game-site.ts";
import { eventually, quickMatch } from "../support/player.ts";

const { serve, visit } = gameSite();

/** Playwright keeps every page visible. The handle tells how loud the page has been since it was hidden. */
function hideAndListen(page: Page) {
  return page.evaluateHandle(() => {
    const setHidden = (hidden: boolean) => {
      Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
      Object.defineProperty(document, "visibilityState", { value: hidden ? "hidden" : "visible", configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
    };
    const heard = { notes: 0, show: () => setHidden(false) };
    setHidden(true);
    // A note ends only if its context was woken to play it.
    window.OscillatorNode = class extends OscillatorNode {
      override start(when?: number) {
        this.addEventListener("ended", () => heard.notes++);
        super.start(when);
      }
    };
    return heard;
  });
}

test("a pairing rings in a hidden tab and must be confirmed, anew for each rival, and whoever misses it can queue again", async () => {
  const server = await serve({ args: ["--ready-seconds", "6"] });
  const game = await visit(server, { picturesPerSecond: 3, failing: /WebSocket/ });
  await game.untilEngine();
  await game.press("quick-match");
  await eventually(async () => expect(await game.text(".standing")).toContain("Only you are online"));
  expect(await game.button("ready").count()).toBe(0);

  const tab = await hideAndListen(game.page);
  const first = await quickMatch(server, { name: "Rita", readyCheck: true });
  await game.page.waitForFunction(() => document.title.startsWith("● Rival found!"));
  await game.page.waitForFunction((heard) => heard.notes > 0, tab, { polling: 50 });
  await tab.evaluate((heard) => heard.show());
  await game.keys("r");
  await game.page.waitForFunction(() => document.title === "Necking", undefined, { polling: 50 });
  await first.room.leave();
  await eventually(async () => expect(await game.text(".standing")).toContain("did not confirm. You keep your place"));

  const second = await quickMatch(server, { name: "Sam" });
  await game.page.waitForSelector('[data-cause="unconfirmed"]');
  expect(second.room.state.phase).toBe("waiting");

  await game.press("requeue", "ready");
  await second.phase("countdown");
  await second.room.leave();
  await game.untilScreen("result");
  expect(await game.focused()).toBe("quick-match");
  await game.keys("Enter");
  await game.untilScreen("waiting");
});

test("a duel with a bot outlasts the place in the queue, and one press takes a new place", async () => {
  const server = await serve({ args: ["--ready-seconds", "1"] });
  const game = await visit(server, { picturesPerSecond: 3, failing: /WebSocket/ });
  await game.press("quick-match", "spar");
  await game.untilScreen("match");
  const seed = () => game.page.evaluate(() => necking.frame()!.setup.seed);
  const duel = await seed();
  const rival = await quickMatch(server);
  await game.button("requeue").waitFor();
  expect(await game.text(".standing")).toContain("You missed a match");
  await rival.room.leave();
  await game.keys("r");
  await eventually(async () => expect(await game.text(".standing")).toContain("Looking for a rival"));
  expect([await seed(), (await server.get("api/queue")).body.matches.length]).toEqual([duel, 1]);
});

test("the title tells of someone else who waits, one press fights them, and the menu says what their absence brings", async () => {
  const server = await serve();
  const game = await visit(server, { picturesPerSecond: 3 });
  const rita = await quickMatch(server, { name: "Rita" });
  expect(await game.text('[data-action="fight-waiter"]')).toContain("Rita is waiting");
  await game.press("fight-waiter");
  await game.untilPhase("fighting");
  await rita.drop();
  await game.keys("Escape");
  await eventually(async () =>
    expect(await game.text(".panel")).toMatch(/Then they forfeit, and you win[^]*You can leave without waiting/),
  );
  expect(await game.button("leave").innerText()).toBe("Leave");
});
