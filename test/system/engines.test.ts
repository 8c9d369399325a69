import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { clientDir } from "../support/browser.ts";
import { launchFirefox, OTHER_ENGINES } from "../support/other-engines.ts";
import { eventually, openMatch, watch } from "../support/player.ts";
import { startTestServer } from "../support/server.ts";
import { examineVideo } from "../support/video.ts";

declare const faults: string[];

test.for(OTHER_ENGINES)("$name plays an online round, predicted and with no desync", async ({ launch }) => {
  const tuning = { roundsToWin: 1, roundSeconds: 6, countdownSeconds: 1, roundOverSeconds: 0, startDistance: 3.8 };
  const server = await startTestServer({ clientDir: clientDir(), tuning, args: ["--udp-port", "off"] });
  onTestFinished(() => server.stop());
  const browser = await launch();
  await browser.open(`${server.url}/?join=${await openMatch(server, { seats: ["human", "bot:easy"] })}&quality=low`);
  await browser.run(() => {
    Object.assign(window, { faults: [] });
    addEventListener("error", ({ message }) => faults.push(message));
    addEventListener("unhandledrejection", ({ reason }) => faults.push(String(reason)));
  });
  const until = (holds: () => unknown) =>
    eventually(async () => expect(await browser.run(holds)).toBeTruthy(), 120_000);
  await until(
    () => document.body.dataset.screen === "waiting" && necking.scene()!.ready && necking.net()!.fallback !== "loading",
  );
  await browser.run(() => document.querySelector<HTMLElement>("[data-action=ready]")!.click());
  await until(() => document.body.dataset.screen === "match" && document.body.dataset.phase === "fighting");

  await browser.run(
    () => void document.body.dispatchEvent(new KeyboardEvent("keydown", { code: "ArrowLeft", bubbles: true })),
  );
  await until(() => necking.frame()!.view.giraffes[0]!.windUp > 0.3);
  await until(() => document.body.dataset.screen === "result");
  const { net, drawCalls, problems } = await browser.run(() => ({
    net: necking.net(),
    drawCalls: necking.scene()!.drawCalls,
    problems: faults,
  }));
  expect(problems).toEqual([]);
  expect(drawCalls).toBeGreaterThan(5);
  expect([net!.checks > 0, net!.desyncs]).toEqual([true, 0]);
});

/** Keeps the clip that is saved. Software WebGL takes seconds for a picture of this size, so only the overlay is drawn. */
function watchFilming(): void {
  const drawing = ["clear", "drawArrays", "drawElements", "drawArraysInstanced", "drawElementsInstanced"] as const;
  for (const name of drawing) WebGL2RenderingContext.prototype[name] = () => {};
  const getContext = Reflect.get(HTMLCanvasElement.prototype, "getContext");
  Reflect.set(HTMLCanvasElement.prototype, "getContext", function (this: unknown, kind: string, options?: object) {
    return Reflect.apply(getContext, this, [kind, { ...options, antialias: false }]);
  });
  const addressOf = URL.createObjectURL.bind(URL);
  URL.createObjectURL = (file) => (file instanceof File && Object.assign(window, { clip: file }), addressOf(file));
}

declare const clip: File;

test("Firefox makes a clip with sound at full size, and a whole WebM without WebCodecs, and says when its fingerprint protection is in the way", async () => {
  const tuning = { roundsToWin: 1, countdownSeconds: 0, blowDamage: 2, startDistance: 4.4 };
  const server = await startTestServer({ clientDir: clientDir(), tuning });
  const folder = mkdtempSync(join(tmpdir(), "necking-clip-"));
  onTestFinished(() => server.stop().then(() => rmSync(folder, { recursive: true })));
  const saved = (await watch(server, await openMatch(server, { seats: ["bot:hard", "bot:normal"] }))).notice("saved");
  const browser = await launchFirefox();
  const link = `${server.url}/?replay=${(await saved).replayId}&t=1`;
  const until = (holds: () => unknown) =>
    eventually(async () => expect(await browser.run(holds)).toBeTruthy(), 300_000);
  async function openReplay(url: string) {
    await browser.open(url);
    await browser.run(watchFilming);
    await until(() => !!document.querySelector("[data-action=highlight]"));
  }
  async function outcome() {
    await browser.run(
      () => {
        // The last blow, so that there is something to see and hear.
        [...document.querySelectorAll<HTMLElement>("[data-action=highlight]")].at(-1)!.click();
        document.querySelector<HTMLElement>("[data-action=clip]")!.click();
      },
      { userActivation: true },
    );
    await until(() => !!document.querySelector(".screen-clip :is(video, .warning)"));
    return browser.run(() => document.querySelector(".screen-clip")!.textContent);
  }
  async function video() {
    expect(await outcome()).toMatch(/Clip saved/);
    const bytes = await browser.run(async () =>
      btoa(Array.from(new Uint8Array(await clip.arrayBuffer()), (byte) => String.fromCharCode(byte)).join("")),
    );
    writeFileSync(join(folder, "clip"), bytes, "base64");
    const { codecs, height, seconds, peak, changes } = await examineVideo(join(folder, "clip"));
    expect(Math.max(...changes), "the overlay moves").toBeGreaterThan(0.2);
    return { codecs: codecs.toSorted(), height, isWhole: seconds > 5 && seconds < 10, isHeard: peak > 0.2 };
  }

  await openReplay(`${link}&quality=low`);
  expect(await outcome()).toMatch(/fingerprint protection/);

  const unprotected = link.replace("127.0.0.1", "localhost");
  await browser.open(new URL("licenses.txt", unprotected).href);
  await browser.run(() => localStorage.setItem("necking.settings", '{"version":1,"scene":{"quality":"medium"}}'));
  await openReplay(unprotected);
  expect(await video()).toEqual({ codecs: ["aac", "h264"], height: 720, isWhole: true, isHeard: true });
  await openReplay(`${unprotected}&quality=low`);
  await browser.run(
    () => void Object.assign(window, { VideoEncoder: undefined, AudioEncoder: undefined, AudioDecoder: undefined }),
  );
  // Its sound is played in real time, and comes out silent on a test machine, which has no audio device.
  expect(await video()).toMatchObject({ codecs: ["opus", "vp8"], isWhole: true });
});
