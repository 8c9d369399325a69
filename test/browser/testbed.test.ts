import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { TUNABLES } from "../../shared/sim/tunables.ts";
import { TUNABLE_NAMES } from "../../shared/sim/tuning.ts";
import { gameSite } from "../support/game-site.ts";

const PATIENT = { timeout: 120_000 };

const { serve, sharedServer, visit } = gameSite();

async function openTestbed() {
  const screen = { viewport: { width: 960, height: 480 }, reducedMotion: "no-preference" } as const;
  return (await visit(await sharedServer(), { query: "testbed", ...screen })).page;
}

const button = (page: Page, name: string) => page.getByRole("button", { name, exact: true });
const figure = (page: Page, name: string) => page.locator(`dd[aria-label="${name}"]`).innerText();

async function peakSpeedOfSwing(page: Page) {
  await button(page, "Reset").click();
  await button(page, "Play").click();
  await page.locator('dd[aria-label="Tick"]', { hasText: "4.00 s" }).waitFor(PATIENT);
  await button(page, "Play").waitFor();
  return parseFloat(await figure(page, "Peak head speed"));
}

test("a weaker motor swings slower, and its exported file is played online without a desync", async () => {
  const page = await openTestbed();
  const neckTorque = Math.round(TUNABLES.neckTorque.value / 4);
  await button(page, "Pause").click();
  await page.getByLabel("Loop").uncheck();
  const usual = await peakSpeedOfSwing(page);
  await page.getByLabel("Find a tunable").fill("neckTorque");
  await page.getByLabel("neckTorque", { exact: true }).fill(String(neckTorque));
  await page.keyboard.press("Enter");
  expect(await peakSpeedOfSwing(page)).toBeLessThan(usual * 0.8);
  expect(await figure(page, "Peak head speed")).toContain(`was ${usual.toFixed(1)}`);

  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Export").click()]);
  const file = await download.path();
  expect(JSON.parse(readFileSync(file, "utf8"))).toEqual({ version: 1, tuning: { neckTorque } });
  const server = await serve({ args: ["--tuning", file] });
  await page.goto("about:blank");

  const { id } = (await server.post("api/matches", { mode: "duel", seats: ["human", "bot:easy"] })).body;
  const game = await visit(server, {
    query: `join=${id}`,
    viewport: { width: 360, height: 240 },
    picturesPerSecond: 2,
    reducedMotion: "no-preference",
  });
  const net = () => game.page.evaluate(() => necking.net());
  await game.fightWhenReady();
  const checks = async () => (await net())?.checks ?? 0;
  await expect.poll(checks, PATIENT).toBeGreaterThan(0);
  await game.page.keyboard.down("w");
  await game.swing("keys");
  await expect.poll(checks, PATIENT).toBeGreaterThan(await checks());
  expect(await game.page.evaluate(() => necking.frame()!.setup.tuning)).toEqual({ neckTorque });
  expect((await net())!.desyncs).toBe(0);
});

test("a body is picked, pulled and wound back, and files are imported or refused by name", async () => {
  const page = await openTestbed();
  expect(await page.locator("[data-tunable]").count()).toBe(TUNABLE_NAMES.length);
  for (const seat of ["Amber", "Sky"]) await page.getByLabel(`${seat} is driven by`).selectOption("still");
  for (const overlay of ["Colliders", "Joints and limits"]) await page.getByLabel(overlay).check();
  await page.getByLabel("Loop").uncheck();
  await button(page, "Turning side by side").click();

  const picture = (await page.locator("canvas.picture").boundingBox())!;
  const [x, y] = [picture.x + picture.width / 2, picture.y + picture.height * 0.57];
  await expect
    .poll(async () => {
      await page.mouse.move(x + 1, y);
      await page.mouse.move(x, y);
      return page.locator("canvas.picture").evaluate(({ style }) => style.cursor);
    }, PATIENT)
    .toBe("grab");
  await page.mouse.down();
  await page.getByRole("heading", { name: /body: collider/ }).waitFor();
  await page.getByLabel("bodyMass", { exact: true }).waitFor();
  const centreX = async () => parseFloat(await figure(page, "Centre"));
  const start = await centreX();
  await page.mouse.move(x - 120, y);
  await expect.poll(centreX, PATIENT).toBeLessThan(start - 0.5);
  await page.mouse.up();
  await page.getByLabel("Rewind").fill("0");
  await expect.poll(() => figure(page, "Tick"), PATIENT).toMatch(/^0 /);
  expect(await centreX()).toBeCloseTo(start, 1);
  await button(page, "Step").click();
  await expect.poll(() => figure(page, "Tick"), PATIENT).toMatch(/^1 /);

  const load = (text: string) =>
    page
      .getByLabel("Import")
      .setInputFiles({ name: "t.json", mimeType: "text/plain", buffer: Buffer.from(`\ufeff${text}\r\n`, "utf16le") });
  await load('{"bodyMass": 777}');
  await expect.poll(() => figure(page, "Mass"), PATIENT).toBe("777.0 kg");
  await load('{"bodyMass": 600, "wingSpan": 3}');
  await page.getByText(/was not imported.*wingSpan/).waitFor();
  await page.reload();
  await button(page, "Copy as source").click();
  expect(await page.getByLabel("Source rows").inputValue()).toMatch(/^ +bodyMass: \[777, /);
});

test("Undo is offered only until the next edit, which it would discard", async () => {
  const page = await openTestbed();
  async function edit(value: number): Promise<void> {
    await page.getByLabel("neckTorque", { exact: true }).fill(String(value));
    await page.keyboard.press("Enter");
    await button(page, "Revert neckTorque").waitFor();
  }
  await button(page, "Pause").click();
  await page.getByLabel("Find a tunable").fill("neckTorque");
  await edit(Math.round(TUNABLES.neckTorque.value / 2));
  await button(page, "Revert all").click();
  await button(page, "Undo").click();
  await button(page, "Revert all").click();
  await edit(Math.round(TUNABLES.neckTorque.value / 4));
  expect(await button(page, "Undo").count()).toBe(0);
});
