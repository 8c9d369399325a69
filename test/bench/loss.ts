/** Play over links that lose packets, by datagram and by WebSocket alone. Options: --duels, --seconds, --seed, --only. */
import { parseArgs } from "node:util";
import type { Conditions } from "../proxy/lane.ts";
import { runInNamespace } from "../proxy/kernel-link.ts";
import type { WireOrder, WireRow } from "./loss/wire.ts";
import { measureDuels, seedsFrom } from "./net/duel.ts";
import type { Benchmark, Report } from "./report.ts";

const HEADLINE: Conditions = { roundTripMs: 100, jitterMs: 20, loss: 0.05 };
/** The first has all the duels, and the others a third as many. */
const LINKS: Readonly<Record<string, Conditions>> = {
  "100 ± 20 ms, 5%": HEADLINE,
  "100 ± 20 ms, 2%": { ...HEADLINE, loss: 0.02 },
  "100 ± 20 ms, 5% in bursts of 100 ms": { ...HEADLINE, burstMs: 100 },
  "200 ± 40 ms, 5%": { ...HEADLINE, roundTripMs: 200, jitterMs: 40 },
};
const WIRE: WireOrder = { duels: 4, seconds: 12, links: [{ ...HEADLINE, loss: 0 }, HEADLINE] };
const JOINS = 500;

export const run: Benchmark = async (args) => {
  const text = (fallback: string) => ({ type: "string", default: fallback }) as const;
  const options = { duels: text("6"), seconds: text("40"), seed: text("1"), only: text("play,wire,joins") };
  const { values } = parseArgs({ args, options });
  const parts: Record<string, () => Promise<Report>> = {
    play: () => play(Number(values.seed), Number(values.duels), Number(values.seconds)),
    wire,
    joins,
  };
  const reports: Report[] = [];
  for (const name of values.only.split(",")) {
    if (!Object.hasOwn(parts, name)) throw new Error(`--only takes ${Object.keys(parts).join(", ")}, not "${name}"`);
    reports.push(await parts[name]!());
  }
  return {
    figures: Object.assign({}, ...reports.map(({ figures }) => figures)),
    tables: reports.flatMap(({ tables = [] }) => tables),
  };
};

async function play(seed: number, duels: number, seconds: number): Promise<Report> {
  const rows = [];
  for (const [link, conditions] of Object.entries(LINKS)) {
    const seeds = seedsFrom(seed, conditions === HEADLINE ? duels : Math.ceil(duels / 3));
    console.error(`${seeds.length} duels of ${seconds} s by each transport at ${link}`);
    for (const datagrams of [true, false]) {
      rows.push({ link, datagrams, ...(await measureDuels({ ...conditions, datagrams, seeds, seconds })) });
    }
  }
  const table = rows.map((row) => ({
    link: row.link,
    by: transportOf(row),
    "own p99": row.ownHeadP99Cm,
    "own worst": row.ownHeadWorstCm,
    "rival p99": row.rivalHeadP99Cm,
    "rival worst": row.rivalHeadWorstCm,
    "missed ticks, %": 100 * row.missedTickShare,
    "phantom blows": `${Math.round(row.phantomBlowShare * row.blowsShown)} of ${row.blowsShown}`,
    "spectator frozen, %": 100 * row.spectatorFrozenShare,
    "spectator behind, ms": row.spectatorDelayMs,
    desyncs: row.desyncs,
  }));
  return {
    figures: { ...rows[0], webSocket: rows[1], links: rows },
    tables: [{ title: "On the virtual clock; head error in cm while fighting", rows: table }],
  };
}

async function wire(): Promise<Report> {
  console.error(`${WIRE.duels} real duels by each transport, over a link that drops real packets`);
  let rows: WireRow[];
  try {
    rows = await runInNamespace(new URL("loss/wire.ts", import.meta.url), JSON.stringify(WIRE));
  } catch (error) {
    // The rest of the benchmark runs on any system.
    return { figures: { wireNotMeasured: (error as Error).message } };
  }
  const table = rows.map((row) => ({
    by: transportOf(row),
    "loss, %": 100 * row.loss,
    "time on datagrams, %": 100 * row.datagramShare,
    "server CPU, ms a duel-second": row.cpuMsPerMatchSecond,
    "down, B/s": row.wireBytesDownPerSecond,
    "up, B/s": row.wireBytesUpPerSecond,
    "missed ticks, %": 100 * row.missedTickShare,
    desyncs: row.desyncs,
  }));
  return { figures: { wire: rows }, tables: [{ title: "Real packets; whole IP packets per fighter", rows: table }] };
}

async function joins(): Promise<Report> {
  console.error(`Joining ${JOINS} times`);
  const rows = await (await import("./loss/joins.ts")).measureJoins(JOINS);
  const growth = rows.at(-1)!.residentMegabytes - rows[0]!.residentMegabytes;
  return { figures: { joinGrowthMegabytes: growth, joins: rows }, tables: [{ title: "The server's memory", rows }] };
}

function transportOf({ datagrams }: { datagrams: boolean }): string {
  return datagrams ? "datagram" : "WebSocket";
}
