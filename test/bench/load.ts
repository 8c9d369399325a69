/**
 * What the server costs, with bots that fight over sockets from this process. Options: --parts, --seconds, --duels,
 * --levels, --matches, --spectators.
 */
import { parseArgs } from "node:util";
import { measureIdleRooms, measureOverload } from "./load/admission.ts";
import { measureAudience } from "./load/audience.ts";
import { measureCapacity } from "./load/capacity.ts";
import { measureCheckpoints } from "./load/checkpoints.ts";
import { measureCost } from "./load/cost.ts";
import { measureMemory } from "./load/memory.ts";
import type { Benchmark, Table } from "./report.ts";

export const run: Benchmark = async (args) => {
  const { values } = parseArgs({
    args,
    options: {
      parts: { type: "string", default: "cost,checkpoints,capacity,memory,audience" },
      seconds: { type: "string", default: "20" },
      duels: { type: "string", default: "20" },
      levels: { type: "string", default: "10,20,25,30,35,40,45,50,60,70,80,100" },
      matches: { type: "string", default: "100" },
      spectators: { type: "string", default: "500" },
    },
  });
  const seconds = Number(values.seconds);
  const figures = {};
  const tables: Table[] = [];
  const parts: Record<string, () => Promise<object>> = {
    cost: () => measureCost(Number(values.duels), seconds),
    checkpoints: () => measureCheckpoints(Number(values.duels), seconds * 2),
    async capacity() {
      const capacity = await measureCapacity(values.levels.split(",").map(Number), seconds / 2);
      tables.push({ title: "Duels in one process", rows: capacity.steps });
      return capacity;
    },
    overload: () => measureOverload(seconds),
    idle: () => measureIdleRooms(seconds / 4),
    async memory() {
      const memory = await measureMemory(Number(values.matches), seconds / 3);
      tables.push({ title: "Retained memory of the empty server", rows: memory.churn });
      return memory;
    },
    audience: () => measureAudience(Number(values.spectators), seconds / 3),
  };
  for (const name of values.parts.split(",")) {
    const measure = parts[name];
    if (!measure) throw new Error(`There is no part named "${name}": choose from ${Object.keys(parts).join(", ")}`);
    console.error(`Measuring ${name}`);
    Object.assign(figures, await measure());
  }
  return { figures, tables };
};
