import type { Page } from "playwright-core";
import { expect, test } from "vitest";
import { toPicture } from "../../client/camera/viewpoint.ts";
import { FULL, relaxedIntent, type Intent } from "../../shared/protocol/intent.ts";
import { bendIndex, createSkeleton, placeSkeleton, POSE_TONGUE_LENGTH } from "../../shared/protocol/pose.ts";
import { FIRST_VERTEBRA, HEAD } from "../../shared/protocol/stage.ts";
import { fakePad, type FakePad } from "../support/fake-hardware.ts";
import type { GamePage, GamePageOptions } from "../support/game-page.ts";
import { gameSite } from "../support/game-site.ts";

declare const pads: (FakePad | null)[];

const PATIENT = { timeout: 60_000 };

const site = gameSite();

async function visit(options: GamePageOptions = {}) {
  return site.visit(await site.sharedServer(), {
    viewport: { width: 640, height: 360 },
    picturesPerSecond: 6,
    ...options,
  });
}

/** The tutorial has no clock and nobody falls, so it lasts however slow the machine is. */
async function practise(game: GamePage) {
  await game.press("tutorial");
  await game.untilScreen("match");
}

function untilIntent({ page }: GamePage, wanted: Partial<Intent>, player = 0) {
  return expect.poll(() => page.evaluate((at) => necking.intent(at), player), PATIENT).toMatchObject(wanted);
}

async function pose(game: GamePage, index: number) {
  return (await game.view()).giraffes[0]!.pose[index]!;
}

test("keyboard and mouse move the giraffe, and let go when the window loses the focus", async () => {
  const game = await visit();
  const { keyboard, mouse } = game.page;
  await practise(game);
  await keyboard.down("w");
  await mouse.move(630, 180);
  await mouse.down({ button: "right" });
  await untilIntent(game, { drive: FULL, aimX: FULL, tongueReach: FULL, grip: 0 });
  await expect.poll(() => pose(game, POSE_TONGUE_LENGTH), PATIENT).toBeGreaterThan(0.2);
  await keyboard.down("ArrowLeft");
  await keyboard.down("Space");
  await untilIntent(game, { aimX: -FULL, grip: 1 });
  await game.page.evaluate(() => ["blur", "focus"].forEach((type) => dispatchEvent(new Event(type))));
  await mouse.up({ button: "right" });
  await game.keys("Escape");
  await game.untilScreen("match");
  await untilIntent(game, relaxedIntent());

  await expect.poll(async () => Math.abs(await pose(game, bendIndex(FIRST_VERTEBRA) + 2)), PATIENT).toBeLessThan(0.1);
  const { frame, viewpoint } = await game.page.evaluate(() => ({
    frame: necking.frame()!,
    viewpoint: necking.viewpoint()!,
  }));
  const joint = placeSkeleton(createSkeleton(), frame.stage.rig, frame.view.giraffes[0]!.pose)[FIRST_VERTEBRA + 3]!;
  const { x, y } = toPicture({ x: 0, y: 0, visible: false }, viewpoint, joint.position);
  await mouse.move(320 * (1 + x), 180 * (1 - y));
  await mouse.down({ button: "middle" });
  await mouse.move(0, 180 * (1 - y));
  await game.page.waitForSelector(".vertebra-thread");
  const { secondAimMask, secondAimX } = await game.page.evaluate(() => necking.intent());
  expect(secondAimMask).toBeGreaterThan(0);
  expect(secondAimX).toBeLessThan(-FULL / 2);
});

test("an AZERTY player sees their own letters, and a rebound key outlasts a reload", async () => {
  const layout = [
    ["KeyW", "z"],
    ["KeyA", "q"],
    ["KeyQ", "a"],
  ] as const;
  const prepare = (page: Page) =>
    page.addInitScript(
      (keys) => Object.defineProperty(navigator, "keyboard", { value: { getLayoutMap: async () => new Map(keys) } }),
      layout,
    );
  const game = await visit({ prepare });
  await game.press("options", "options-controls", "bind-grab");
  expect(await game.button("bind-bodyUp").innerText()).toMatch(/Z$/);
  await game.keys("Tab");
  expect(await game.text(".warning")).toMatch(/Tab is kept/);
  await game.keys("KeyX");
  await expect.poll(() => game.button("bind-grab").innerText(), PATIENT).toMatch(/X$/);
  await game.page.reload();
  await practise(game);
  await game.page.keyboard.down("Space");
  await game.page.keyboard.down("KeyW");
  await untilIntent(game, { drive: FULL, grip: 0 });
  await game.page.keyboard.down("KeyX");
  await untilIntent(game, { grip: 1 });
});

test("a pad of unknown make is rebound from its own buttons, and two sticks make an S-curve", async () => {
  const pad = fakePad(0, { mapping: "", axes: [0, 0, -1, 0, 0, -1, 0, 0] });
  const prepare = (page: Page) =>
    page.addInitScript((first) => {
      Object.assign(window, { pads: [first] });
      navigator.getGamepads = () => structuredClone(pads) as unknown as Gamepad[];
    }, pad);
  const game = await visit({ prepare });
  /** Holds for two pictures, then lets go for two. */
  const tap = (index: number) =>
    game.page.evaluate(async (at) => {
      for (const value of [1, 1, 0, 0]) {
        pads[0]!.buttons[at] = { value, pressed: value > 0 };
        await new Promise(requestAnimationFrame);
      }
    }, index);

  await game.press("options", "options-controls", "device-pad", "s-curve");
  await game.button("bind-grab").focus();
  await tap(0);
  expect(await game.button("bind-grab").innerText()).toMatch(/Press/);
  await tap(1);
  expect(await game.button("bind-grab").innerText(), "the back button, bound without going back").toMatch(/Button 2/);
  await tap(1);
  await game.untilScreen("title");

  await practise(game);
  await game.page.evaluate(() => {
    pads[0]!.axes = [-1, 0, -1, 1, 0, -1, 0, 0];
    pads[0]!.buttons[1] = { value: 1, pressed: true };
  });
  await untilIntent(game, { secondAimX: -FULL, aimX: FULL, grip: 1 });
  const opposed = async () =>
    (await pose(game, bendIndex(FIRST_VERTEBRA) + 2)) * (await pose(game, bendIndex(HEAD - 1) + 2));
  await expect.poll(opposed, PATIENT).toBeLessThan(-0.02);
  await game.page.evaluate(() => (pads[0] = null));
  await untilIntent(game, { aimX: 0, secondAimX: 0, grip: 0 });
});

test("two thumbs and the tongue button work together on a phone", async () => {
  const game = await visit({ viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true });
  await game.button("tutorial").tap();
  const button = (await game.page.locator('[data-tongue="grab"]').boundingBox())!;
  const session = await game.page.context().newCDPSession(game.page);
  const touch = (type: "touchStart" | "touchMove" | "touchEnd", ...points: [x: number, y: number][]) =>
    session.send("Input.dispatchTouchEvent", { type, touchPoints: points.map(([x, y], id) => ({ x, y, id })) });
  await touch("touchStart", [70, 560], [210, 560]);
  await touch("touchMove", [70, 480], [130, 560]);
  await untilIntent(game, { drive: FULL, turn: 0, aimX: -FULL, grip: 0 });
  await touch("touchStart", [70, 480], [130, 560], [button.x + 30, button.y + 30]);
  await untilIntent(game, { drive: FULL, aimX: -FULL, grip: 1 });
  expect(await game.page.locator(".thumb-stick.held").count()).toBe(3);
  await touch("touchEnd");
  await untilIntent(game, relaxedIntent());
});

test("two people share a keyboard, and typing a name moves neither", async () => {
  const game = await visit();
  const { keyboard } = game.page;
  await game.press("custom", "seat-1-human", "start");
  await game.untilScreen("match");
  for (const key of ["KeyW", "KeyH", "KeyK", "ArrowLeft"]) await keyboard.down(key);
  await untilIntent(game, { drive: FULL, aimX: FULL }, 0);
  await untilIntent(game, { drive: -FULL, aimX: -FULL }, 1);
  await game.keys("Escape");
  await game.press("options");
  const name = game.page.getByLabel("Your name");
  await name.clear();
  await name.pressSequentially("Wade Jolt");
  await keyboard.down("s");
  expect(await name.inputValue()).toBe("Wade Jolts");
  for (const player of [0, 1]) await untilIntent(game, relaxedIntent(), player);
});

test.each([
  ["Google Inc.", "after"],
  ["Apple Computer, Inc.", "during"],
])("in a browser by %s, sound waits for the first gesture, and opens %s it", async (vendor, when) => {
  const prepare = (page: Page) =>
    page.addInitScript((value) => {
      const made: [AudioContext, string][] = [];
      function construct(real: typeof AudioContext): AudioContext {
        made.push([new real(), window.event?.isTrusted ? "during" : "after"]);
        return made.at(-1)![0];
      }
      Object.defineProperty(navigator, "vendor", { value });
      Object.assign(window, {
        AudioContext: new Proxy(AudioContext, { construct }),
        audioStates: () => made.map(([{ state }, opened]) => [state, opened]),
      });
    }, vendor);
  const game = await visit({ prepare });
  const states = () => game.page.evaluate("audioStates()");
  await game.untilEngine();
  expect(await states()).toEqual([]);
  await game.press("help");
  await expect.poll(states, PATIENT).toEqual([["running", when]]);
});

test("a rebinding says what else it moved, or why it was refused, and shortcuts work on a Russian keyboard", async () => {
  const game = await visit({ picturesPerSecond: 3 });
  const bind = async (action: string, key: string) => {
    await game.press(`bind-${action}`);
    await game.keys(key);
    return game.text("[role=status]:is(.note, .warning)");
  };
  await game.press("options", "options-controls");
  expect(await bind("grab", "KeyC")).toBe("Camera is now on V.");
  expect(await bind("lick", "KeyW")).toBe("Body up is now on E.");
  await game.press("keys-left");
  expect(await bind("tongueUp", "KeyA")).toMatch(/A is the only key for Body left/);
  await game.keys("Escape");
  await game.press("device-mouse", "left-button-lick");
  await game.press("reset-device");
  expect(await game.text(".warning")).toBe("Nothing here is set to Grab.");
  await game.press("back", "help");
  expect(await game.text(".terms")).toMatch(/Esc V N/);
  await game.press("back");

  await practise(game);
  const session = await game.page.context().newCDPSession(game.page);
  await session.send("Input.dispatchKeyEvent", { type: "keyDown", code: "KeyV", key: "м" });
  await expect.poll(() => game.page.evaluate(() => necking.scene()!.camera), PATIENT).toBe("shared");
  await session.send("Input.dispatchKeyEvent", { type: "keyDown", code: "KeyP", key: "з" });
  await game.untilScreen("pause");
});
