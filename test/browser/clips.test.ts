import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import type { GamePage } from "../support/game-page.ts";
import { gameSite } from "../support/game-site.ts";
import { eventually, openMatch, watch } from "../support/player.ts";
import { installProjector, rollUntil } from "../support/projector.ts";
import { examineVideo } from "../support/video.ts";

const { serve, sharedServer, visit } = gameSite();

/** Notes each text that is painted into a clip. */
function watchPaintedText(): void {
  const texts = new Set<string>();
  Object.assign(window, { texts });
  const fillText = Reflect.get(CanvasRenderingContext2D.prototype, "fillText");
  CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
    texts.add(text);
    fillText.call(this, text, ...place);
  };
}

async function saveClip(game: GamePage, action: string) {
  const [download] = await Promise.all([game.page.waitForEvent("download", { timeout: 280_000 }), game.press(action)]);
  const video = await examineVideo(await download.path());
  expect(video.seconds).toBeGreaterThanOrEqual(5);
  expect(video.seconds).toBeLessThanOrEqual(10);
  expect(video.bytes).toBeLessThan(8e6);
  // The wind alone stays under this.
  expect(video.peak).toBeGreaterThan(0.2);
  return { name: download.suggestedFilename(), ...video };
}

const camera = (page: Page) => page.evaluate(() => necking.scene()!.camera);

test("a link opens a replay at its best moment, and one press there saves a smooth clip with names, captions and sound", async () => {
  const server = await serve({ tuning: { roundsToWin: 1, countdownSeconds: 0, blowDamage: 2, startDistance: 4.4 } });
  const id = await openMatch(server, { seats: ["bot:hard", "bot:normal"] });
  const { replayId } = await (await watch(server, id)).notice("saved");
  const requested: string[] = [];
  const game = await visit(server, {
    query: `replay=${replayId}&t=1`,
    painted: true,
    picturesPerSecond: undefined,
    permissions: ["clipboard-read", "clipboard-write"],
    async prepare(page) {
      page.on("request", (sent) => requested.push(sent.url()));
      await installProjector(page);
      await page.addInitScript(watchPaintedText);
    },
  });
  const { page } = game;
  await game.untilScreen("match");
  expect((await game.view()).tick).toBe(60);
  await game.press("copy-moment");
  await eventually(async () =>
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(`${server.url}/?replay=${replayId}&t=1`),
  );

  await game.button("highlight").waitFor();
  expect(requested.filter((url) => url.includes("aac"))).toEqual([]);
  await page.locator('[data-action="highlight"]').last().click();
  await game.press("clip");
  await page.getByRole("progressbar").waitFor();
  await game.press("cancel");
  await game.untilScreen("match");

  await page.evaluate(() => ((projector.motor = "off"), projector.roll(0, { paint: true })));
  const clip = await saveClip(game, "clip");
  expect([clip.name, ...clip.codecs]).toEqual([expect.stringMatching(/^necking-[\d-]+\.mp4$/), "h264", "aac"]);
  expect(clip.frames / clip.seconds).toBeCloseTo(30, 0);
  expect(clip.changes.filter((change) => change < 0.02).length).toBeLessThan(3);
  const texts = await page.evaluate(() => [...(window as unknown as { texts: Set<string> }).texts]);
  expect(texts).toEqual(
    expect.arrayContaining(["Hard bot", "Normal bot", "REPLAY", expect.stringMatching(/\w \w.*\.$/)]),
  );
  expect(requested.filter((url) => url.endsWith(".wasm"))).toEqual([]);
  await page.waitForFunction(() => document.querySelector("video")!.duration > 5, undefined, { polling: 100 });
});

test("a fighter sees the last blow again unless they skip it, and clips a local match on a page with no WebCodecs", async () => {
  const game = await visit(await sharedServer(), {
    painted: true,
    picturesPerSecond: undefined,
    reducedMotion: "no-preference",
    async prepare(page) {
      await installProjector(page);
      await page.addInitScript(() => Object.assign(window, { VideoEncoder: undefined, AudioEncoder: undefined }));
    },
  });
  const { page } = game;
  await game.fightBot("hard");
  await rollUntil(page, ".instant-replay", 100);
  expect([await camera(page), (await game.view()).phase]).toEqual(["replay", "roundOver"]);
  expect(await game.text(".caption")).toMatch(/\w/);
  await page.evaluate(() => projector.roll(60, { stepMs: 100, until: () => necking.scene()!.camera !== "replay" }));
  const { phase, phaseEndTick, tick } = await game.view();
  expect([await camera(page), phase, phaseEndTick - tick >= 120]).toEqual(["shoulder", "countdown", true]);

  await rollUntil(page, ".instant-replay", 100);
  await page.keyboard.down("Space");
  await page.evaluate(() => projector.roll(3));
  await page.keyboard.up("Space");
  expect(["shoulder", "result"]).toContain(await camera(page));

  await rollUntil(page, 'body[data-screen="result"]', 100);
  expect(await game.text(".best-moment")).toMatch(/Best moment\s+Hard bot/);
  await page.evaluate(() => ((projector.motor = "off"), projector.roll(0, { paint: true })));
  const clip = await saveClip(game, "clip-best");
  expect(clip.codecs.toSorted()).toEqual(["aac", "h264"]);
  // MediaRecorder runs in real time, so a busy machine may cost it frames.
  expect(clip.changes.filter((change) => change > 0.02).length).toBeGreaterThan(60);

  await game.press("back");
  await page.evaluate(() => (projector.motor = "idle"));
  await game.press("best-moment");
  await page.locator(".replay-bar").waitFor();
  expect((await game.view()).tick).toBeGreaterThan(0);
});
