import { expect, test } from "vitest";
import type { GamePage } from "../support/game-page.ts";
import { gameSite } from "../support/game-site.ts";
import { eventually } from "../support/player.ts";
import { installProjector, rollUntil } from "../support/projector.ts";

declare const iPhone: { locks: number; contexts: AudioContext[]; audioSession: { type: string } };

const { sharedServer, visit } = gameSite();
const SIDEWAYS = { viewport: { width: 667, height: 331 }, hasTouch: true, isMobile: true };

type Point = readonly [x: number, y: number];

async function touchScreenOf({ page }: GamePage) {
  const session = await page.context().newCDPSession(page);
  /** `touchEnd` names the fingers that lift, and the others all that are down. */
  return (type: "touchStart" | "touchMove" | "touchEnd", fingers: Record<number, Point>) =>
    session.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: Object.entries(fingers).map(([id, [x, y]]) => ({ x, y, id: Number(id) })),
    });
}

test("on a phone a second finger opens the menu, the trackball orbits, touch stays on, and the result shows its figures", async () => {
  const game = await visit(await sharedServer(), {
    ...SIDEWAYS,
    picturesPerSecond: undefined,
    prepare: installProjector,
  });
  const { page } = game;
  const touch = await touchScreenOf(game);
  for (const action of ["bots", "bot-hard"]) await game.button(action).tap();
  await game.untilScreen("match");

  const menu = (await game.button("pause").boundingBox())!;
  const [thumb, finger] = [
    [250, 230],
    [menu.x + 15, menu.y + 15],
  ] as const;
  await touch("touchStart", { 0: thumb });
  await touch("touchStart", { 0: thumb, 1: finger });
  await touch("touchEnd", { 1: finger });
  await expect.soft(game.untilScreen("pause", 20_000), "the menu").resolves.toBeUndefined();
  await touch("touchEnd", { 0: thumb });
  if (!(await page.locator(".screen-pause").count())) await game.button("pause").tap();

  for (const action of ["options", "options-controls"]) await game.button(action).tap();
  expect.soft(await page.getByLabel("Play with touch").isDisabled(), "the switch").toBe(true);
  for (const action of ["back", "camera-trackball", "resume"]) await game.button(action).tap();
  await game.untilScreen("match");
  const heading = () => page.evaluate(() => (projector.roll(6, { stepMs: 100 }), necking.viewpoint()!.yaw));
  const before = await heading();
  await touch("touchStart", { 0: [70, 280], 1: [300, 140] });
  for (const x of [350, 400, 450]) await touch("touchMove", { 0: [70, 200], 1: [x, 140] });
  await eventually(async () => expect((await page.evaluate(() => necking.intent())).drive).toBeGreaterThan(0));
  expect.soft(Math.abs((await heading()) - before), "the orbit").toBeGreaterThan(0.5);
  await touch("touchEnd", {});

  await rollUntil(page, 'body[data-screen="result"]', 100);
  await page.locator(".best-moment").waitFor();
  const hidden = await page.locator(".statistics :is(th, td)").evaluateAll((cells) => {
    const body = document.querySelector(".panel-body")!.getBoundingClientRect();
    const isOutside = ({ top, right, bottom }: DOMRect) => top < body.top || bottom > body.bottom || right > body.right;
    return cells.filter((cell) => isOutside(cell.getBoundingClientRect())).map((cell) => cell.textContent);
  });
  expect(hidden).toEqual([]);
});

/** Notes what the page asks for, and grants a wake lock only during a press, as WebKit does. */
function actAsIPhone(): void {
  const noted = { locks: 0, contexts: [] as AudioContext[], audioSession: { type: "auto" } };
  Object.assign(window, { iPhone: noted });
  Object.assign(navigator, { audioSession: noted.audioSession });
  Object.defineProperty(navigator, "vendor", { value: "Apple Computer, Inc." });
  navigator.wakeLock.request = async () => {
    if (!/^(pointerup|touchend|click)$/.test(window.event?.type ?? "")) throw new DOMException("", "NotAllowedError");
    noted.locks++;
    return { released: false, release: async () => noted.locks-- } as unknown as WakeLockSentinel;
  };
  window.AudioContext = class extends AudioContext {
    constructor() {
      super();
      noted.contexts.push(this);
    }
  };
}

test("one tap on an iPhone, even while the page loads, keeps TV awake and lets sound past the silent switch", async () => {
  const loading = Promise.withResolvers<void>();
  const game = await visit(await sharedServer(), {
    ...SIDEWAYS,
    query: "tv",
    async prepare(page) {
      await page.addInitScript(actAsIPhone);
      await page.route("**/engine-*.js", (route) => loading.promise.then(() => route.continue()));
    },
  });
  const read = () => game.page.evaluate(() => [iPhone.locks, iPhone.contexts.length, iPhone.audioSession.type]);
  await game.page.touchscreen.tap(5, 5);
  await eventually(async () => expect(await read()).toEqual([1, 1, "playback"]));
  loading.resolve();
  await game.untilScreen("match");
  await game.page.touchscreen.tap(5, 200);
  expect(await read()).toEqual([1, 1, "playback"]);
});
