import type { Page } from "playwright-core";

interface ProfileNode {
  callFrame: { functionName: string };
  selfSize: number;
  children: ProfileNode[];
}

/** Method names survive minification, so they tell whose bytes these are. The deepest on a stack wins. */
const OWNERS: Readonly<Record<string, keyof Allocation>> = {
  advance: "session",
  draw: "scene",
  _renderFrame: "babylon",
};

/** Bytes a picture: the simulation and its bots, our scene, Babylon's own rendering, and sound, input and HUD. */
export interface Allocation {
  session: number;
  scene: number;
  babylon: number;
  rest: number;
}

/** Samples the JavaScript heap, garbage included, over some pictures at 60 a second. The page needs a projector. */
export async function measureAllocation(page: Page, pictures: number): Promise<Allocation> {
  const cdp = await page.context().newCDPSession(page);
  await cdp.send("HeapProfiler.startSampling", {
    samplingInterval: 512,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  });
  await playFor(page, pictures);
  const { profile } = await cdp.send("HeapProfiler.stopSampling");
  const bytes: Allocation = { session: 0, scene: 0, babylon: 0, rest: 0 };
  (function tally(node: ProfileNode, above: keyof Allocation): void {
    const owner = Object.hasOwn(OWNERS, node.callFrame.functionName) ? OWNERS[node.callFrame.functionName]! : above;
    bytes[owner] += node.selfSize / pictures;
    for (const child of node.children) tally(child, owner);
  })(profile.head, "rest");
  return bytes;
}

/** One picture at a time, so that the HUD, which renders in a later task, keeps up as it would in play. */
export async function playFor(page: Page, pictures: number): Promise<void> {
  await page.evaluate(async (count) => {
    const channel = new MessageChannel();
    for (let picture = 0; picture < count; picture++) {
      projector.roll(1);
      await new Promise((resume) => {
        channel.port1.onmessage = resume;
        channel.port2.postMessage(undefined);
      });
    }
    channel.port1.close();
  }, pictures);
}
