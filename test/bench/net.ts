/** Real sessions against the real server through the bad-network proxy. Options: --seconds, --pings, --rollbacks. */
import { parseArgs } from "node:util";
import { loadPhysics } from "../../shared/sim/physics.ts";
import { measureDuel } from "./net/duel.ts";
import { measureRollbackMemory } from "./net/rollback-memory.ts";
import type { NetServer } from "./net/server.ts";
import type { Benchmark } from "./report.ts";
import { withRemote, type Remote } from "./rig/remote.ts";

/** The round trip that the figures are for. It is measured for twice as long as the others. */
const HEADLINE_MS = 100;
const JITTER_SHARE = 0.2;

export const run: Benchmark = async (args) => {
  const { values } = parseArgs({
    args,
    options: {
      seconds: { type: "string", default: "30" },
      pings: { type: "string", default: "0,50,100,200,300" },
      rollbacks: { type: "string", default: "20000" },
    },
  });
  const pings = [...new Set([...values.pings.split(",").map(Number), HEADLINE_MS])].sort((a, b) => a - b);
  await loadPhysics();
  console.error(`Rolling back ${values.rollbacks} times`);
  const memory = await measureRollbackMemory(Number(values.rollbacks));

  const duels = await withRemote(new URL("net/server.ts", import.meta.url), async (server: Remote<NetServer>) => {
    const port = await server.call("start");
    const measured = [];
    for (const roundTripMs of pings) {
      const conditions = { roundTripMs, jitterMs: roundTripMs * JITTER_SHARE };
      const seconds = Number(values.seconds) * (roundTripMs === HEADLINE_MS ? 2 : 1);
      console.error(`A duel at ${roundTripMs} ms for ${seconds} s`);
      measured.push({ ...conditions, ...(await measureDuel(server, port, conditions, seconds)) });
    }
    return measured;
  });

  const headline = duels.find(({ roundTripMs }) => roundTripMs === HEADLINE_MS)!;
  return {
    figures: {
      ...headline,
      fighterToPlainBytes: headline.fighterBytesPerSecond / headline.plainBytesPerSecond,
      rollbackGrowthMegabytes: memory.at(-1)!.megabytes - memory[0]!.megabytes,
      duels,
      memory,
    },
    tables: [
      {
        title: "Head error in cm while fighting, and download in bytes a second",
        rows: duels.map((duel) => ({
          "round trip, ms": `${duel.roundTripMs} ± ${duel.jitterMs}`,
          "own p95": duel.ownHeadP95Cm,
          "rival p95": duel.rivalHeadP95Cm,
          "unpredicted p95": duel.unpredictedHeadP95Cm,
          "spectator p99": duel.spectatorHeadP99Cm,
          "rollback ticks p95": duel.rollbackP95Ticks,
          desyncs: duel.desyncs,
          fighter: duel.fighterBytesPerSecond,
          spectator: duel.spectatorBytesPerSecond,
          plain: duel.plainBytesPerSecond,
          "CPU ÷ Rapier": duel.predictionToRapierCpu,
        })),
      },
      { title: "Retained memory", rows: memory },
    ],
  };
};
