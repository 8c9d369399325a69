import type { GamePage } from "./game-page.ts";

export type Hardware = "mouse" | "keys" | "touch";

/** A player's hands on one kind of hardware. Every call is real input, and lasts until the next of its kind. */
export interface Hands {
  /** Right and up are positive, in -1..1. Keys go all the way, or glide gently toward less than half. */
  aim(x: number, y?: number): Promise<void>;
  walk(forward: number, right?: number): Promise<void>;
  tongue(use: "grab" | "lick" | undefined): Promise<void>;
}

/** With the default settings: the share of the window's shorter side, and the thumb's travel, to a full aim. */
const MOUSE_REACH = 0.36;
const THUMB_REACH_PX = 56;

/** Touch needs a page that was opened with `hasTouch`. */
export async function handsOn(game: GamePage, hardware: Hardware): Promise<Hands> {
  if (hardware === "touch") return thumbsOn(game);
  const { page } = game;
  const held = new Set<string>();
  async function hold(keys: Record<string, boolean>): Promise<void> {
    for (const [key, down] of Object.entries(keys)) {
      if (down && !held.has(key)) await page.keyboard.down(key).then(() => held.add(key));
      else if (!down && held.delete(key)) await page.keyboard.up(key);
    }
  }
  const walk: Hands["walk"] = (forward, right = 0) =>
    hold({ KeyW: forward > 0, KeyS: forward < 0, KeyD: right > 0, KeyA: right < 0 });
  if (hardware === "keys") {
    return {
      walk,
      aim: (x, y = 0) =>
        hold({
          ShiftLeft: x !== 0 && Math.abs(x) < 0.5,
          ArrowRight: x > 0,
          ArrowLeft: x < 0,
          ArrowUp: y > 0.5,
          ArrowDown: y < -0.5,
        }),
      tongue: (use) => hold({ Space: use === "grab", KeyE: use === "lick" }),
    };
  }
  let button: "left" | "right" | undefined;
  return {
    walk,
    aim(x, y = 0) {
      const { width, height } = page.viewportSize()!;
      const px = Math.min(width, height) * MOUSE_REACH;
      return page.mouse.move(width / 2 + x * px, height / 2 - y * px);
    },
    async tongue(use) {
      if (button) await page.mouse.up({ button });
      button = use && (use === "grab" ? "left" : "right");
      if (button) await page.mouse.down({ button });
    },
  };
}

async function thumbsOn({ page }: GamePage): Promise<Hands> {
  const devtools = await page.context().newCDPSession(page);
  // The browser may acknowledge a move long before the page hears of it.
  const heard = await page.evaluateHandle(() => {
    const last = { x: NaN, y: NaN };
    addEventListener("pointermove", ({ clientX: x, clientY: y }) => Object.assign(last, { x, y }));
    return last;
  });
  const down = new Map<number, { id: number; x: number; y: number }>();
  async function touch(type: "touchStart" | "touchMove", id: number, x: number, y: number): Promise<void> {
    down.set(id, { id, x, y });
    await devtools.send("Input.dispatchTouchEvent", { type, touchPoints: [...down.values()] });
  }
  async function lift(id: number): Promise<void> {
    const finger = down.get(id);
    if (!finger) return;
    down.delete(id);
    await devtools.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [finger] });
  }
  async function stick(id: number, across: number, x: number, y: number): Promise<void> {
    if (x === 0 && y === 0) return lift(id);
    const { width, height } = page.viewportSize()!;
    const [fromX, fromY] = [width * across, height - 80];
    if (!down.has(id)) await touch("touchStart", id, fromX, fromY);
    const to = { x: fromX + x * THUMB_REACH_PX, y: fromY - y * THUMB_REACH_PX };
    if (down.get(id)!.x === to.x && down.get(id)!.y === to.y) return;
    await heard.evaluate((last) => void (last.x = NaN));
    await touch("touchMove", id, to.x, to.y);
    const arrived = ({ last, at }: Record<string, typeof to>) => Math.hypot(last!.x - at!.x, last!.y - at!.y) < 1;
    await page.waitForFunction(arrived, { last: heard, at: to }, { polling: 10 });
  }
  return {
    walk: (forward, right = 0) => stick(0, 0.2, right, forward),
    aim: (x, y = 0) => stick(1, 0.6, x, y),
    async tongue(use) {
      await lift(2);
      if (!use) return;
      const { x, y, width, height } = (await page.locator(`[data-tongue="${use}"]`).boundingBox())!;
      await touch("touchStart", 2, x + width / 2, y + height / 2);
    },
  };
}
