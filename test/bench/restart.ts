/** What a crash costs, on the built server. Options: --parts, --duels, --kills, --parties. */
import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import type { Benchmark, Cell, Table } from "./report.ts";
import { measureCrashes } from "./restart/crashes.ts";
import { measureSleepers } from "./restart/sleepers.ts";
import { measureTakeovers } from "./restart/takeovers.ts";

export const run: Benchmark = async (args) => {
  const { values } = parseArgs({
    args,
    options: {
      parts: { type: "string", default: "crashes,takeovers,sleepers" },
      duels: { type: "string", default: "30" },
      kills: { type: "string", default: "5" },
      parties: { type: "string", default: "100000" },
    },
  });
  execFileSync(process.execPath, ["scripts/build.ts"], { stdio: ["ignore", process.stderr, "inherit"] });
  const [duels, kills] = [Number(values.duels), Number(values.kills)];
  const options = { command: [process.execPath, resolve("dist/necking.js")] };
  const parts: Record<string, () => Promise<Record<string, number[]>>> = {
    crashes: () => measureCrashes(options, duels, kills),
    takeovers: () => measureTakeovers(options, duels, kills),
    sleepers: () => measureSleepers(options, Number(values.parties), kills),
  };
  const figures: Record<string, Record<string, Cell>> = {};
  const tables: Table[] = [];
  for (const title of values.parts.split(",")) {
    const measure = parts[title];
    if (!measure) throw new Error(`There is no part named "${title}": choose from ${Object.keys(parts).join(", ")}`);
    console.error(`Measuring ${title}`);
    const rows = Object.entries(await measure()).map(([figure, samples]) => {
      const sorted = samples.toSorted((a, b) => a - b);
      figures[figure] = { samples: sorted.length, median: sorted[sorted.length >> 1]!, worst: sorted.at(-1)! };
      return { figure, ...figures[figure] };
    });
    tables.push({ title, rows });
  }
  return { figures, tables };
};
