/**
 * Seeded headless duels. Each seed is played twice, with the seats swapped. A match is a single round unless
 * `--rounds 2` asks for the full first-to-two, which takes about 2.4 times as long and favours the stronger side more.
 */
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { Worker } from "node:worker_threads";
import type { Duel, DuelResult } from "./balance/duel.ts";
import { CHEAP_STRATEGIES, TONGUELESS } from "./balance/players.ts";
import type { Benchmark } from "./report.ts";

const OPTIONS = {
  matches: { type: "string", default: "200" },
  rounds: { type: "string", default: "1" },
  seed: { type: "string", default: "1" },
  /** Changes to the tuning, as JSON. */
  tuning: { type: "string", default: "{}" },
  /** Plays only the pairings whose names match this pattern. */
  only: { type: "string", default: "" },
} as const;

const PAIRINGS = [
  ["hard", "normal"],
  ["normal", "easy"],
  ["normal", "normal"],
  ["hard", TONGUELESS],
  ...Object.keys(CHEAP_STRATEGIES).map((name) => ["hard", name]),
] as [string, string][];

export const run: Benchmark = async (args) => {
  const { values } = parseArgs({ args, options: OPTIONS });
  const changes = JSON.parse(values.tuning) as Record<string, number>;
  const tuning = { roundsToWin: Number(values.rounds), countdownSeconds: 0, roundOverSeconds: 0, ...changes };
  const workers = Array.from({ length: availableParallelism() }, () => {
    return new Worker(new URL("balance/duel.ts", import.meta.url));
  });

  const pairings: ({ first: string; second: string } & ReturnType<typeof summarise>)[] = [];
  for (const [first, second] of PAIRINGS.filter((names) => new RegExp(values.only).test(names.join(" v ")))) {
    console.error(`${first} v ${second}`);
    const duels = Array.from({ length: Number(values.matches) }, (_, index): Duel => {
      const seed = Number(values.seed) + Math.floor(index / 2);
      // Equal bots have nothing to swap, so they get new seeds instead.
      if (first === second) return { players: [first, second], seed: Number(values.seed) + index, tuning };
      return { players: index % 2 === 0 ? [first, second] : [second, first], seed, tuning };
    });
    pairings.push({ first, second, ...summarise(await playAll(workers, duels)) });
  }
  await Promise.all(workers.map((worker) => worker.terminate()));

  const against = (first: string, second: string) => pairings.find((it) => it.first === first && it.second === second);
  const equals = against("normal", "normal");
  const bestExploit = pairings.filter(({ second }) => second in CHEAP_STRATEGIES).sort((a, b) => a.wins - b.wins)[0];
  return {
    figures: {
      matchesPerPairing: Number(values.matches),
      roundsToWin: tuning.roundsToWin,
      hardBeatsNormal: against("hard", "normal")?.wins,
      normalBeatsEasy: against("normal", "easy")?.wins,
      hardBeatsBestExploit: bestExploit?.wins,
      bestExploit: bestExploit?.second,
      hardBeatsTongueless: against("hard", TONGUELESS)?.wins,
      firstSeatWins: equals?.firstSeat,
      medianRoundSeconds: equals?.medianSeconds,
      knockOutRounds: equals?.knockOuts,
    },
    tables: [{ title: "Pairings (shares of matches; knock-outs as a share of rounds)", rows: pairings }],
  };
};

async function playAll(workers: Worker[], duels: Duel[]): Promise<DuelResult[]> {
  const results: DuelResult[] = [];
  let next = 0;
  const work = async (worker: Worker) => {
    while (next < duels.length) {
      const index = next++;
      worker.postMessage(duels[index]);
      [results[index]] = (await once(worker, "message")) as [DuelResult];
    }
  };
  await Promise.all(workers.map(work));
  return results;
}

/** `first` sits in seat 0 in the even matches. A draw or affection counts as a match that it did not win. */
function summarise(results: DuelResult[]) {
  const count = (test: (result: DuelResult, index: number) => boolean) => results.filter(test).length;
  const seconds = results.flatMap((result) => result.roundSeconds).sort((a, b) => a - b);
  return {
    wins: count(({ winnerSeat }, index) => winnerSeat === index % 2) / results.length,
    affection: count(({ affection }) => affection) / results.length,
    firstSeat: count(({ winnerSeat }) => winnerSeat === 0) / count(({ winnerSeat }) => winnerSeat !== undefined),
    knockOuts: results.reduce((sum, { knockOuts }) => sum + knockOuts, 0) / seconds.length,
    medianSeconds: seconds[seconds.length >> 1]!,
  };
}
