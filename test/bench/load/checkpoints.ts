import { setTimeout as delay } from "node:timers/promises";
import { BotCrowd } from "../../../server/bots/bot-crowd.ts";
import { TICKS_PER_CHECKPOINT } from "../../../server/match/journal.ts";
import { TICK_MS } from "../../../shared/protocol/tick.ts";
import { apiAt, metricAt } from "../../support/server.ts";
import { growthDuring, perMatchSecond, withServer } from "./reading.ts";

/** Each duel takes one checkpoint in it. */
const WINDOW_MS = TICKS_PER_CHECKPOINT * TICK_MS;

/** The same duels are watched in turn with checkpoints and without, so that a drift of the machine touches both alike. */
export function measureCheckpoints(duels: number, seconds: number) {
  return withServer(async (server, url) => {
    const crowd = new BotCrowd(url);
    await crowd.growTo(duels);
    await delay(3 * WINDOW_MS);
    const read = async () => ({
      bytes: await metricAt(apiAt(url), "necking_checkpoint_bytes_total"),
      ...(await server.call("read")),
    });
    const watch = async (keeps: boolean) => {
      await server.call("keepCheckpoints", keeps);
      const { cpuMs, bytes, ticks } = await growthDuring(read, () => delay(WINDOW_MS));
      return { cpuMs: perMatchSecond(cpuMs, ticks), bytes: perMatchSecond(bytes, ticks) };
    };
    const pairs = [];
    while (pairs.length < (seconds * 1000) / WINDOW_MS / 2)
      pairs.push([await watch(false), await watch(true)] as const);
    await crowd.leave();

    const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
    const ratios = pairs.map(([without, kept]) => kept.cpuMs / without.cpuMs);
    return {
      cpuWithCheckpointsToWithout: mean(pairs.map(([, kept]) => kept.cpuMs)) / mean(pairs.map(([off]) => off.cpuMs)),
      leastCheckpointRatio: Math.min(...ratios),
      mostCheckpointRatio: Math.max(...ratios),
      checkpointBytesPerMatchSecond: mean(pairs.map(([, kept]) => kept.bytes)),
    };
  });
}
