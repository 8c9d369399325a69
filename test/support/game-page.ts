import type { Browser, BrowserContext, BrowserContextOptions, Locator, Page } from "playwright-core";
import type { Diagnostics } from "../../client/app/diagnostics.ts";
import type { Screen } from "../../client/app/model/page.ts";
import type { MENUS } from "../../client/ui/screens/menus.ts";
import type { EventKind } from "../../shared/protocol/event.ts";
import type { BotId } from "../../shared/protocol/setup.ts";
import type { Phase } from "../../shared/protocol/view.ts";
import { openPage } from "./browser.ts";

declare global {
  const necking: Diagnostics;
}

export interface GamePageOptions extends BrowserContextOptions {
  /** Such as `watch=ID`. */
  query?: string;
  /** Low unless this says otherwise: pictures are drawn in software. */
  quality?: "low" | "as set";
  /** Holds pictures back, as a slow display would, which leaves the processor to other pages and the server. */
  picturesPerSecond?: number;
  /** False drops WebGL's draw calls and the precompiling of the physics, and so much of a page's cost. The scene and its shaders are still made. */
  painted?: boolean;
  /** Runs before the game loads: for stubs, routes and stored settings. */
  prepare?: (page: Page) => Promise<unknown>;
}

/** A line of the page's event log. */
export interface LoggedEvent {
  kind: EventKind;
  tick: number;
  actor: number;
  target: number;
  part: string;
  amount: number;
}

/** Given a browser it is a new visitor; given a context it is another tab of the same one. */
export async function openGame(owner: Browser | BrowserContext, url: string, options: GamePageOptions = {}) {
  const { query, quality = "low", picturesPerSecond, painted = true, prepare, ...contextOptions } = options;
  const { page, errors } = await openPage(owner, contextOptions);
  if (picturesPerSecond) await page.addInitScript(holdPicturesBack, 1000 / picturesPerSecond);
  if (!painted) await page.addInitScript(dropCosts);
  await prepare?.(page);
  await page.goto(`${url}/?${[query, quality === "low" && "quality=low"].filter(Boolean).join("&")}`);
  await page.waitForSelector("body[data-screen], .testbed", { state: "attached" });
  return new GamePage(page, errors);
}

function holdPicturesBack(gapMs: number): void {
  const request = window.requestAnimationFrame.bind(window);
  const waiting = new Map<number, FrameRequestCallback>();
  let lastId = 0;
  window.requestAnimationFrame = (callback) => (waiting.set(++lastId, callback), lastId);
  window.cancelAnimationFrame = (id) => void waiting.delete(id);
  request(function picture(nowMs) {
    setTimeout(() => request(picture), gapMs);
    const due = [...waiting.values()];
    waiting.clear();
    for (const callback of due) callback(nowMs);
  });
}

function dropCosts(): void {
  window.Worker = class extends Worker {
    constructor(url: string | URL, options?: WorkerOptions) {
      if (String(url).includes("precompile")) throw new Error("Not in this test");
      super(url, options);
    }
  };
  for (const name of ["clear", "drawArrays", "drawElements", "drawArraysInstanced", "drawElementsInstanced"] as const) {
    WebGL2RenderingContext.prototype[name] = () => {};
  }
}

/** The game as a player handles it. `page.evaluate(() => necking.frame())` reads the page's diagnostics. */
export class GamePage {
  readonly page: Page;
  /** Console errors, uncaught exceptions and requests to other hosts. */
  readonly errors: string[];

  constructor(page: Page, errors: string[]) {
    this.page = page;
    this.errors = errors;
  }

  /** The first visible button with this `data-action`, on the open screen if there is one. */
  button(action: string): Locator {
    return this.page.locator(`:is(.screen, .hud:not([inert])) [data-action="${action}"]:visible`).first();
  }

  /** Clicks buttons one after another. */
  async press(...actions: string[]): Promise<void> {
    for (const action of actions) await this.button(action).click();
  }

  /** Presses keys one after another, once a new screen takes them. */
  async keys(...keys: string[]): Promise<void> {
    await this.page.waitForSelector("body:not([data-settling])", { state: "attached" });
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async untilScreen(screen: Screen | keyof typeof MENUS, timeout?: number): Promise<void> {
    await this.page.waitForSelector(`body[data-screen="${screen}"]`, { state: "attached", timeout });
  }

  async untilPhase(phase: Phase, timeout?: number): Promise<void> {
    await this.page.waitForSelector(`body[data-phase="${phase}"]`, { state: "attached", timeout });
  }

  async untilEngine(): Promise<void> {
    await this.page.waitForSelector('body[data-engine="ready"]', { state: "attached" });
  }

  /** Waits on the match's own clock, which a busy machine may slow, or until the match has finished. */
  async untilTicksPass(ticks: number): Promise<void> {
    const goal = (await this.view()).tick + ticks;
    const reached = (tick: number) => {
      const view = necking.frame()?.view;
      return view && (view.tick >= tick || view.phase === "finished");
    };
    await this.page.waitForFunction(reached, goal, { polling: 30 });
  }

  view() {
    return this.page.evaluate(() => necking.frame()!.view);
  }

  async seat(): Promise<number | undefined> {
    return (await this.page.evaluate(() => necking.localSeats()))[0];
  }

  /** The `data-action` of the control that has the focus. */
  focused(): Promise<string | undefined> {
    return this.page.evaluate(() => (document.activeElement as HTMLElement | null)?.dataset.action);
  }

  /** Without the marks that keep right-to-left names in order. */
  async text(selector: string): Promise<string> {
    return (await this.page.locator(selector).first().innerText()).replace(/[\u2068\u2069]/g, "");
  }

  /** The controls that stick out of the screen sideways, or are too small for a finger. */
  misfits(): Promise<string[]> {
    return this.page.locator("#app :is(button, input, h1, table):visible").evaluateAll((all) =>
      all
        .filter((element) => {
          const { left, right, height } = element.getBoundingClientRect();
          return left < 0 || right > innerWidth || height < 24;
        })
        .map((element) => element.outerHTML),
    );
  }

  async events(kind?: EventKind): Promise<LoggedEvent[]> {
    const lines = await this.page
      .locator("[role=log] > p")
      .evaluateAll((all) => all.map((line) => Object.fromEntries(Object.entries((line as HTMLElement).dataset))));
    return lines
      .filter((line) => kind === undefined || line.kind === kind)
      .map((line) => ({
        kind: line.kind as EventKind,
        part: line.part!,
        tick: Number(line.tick),
        actor: Number(line.actor),
        target: Number(line.target),
        amount: Number(line.amount),
      }));
  }

  /** On the title: every menu that it opens, so that a new one is tested unasked. */
  async titleMenus(): Promise<string[]> {
    const more = this.page.locator(".title-more [data-action]:not([data-action=tutorial], [data-action=practice])");
    await more.first().waitFor();
    return ["bots", ...(await more.evaluateAll((all) => all.map((button) => button.dataset.action!)))];
  }

  /** From the title, or in a room. */
  async setName(name: string): Promise<void> {
    await this.page.getByLabel("Your name").fill(name);
  }

  /** From the title into a local duel, which is then counting down. */
  async fightBot(level: BotId = "easy"): Promise<void> {
    await this.press("bots", `bot-${level}`);
    await this.untilScreen("match");
  }

  /** From the title into a new party. Returns its id. */
  async invite(): Promise<string> {
    await this.press("invite");
    return new URL(await this.page.inputValue('[data-link="join"]')).searchParams.get("join")!;
  }

  /** Presses Ready, and waits until the first round has begun. */
  async fightWhenReady(): Promise<void> {
    await this.press("ready");
    await this.untilPhase("fighting");
  }

  /** `shoulder` is for fighters, and `follow-SEAT` for those who watch. */
  async setCamera(camera: "shoulder" | "documentary" | "trackball" | `follow-${number}`): Promise<void> {
    await this.press("pause", `camera-${camera}`, "resume");
  }

  /** From a match, a result or a waiting room back to the title. */
  async leave(): Promise<void> {
    if (await this.page.locator('body[data-screen="match"]').count()) await this.keys("Escape");
    await this.press("leave");
    await this.untilScreen("title");
  }

  /** One wound-up swing, by the arrow keys or by the mouse. `from` is the side on which it winds up. */
  async swing(by: "keys" | "mouse", from: "left" | "right" = "left"): Promise<void> {
    const { keyboard, mouse } = this.page;
    const { width, height } = this.page.viewportSize()!;
    for (const side of from === "left" ? [-1, 1] : [1, -1]) {
      const key = side < 0 ? "ArrowLeft" : "ArrowRight";
      await (by === "keys" ? keyboard.down(key) : mouse.move(width * (0.5 + 0.4 * side), height / 2));
      await this.untilTicksPass(45);
      if (by === "keys") await keyboard.up(key);
    }
    if (by === "mouse") await mouse.move(width / 2, height / 2);
  }

  close(): Promise<void> {
    return this.page.close();
  }
}
