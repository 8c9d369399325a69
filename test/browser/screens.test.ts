/** Going from screen to screen: stray presses, the way back, and what must come along. */
import { expect, test } from "vitest";
import { gameSite } from "../support/game-site.ts";
import { eventually, join } from "../support/player.ts";
import { installProjector, rollUntil } from "../support/projector.ts";
import { recordMatch } from "../support/recording.ts";

const { serve, sharedServer, visit } = gameSite();

const PROJECTED = { picturesPerSecond: undefined, prepare: installProjector };

test("a local match has the server's rules and a changed name, and its result outlasts Grab and the best moment", async () => {
  const game = await visit(await serve({ tuning: { roundsToWin: 1 } }), PROJECTED);
  const { page } = game;
  await game.fightBot("hard");
  expect.soft(await page.evaluate(() => necking.frame()!.setup.tuning)).toEqual({ roundsToWin: 1 });
  await game.press("pause", "options");
  await game.setName("Zarafa");
  await game.press("back", "resume");
  await rollUntil(page, 'body[data-phase="finished"]', 100);
  // In one task with the result's first picture, so that a busy machine cannot make the presses late.
  const afterPresses = await page.evaluate(async () => {
    while (document.body.dataset.screen !== "result") await Promise.resolve(projector.roll(1, { stepMs: 100 }));
    const press = (code: string) => document.body.dispatchEvent(new KeyboardEvent("keydown", { code, bubbles: true }));
    const { x, y } = document.querySelector("[data-action=rematch]")!.getBoundingClientRect();
    const takesTaps = document.elementFromPoint(x + 20, y + 10)!.closest("button") !== null;
    for (const code of ["ArrowLeft", "Space", "Enter", "Escape"]) press(code);
    await Promise.resolve(projector.roll(1));
    return [document.body.dataset.screen, takesTaps];
  });
  expect(afterPresses).toEqual(["result", false]);
  await page.locator(".best-moment").waitFor();
  const result = await game.text(".panel");
  expect(result).toContain("Zarafa");

  for (const goBack of [() => game.press("back"), () => game.keys("Escape"), () => page.goBack()]) {
    await game.press("best-moment");
    await page.locator(".replay-bar").waitFor();
    await goBack();
    await page.locator(".best-moment").waitFor();
    expect(await game.text(".panel")).toBe(result);
  }
  await game.keys("Space");
  await game.untilPhase("countdown");
});

test("an instant replay leaves a replay's controls alone, a seek ends its words, and Back returns to the list", async () => {
  const game = await visit(await sharedServer(), { ...PROJECTED, reducedMotion: "no-preference" });
  const { page } = game;
  const setup = { mode: "duel", seats: ["bot:hard", "bot:easy"], seed: 1, tuning: { roundsToWin: 1 } } as const;
  const buffer = Buffer.from((await recordMatch(setup, Infinity)).file);
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), game.press("replays", "open-file")]);
  await chooser.setFiles({ name: "duel.necking", mimeType: "", buffer });
  await game.press("speed-1");
  const position = page.getByLabel("Position");
  const place = await position.boundingBox();
  await rollUntil(page, ".hud:has(.caption) .callout", 100);
  expect(await position.boundingBox(), "with a caption").toEqual(place);
  await game.press("play-pause");
  await position.fill("12");
  await page.evaluate(() => projector.roll(1));
  expect.soft(await page.locator(".caption, .callout").count()).toBe(0);

  await game.press("play-pause");
  await rollUntil(page, ".instant-replay", 100);
  expect([await position.isVisible(), await position.boundingBox()]).toEqual([true, place]);
  expect(await game.focused()).toBe("play-pause");
  await game.keys("Escape");
  await game.untilScreen("replays");
  expect(await game.focused()).toBe("open-file");
});

test("in a party a double press counts once, a question lapses, and the last verdict outlasts a reload", async () => {
  const server = await serve({ tuning: { roundsToWin: 1, roundSeconds: 5, countdownSeconds: 0 } });
  const game = await visit(server);
  const { page } = game;
  const ben = await join(server, await game.invite(), { name: "Ben" });
  const isReady = () => ben.room.state.members[0].ready as boolean;
  await game.press("manage-2", "remove");
  expect(await game.button("remove").innerText()).toBe("Really?");
  await page.getByLabel("Your name").focus();
  expect.soft(await game.button("remove").innerText()).toBe("Remove");

  // Both halves in one task, as a busy machine might otherwise part them.
  const secondHalf = await game.button("ready").evaluate((button: HTMLElement) => {
    const { x: clientX, y: clientY } = button.getBoundingClientRect();
    button.dispatchEvent(new MouseEvent("click", { clientX, clientY, detail: 1, bubbles: true }));
    return document.elementFromPoint(clientX + 10, clientY + 10)!.closest("button")?.dataset.action;
  });
  expect.soft(secondHalf).toBeUndefined();
  await eventually(() => expect(isReady()).toBe(true));
  ben.room.send("ready", true);
  await game.untilPhase("fighting");
  await page.locator(".last-result [data-link=replay]").waitFor();
  await game.untilScreen("waiting");
  const verdict = await game.text(".last-result p");
  expect.soft(verdict).toMatch(/^Last match: \w/);
  await page.reload();
  await page.locator(".last-result").waitFor();
  expect(await game.text(".last-result p")).toBe(verdict);
});

test("watching an online match's replay keeps the seat for a rematch", async () => {
  const server = await serve({ tuning: { roundsToWin: 1, roundSeconds: 1, roundOverSeconds: 0, countdownSeconds: 0 } });
  const { id } = (await server.post("api/matches", { mode: "duel", seats: ["human", "human"] })).body;
  const ben = await join(server, id, { name: "Ben" });
  const game = await visit(server, { query: `join=${id}` });
  await game.press("ready", "watch-replay");
  await game.page.locator(".replay-bar").waitFor();
  await game.keys("Escape");
  await game.press("rematch", "watch-replay");
  await game.page.locator(".replay-bar").waitFor();
  ben.room.send("ready", true);
  await game.page.locator(".replay-bar").waitFor({ state: "detached" });
  await eventually(async () => expect([ben.room.state.bout, await game.seat()]).toEqual([2, 1]));
});
