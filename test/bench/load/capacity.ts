import { existsSync, readFileSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import { BotCrowd } from "../../../server/bots/bot-crowd.ts";
import { growthDuring, perMatchSecond, withServer } from "./reading.ts";

const ON_TIME_SHARE = 0.99;
/** New duels count down and walk up to each other before they cost what a fight does. */
const SETTLE_SECONDS = 4;

/** Adds duels to one process until more than 1% of their ticks begin a whole tick late. The count is the last step before that. */
export function measureCapacity(levels: readonly number[], seconds: number) {
  return withServer(async (server, url) => {
    const crowd = new BotCrowd(url);
    await crowd.growTo(20);
    await delay(seconds * 1000);
    await crowd.leave();
    await server.call("emptied");

    const steps = [];
    let matchesPerCore = 0;
    for (const duels of levels) {
      await crowd.growTo(duels);
      await delay(SETTLE_SECONDS * 1000);
      const growth = await growthDuring(
        async () => ({ ...(await server.call("read")), ...machineTime() }),
        () => delay(seconds * 1000),
      );
      const onTimeShare = 1 - growth.lateTicks / growth.ticks;
      const coreShare = growth.cpuMs / growth.wallMs;
      const cpuMsPerMatchSecond = perMatchSecond(growth.cpuMs, growth.ticks);
      steps.push({ duels, cpuMsPerMatchSecond, coreShare, onTimeShare, stolenShare: growth.stolen / growth.all });
      if (onTimeShare < ON_TIME_SHARE || coreShare > 1) break;
      matchesPerCore = duels;
    }
    await crowd.leave();
    return { matchesPerCore, steps };
  });
}

/** Linux counts the time that a virtual machine's host gave to others, which can fail a step by itself. NaN elsewhere. */
function machineTime(): { all: number; stolen: number } {
  if (!existsSync("/proc/stat")) return { all: NaN, stolen: NaN };
  const times = readFileSync("/proc/stat", "utf8").split(/\s+/, 9).slice(1).map(Number);
  return { all: times.reduce((sum, time) => sum + time), stolen: times[7]! };
}
