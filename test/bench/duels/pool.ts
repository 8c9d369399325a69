import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Duel, DuelResult } from "./duel.ts";
import type { Player } from "./players.ts";

/** Plays duels on every core. The results do not depend on how many there are. */
export class DuelPool {
  readonly #workers = Array.from(
    { length: availableParallelism() },
    () => new Worker(new URL("worker.ts", import.meta.url)),
  );

  async play(duels: readonly Duel[]): Promise<DuelResult[]> {
    const results: DuelResult[] = [];
    let next = 0;
    const work = async (worker: Worker) => {
      while (next < duels.length) {
        const index = next++;
        worker.postMessage(duels[index]);
        [results[index]] = (await once(worker, "message")) as [DuelResult];
      }
    };
    await Promise.all(this.#workers.map(work));
    return results;
  }

  async close(): Promise<void> {
    await Promise.all(this.#workers.map((worker) => worker.terminate()));
  }
}

/** `count` duels, each on a seed of its own, with the first player in each seat in turn. */
export function series(
  first: Player,
  second: Player,
  count: number,
  firstSeed: number,
  tuning: Duel["tuning"],
): Duel[] {
  return Array.from({ length: count }, (_, index) => ({
    players: [first, second],
    seat: index % 2,
    seed: firstSeed + index,
    tuning,
  }));
}

export function share<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  return items.filter(test).length / items.length;
}

/** The 95% Wilson interval of a share that was seen in `count` tries, in whole per cents. */
export function interval(seen: number, count: number): string {
  const spread = 1.96 ** 2 / count;
  const middle = (seen + spread / 2) / (1 + spread);
  const half = Math.sqrt(spread * seen * (1 - seen) + spread ** 2 / 4) / (1 + spread);
  return `${Math.round(100 * (middle - half))}–${Math.round(100 * (middle + half))}%`;
}
