import { parentPort } from "node:worker_threads";
import { TICKS_PER_SECOND } from "../../../shared/protocol/tick.ts";
import { createMatch, freeMatch, stepMatch } from "../../../shared/sim/match.ts";
import { loadPhysics } from "../../../shared/sim/physics.ts";
import { createPlayer } from "./players.ts";

export interface Duel {
  readonly players: readonly [string, string];
  readonly seed: number;
  readonly tuning: Record<string, number>;
}

export interface DuelResult {
  /** Undefined for a draw, and for affection. */
  readonly winnerSeat: number | undefined;
  readonly affection: boolean;
  readonly roundSeconds: number[];
  readonly knockOuts: number;
}

function play({ players, seed, tuning }: Duel): DuelResult {
  const match = createMatch({ mode: "duel", seats: ["human", "human"], seed, tuning });
  const { view } = match;
  const bots = players.map((name, seat) => createPlayer(name, seat, match.setup));
  const roundSeconds = [];
  let knockOuts = 0;
  let began = 0;
  while (view.phase !== "finished") {
    stepMatch(
      match,
      bots.map((bot) => bot.intent(view)),
    );
    for (const { kind, tick } of match.events) {
      if (kind === "fight") began = tick;
      if (kind === "roundWon" || kind === "affection") roundSeconds.push((tick - began) / TICKS_PER_SECOND);
    }
    if (match.events.some(({ kind }) => kind === "knockOut")) knockOuts++;
  }
  freeMatch(match);
  const winnerSeat = view.ending === "victory" ? view.giraffes.findIndex(({ won }) => won) : undefined;
  return { winnerSeat, affection: view.ending === "affection", roundSeconds, knockOuts };
}

await loadPhysics();
parentPort!.on("message", (duel: Duel) => parentPort!.postMessage(play(duel)));
