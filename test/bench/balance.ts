/** Seeded headless duels between the bots, the newcomers, and the best loops that `exploit` has found. */
import { parseArgs } from "node:util";
import { MOVES } from "../../shared/bots/skill.ts";
import { BEST_LOOPS } from "./duels/best-loops.ts";
import type { DuelResult } from "./duels/duel.ts";
import type { Player } from "./duels/players.ts";
import { DuelPool, interval, series, share } from "./duels/pool.ts";
import { sortOf } from "./exploit/search.ts";
import type { Benchmark } from "./report.ts";

const OPTIONS = {
  /** For a pairing that is expected to be close. A lopsided one gets a third as many. */
  matches: { type: "string", default: "48" },
  rounds: { type: "string", default: "2" },
  seed: { type: "string", default: "1" },
  /** Changes to the tuning, as JSON. */
  tuning: { type: "string", default: "{}" },
  /** Plays only the pairings whose names match this pattern. */
  only: { type: "string", default: "" },
} as const;

type Pairing = readonly [name: string, first: Player, second: Player, weight: number];

const LOPSIDED = 1 / 3;
const PAIRINGS: readonly Pairing[] = [
  ["hard v normal", "hard", "normal", LOPSIDED],
  ["normal v easy", "normal", "easy", LOPSIDED],
  ["normal v normal", "normal", "normal", 1],
  ["hard v hard", "hard", "hard", LOPSIDED],
  ["pupil v easy", "pupil", "easy", LOPSIDED],
  ["waver v easy", "waver", "easy", LOPSIDED],
  ...MOVES.map((without): Pairing => [`hard v no ${without}`, "hard", { without }, 1]),
  ...BEST_LOOPS.map((loop): Pairing => [`hard v loop (${sortOf(loop)})`, "hard", loop, LOPSIDED]),
];

export const run: Benchmark = async (args) => {
  const { values } = parseArgs({ args, options: OPTIONS });
  const tuning = { roundsToWin: Number(values.rounds), ...(JSON.parse(values.tuning) as Record<string, number>) };
  const pool = new DuelPool();
  const played = new Map<string, DuelResult[]>();
  for (const [name, first, second, weight] of PAIRINGS.filter(([it]) => new RegExp(values.only).test(it))) {
    console.error(name);
    const count = Math.ceil(Number(values.matches) * weight);
    played.set(name, await pool.play(series(first, second, count, Number(values.seed), tuning)));
  }
  await pool.close();

  const rows = [...played].map(([pairing, results]) => ({ pairing, ...summarise(results) }));
  const row = (name: string) => rows.find(({ pairing }) => pairing === name);
  const bestExploit = rows.filter(({ pairing }) => pairing.includes("loop")).sort((a, b) => a.wins - b.wins)[0];
  const equals = played.get("normal v normal")?.filter(({ winnerSeat }) => winnerSeat !== undefined);
  const masters = played.get("hard v hard");
  return {
    figures: {
      matchesPerPairing: Number(values.matches),
      roundsToWin: tuning.roundsToWin,
      hardBeatsNormal: row("hard v normal")?.wins,
      normalBeatsEasy: row("normal v easy")?.wins,
      hardBeatsBestExploit: bestExploit?.wins,
      bestExploit: bestExploit?.pairing,
      ...Object.fromEntries(
        MOVES.map((move) => [`hardBeatsNo${move[0]!.toUpperCase()}${move.slice(1)}`, row(`hard v no ${move}`)?.wins]),
      ),
      pupilBeatsEasy: row("pupil v easy")?.wins,
      waverBeatsEasy: row("waver v easy")?.wins,
      firstSeatWins: equals && share(equals, ({ winnerSeat }) => winnerSeat === 0),
      medianRoundSeconds: row("normal v normal")?.medianSeconds,
      knockOutRounds: row("normal v normal")?.knockOuts,
    },
    tables: [
      { title: "Pairings (wins and affection as shares of matches; knock-outs and bells as shares of rounds)", rows },
      ...(masters ? [{ title: "A round of hard v hard, both sides together", rows: [contentsOfRound(masters)] }] : []),
    ],
  };
};

const sum = (results: readonly DuelResult[], value: (result: DuelResult) => number | undefined) =>
  results.reduce((total, result) => total + (value(result) ?? 0), 0);

/** A draw or affection counts as a match that the first player did not win. */
function summarise(results: readonly DuelResult[]) {
  const seconds = results.flatMap((result) => result.roundSeconds).sort((a, b) => a - b);
  const wins = share(results, ({ won }) => won);
  return {
    matches: results.length,
    wins,
    "95%": interval(wins, results.length),
    affection: share(results, ({ counts }) => counts.affection !== undefined),
    knockOuts: sum(results, ({ counts }) => counts.knockOut) / seconds.length,
    bells: sum(results, ({ counts }) => counts.timeUp) / seconds.length,
    medianSeconds: seconds[seconds.length >> 1]!,
    longestTouchSeconds: Math.max(...results.map(({ touchSeconds }) => touchSeconds)),
  };
}

function contentsOfRound(results: readonly DuelResult[]) {
  const rounds = sum(results, ({ roundSeconds }) => roundSeconds.length);
  const kinds = [
    "blow",
    "rumpBlow",
    "block",
    "dodge",
    "hold",
    "guardBroken",
    "holdBroken",
    "eyeLick",
    "pluck",
  ] as const;
  const bySwings = sum(results, ({ amounts }) => (amounts.blow ?? 0) + (amounts.block ?? 0));
  return {
    ...Object.fromEntries(kinds.map((kind) => [kind, sum(results, ({ counts }) => counts[kind]) / rounds])),
    "swings' share of poise": bySwings / (bySwings + sum(results, ({ amounts }) => amounts.guardBroken)),
  };
}
