import { setTimeout as delay } from "node:timers/promises";
import { BotCrowd } from "../../../server/bots/bot-crowd.ts";
import { withServer } from "./reading.ts";

const DUELS_AT_ONCE = 50;
/** Past the countdown and the first blows, so that a leak in events, contacts or the recording would show. */
const CHURN_SECONDS = 8;

/** Retained memory of running duels, then of the empty server as more and more matches have come and gone. */
export function measureMemory(matches: number, seconds: number) {
  return withServer(async (server, url) => {
    const crowd = new BotCrowd(url);
    const fill = async (duels: number, fightSeconds: number) => {
      await crowd.growTo(duels);
      await delay(fightSeconds * 1000);
      const { blows } = crowd.takeReport();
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
      const { blows, empty } = await fill(DUELS_AT_ONCE, CHURN_SECONDS);
      if (blows === 0) throw new Error(`No blow landed in ${DUELS_AT_ONCE} duels, so they prove nothing about leaks`);
      churn.push({ matchesClosed: closed, blows, megabytes: empty });
    }
    return {
      megabytesPerMatch: (many.full - one.full) / (DUELS_AT_ONCE - 1),
      churnGrowthMegabytes: churn.at(-1)!.megabytes - many.empty,
      churn,
    };
  });
}
