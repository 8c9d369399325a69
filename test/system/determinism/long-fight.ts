import { createBot } from "../../../shared/bots/bot.ts";
import type { MatchSetup } from "../../../shared/protocol/setup.ts";
import { createMatch, freeMatch, stepMatch } from "../../../shared/sim/match.ts";
import { loadPhysics } from "../../../shared/sim/physics.ts";
import { checksumMatch, decodeSaved, encodeSaved, restoreMatch, saveMatch } from "../../../shared/sim/save.ts";

export const TICKS = 10_000;
const TICKS_PER_CHECKSUM = 500;

/** Nearly all fighting, and no ending: the bond cannot fill in time, and nobody wins nine rounds. */
const SETUP: MatchSetup = {
  mode: "duel",
  seats: ["bot:hard", "bot:hard"],
  seed: 1,
  tuning: { roundsToWin: 9, countdownSeconds: 0, roundOverSeconds: 0, bondSeconds: 60, bondFadeSeconds: 1 },
};

/** Runs in every engine. The bots run there too, so any difference feeds on itself. */
export async function fightLong() {
  await loadPhysics();
  const match = createMatch(SETUP);
  const bots = SETUP.seats.map((_, seat) => createBot("hard", seat, SETUP));
  const outcome = { checksums: [] as number[], fightingTicks: 0, contactTicks: 0 };
  while (match.view.tick < TICKS) {
    stepMatch(
      match,
      bots.map((bot) => bot.intent(match.view)),
    );
    if (match.view.phase === "fighting") outcome.fightingTicks++;
    if (match.contacts.length > 0) outcome.contactTicks++;
    if (match.view.tick % TICKS_PER_CHECKSUM !== 0) continue;
    outcome.checksums.push(checksumMatch(match));
    restoreMatch(match, decodeSaved(encodeSaved(saveMatch(match))));
  }
  freeMatch(match);
  return outcome;
}
