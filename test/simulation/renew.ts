/** `npm run simulation-id`. If the stored matches no longer show every rule, it first records others. */
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readReplay } from "../../shared/protocol/replay/replay.ts";
import { nextUnit, seeded } from "../../shared/math/random.ts";
import { controllersOf, MatchDriver, type SeatController } from "../../shared/netcode/driver.ts";
import { clampIntent, FULL, INTENT_FIELDS, RELAXED, type Intent } from "../../shared/protocol/intent.ts";
import { REPLAY_EXTENSION } from "../../shared/protocol/replay/file.ts";
import { INTERRUPTION_KINDS } from "../../shared/protocol/replay/header.ts";
import { ReplayRecorder } from "../../shared/protocol/replay/recorder.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { ticksIn } from "../../shared/protocol/tick.ts";
import { createMatch, freeMatch } from "../../shared/sim/match.ts";
import type { Match } from "../../shared/sim/types.ts";
import { asTaught, LICK, NUZZLE } from "../support/moves.ts";
import { digestSimulation, EVERY_RULE, MATCHES, playAgain } from "./digest.ts";

const RELEASE = join(import.meta.dirname, "../../shared/protocol/release.ts");
const MOST_SEEDS = 400;
const BRISK = { countdownSeconds: 0.2, roundOverSeconds: 0.2, roundsToWin: 1, roundSeconds: 25 };
const GROOM = { ...NUZZLE, ...LICK };

/** Each seed tries the next of these. A person plays at random, unless the plan has a `wish`. */
const PLANS: readonly (Omit<MatchSetup, "seed"> & { wish?: (match: Match, seat: number) => Partial<Intent> })[] = [
  { mode: "duel", seats: ["bot:hard", "bot:hard"], tuning: BRISK },
  { mode: "brawl", seats: ["bot:hard", "bot:normal", "bot:easy", "human"], tuning: { ...BRISK, roundSeconds: 15 } },
  { mode: "browse", seats: ["bot:hard", "bot:hard"], tuning: BRISK },
  { mode: "browse", seats: ["human", "human"], tuning: { ...BRISK, browseSeconds: 10 } },
  { mode: "duel", seats: ["bot:easy", "bot:easy"], tuning: { ...BRISK, roundSeconds: 1 } },
  { mode: "duel", seats: ["bot:hard", "human"], tuning: { ...BRISK, blowDamage: 0.8, knockOutSpeed: 5 } },
  { mode: "tutorial", seats: ["human", "bot:easy"], tuning: BRISK, wish: asTaught },
  { mode: "duel", seats: ["human", "human"], tuning: { ...BRISK, startDistance: 5 }, wish: () => GROOM },
  {
    mode: "duel",
    seats: ["human", "human"],
    tuning: { ...BRISK, startDistance: 4.6, roundSeconds: 10 },
    // The first rears and chops in the middle of a caress.
    wish: ({ view: { tick } }, seat) => (seat === 0 && tick > 450 ? { aimY: tick > 474 ? -FULL : FULL } : NUZZLE),
  },
];

async function record(seed: number) {
  const { wish, ...plan } = PLANS[seed % PLANS.length]!;
  const setup = { ...plan, seed };
  const match = createMatch(setup);
  const { view } = match;
  const random = seeded(seed);
  const person = (seat: number): SeatController => {
    if (wish) return () => clampIntent(wish(match, seat));
    let intent = RELAXED;
    return () => {
      const flail = Object.fromEntries(INTENT_FIELDS.map((field) => [field, (nextUnit(random) * 2 - 1) * FULL]));
      if (view.tick % 30 === 0) intent = clampIntent({ ...flail, forfeit: Number(nextUnit(random) < 0.01) });
      return intent;
    };
  };
  const recorder = new ReplayRecorder(setup, match.stage, view);
  const driver = new MatchDriver(match, controllersOf(match, person), recorder);
  while (view.phase !== "finished" && view.tick < ticksIn(60)) {
    if (view.tick === 90) driver.interrupt(INTERRUPTION_KINDS[seed % 2]!);
    driver.step();
  }
  freeMatch(match);
  return recorder.finish({ names: setup.seats, playedAt: 0 });
}

async function recordEveryRule() {
  const missing = new Set(EVERY_RULE);
  rmSync(MATCHES, { recursive: true });
  mkdirSync(MATCHES);
  for (let seed = 0; missing.size > 0; seed++) {
    if (seed === MOST_SEEDS) throw new Error(`No plan shows ${[...missing].join(", ")}. Add one that does.`);
    const file = await record(seed);
    const shown = [...playAgain(await readReplay(new Blob([file])))].filter((rule) => missing.delete(rule));
    if (shown.length > 0) writeFileSync(join(MATCHES, `${seed}${REPLAY_EXTENSION}`), file);
    if (shown.length > 0) console.log(`Seed ${seed} shows ${shown.join(", ")}.`);
  }
}

if ((await digestSimulation()).missing.length > 0) await recordEveryRule();
const { id } = await digestSimulation();
writeFileSync(RELEASE, readFileSync(RELEASE, "utf8").replace(/(?<=SIMULATION_ID = ")\w+/, id));
console.log(`The simulation's id is ${id}.`);
