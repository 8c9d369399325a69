import type { CDPSession } from "playwright-core";
import type { GamePage } from "../../support/game-page.ts";
import { develop, rollUntil } from "../../support/projector.ts";

export type Census = Record<
  "meshes" | "materials" | "textures" | "glObjects" | "listeners" | "nodes" | "worlds" | "heapKilobytes",
  number
>;

export interface Leaks {
  /** At the title, after the warm-up and after the last match. */
  before: Census;
  after: Census;
  /** In a match, which proves that the census can see a world. */
  during: Census;
}

/** The longest step that a local match accepts. */
const FAST_FORWARD_MS = 250;

/** Plays whole local duels to their result, every second one as a rematch, with a change of camera in each pair. */
export async function measureLeaks(game: GamePage, matches: number): Promise<Leaks> {
  const cdp = await game.page.context().newCDPSession(game.page);
  await cdp.send("Performance.enable");
  let during: Census | undefined;
  async function playPair(): Promise<void> {
    await game.fightBot("hard");
    await rollUntil(game.page, 'body[data-phase="fighting"]', FAST_FORWARD_MS);
    during ??= await takeCensus(game, cdp);
    await game.keys("c", "c");
    await rollUntil(game.page, 'body[data-screen="result"]', FAST_FORWARD_MS);
    await game.press("rematch");
    await rollUntil(game.page, 'body[data-phase="fighting"]', FAST_FORWARD_MS);
    await rollUntil(game.page, 'body[data-screen="result"]', FAST_FORWARD_MS);
    await game.leave();
  }
  await playPair();
  const before = await takeCensus(game, cdp);
  for (let played = 0; played < matches; played += 2) await playPair();
  return { before, after: await takeCensus(game, cdp), during: during! };
}

async function takeCensus({ page }: GamePage, cdp: CDPSession): Promise<Census> {
  await page.evaluate(() => projector.roll(5, { stepMs: 50 }));
  await develop(page);
  const worlds = await countWorlds(cdp);
  await cdp.send("HeapProfiler.collectGarbage");
  const { metrics } = await cdp.send("Performance.getMetrics");
  const metric = (name: string) => metrics.find((each) => each.name === name)!.value;
  const { meshes, materials, textures } = (await page.evaluate(() => necking.scene()))!;
  return {
    meshes,
    materials,
    textures,
    glObjects: await page.evaluate(() => projector.glObjects),
    listeners: metric("JSEventListeners"),
    nodes: metric("Nodes"),
    worlds,
    heapKilobytes: Math.round(metric("JSHeapUsedSize") / 1000),
  };
}

/** Searches the heap for Rapier worlds that have not been freed. */
async function countWorlds(cdp: CDPSession): Promise<number> {
  const objectGroup = "census";
  const prototype = await cdp.send("Runtime.evaluate", { expression: "Object.prototype", objectGroup });
  const { objects } = await cdp.send("Runtime.queryObjects", {
    prototypeObjectId: prototype.result.objectId!,
    objectGroup,
  });
  const { result } = await cdp.send("Runtime.callFunctionOn", {
    objectId: objects.objectId,
    functionDeclaration: `function () {
      return this.filter((each) => Object.getOwnPropertyDescriptor(each, "physicsPipeline")?.value).length;
    }`,
    returnByValue: true,
  });
  await cdp.send("Runtime.releaseObjectGroup", { objectGroup });
  return result.value;
}
