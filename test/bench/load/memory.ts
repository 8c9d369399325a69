import { setTimeout as delay } from "node:timers/promises";
import { BotCrowd } from "../../../server/bots/bot-crowd.ts";
import { withServer } from "./reading.ts";

const DUELS_AT_ONCE = 50;
const MAX_FIGHT_SECONDS = 120;

/** Until there has been a blow for every five duels. Matches that end in their countdown would hide most leaks. */
async function fight(crowd: BotCrowd, leastSeconds: number): Promise<number> {
  let blows = 0;
  for (let seconds = 0; seconds < leastSeconds || blows < crowd.duels / 5; seconds++) {
    if (seconds > leastSeconds + MAX_FIGHT_SECONDS) throw new Error(`Only ${blows} blows in ${crowd.duels} duels`);
    await delay(1000);
    blows += crowd.takeReport().blows;
  }
  return blows;
}

/** Retained memory of running duels, then of the empty server as more and more matches have come and gone. */
export function measureMemory(matches: number, seconds: number) {
  return withServer(async (server, url) => {
    const crowd = new BotCrowd(url);
    const fill = async (duels: number, leastSeconds: number) => {
      await crowd.growTo(duels);
      const blows = await fight(crowd, leastSeconds);
      const full = await server.call("retainedMegabytes");
      await crowd.leave();
      await server.call("emptied");
      return { full, blows, empty: await server.call("retainedMegabytes") };
    };
    // Wasm memory never shrinks, so what a duel takes shows only the first time that there are so many.
    const one = await fill(1, 1);
    const many = await fill(DUELS_AT_ONCE, seconds);
    const churn = [{ matchesClosed: 0, blows: many.blows, megabytes: many.empty }];
    for (let closed = DUELS_AT_ONCE; closed <= matches; closed += DUELS_AT_ONCE) {
      const { blows, empty } = await fill(DUELS_AT_ONCE, 0);
      churn.push({ matchesClosed: closed, blows, megabytes: empty });
    }
    return {
      megabytesPerMatch: (many.full - one.full) / (DUELS_AT_ONCE - 1),
      churnGrowthMegabytes: churn.at(-1)!.megabytes - many.empty,
      churn,
    };
  });
}
