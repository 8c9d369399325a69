import { FULL, relaxedIntent } from "../../shared/protocol/intent.ts";
import { createMatch, stepMatch } from "../../shared/sim/match.ts";
import { loadPhysics } from "../../shared/sim/physics.ts";
import { restoreMatch, saveMatch } from "../../shared/sim/save.ts";

const TICKS = 120;

/** Two giraffes walk into each other and swing, which calls what a fight and its rollbacks call. */
function fight(): void {
  const tuning = { countdownSeconds: 0, startDistance: 3.8 };
  const match = createMatch({ mode: "duel", seats: ["human", "human"], seed: 0, tuning });
  for (let tick = 0; tick < TICKS; tick++) {
    const intent = { ...relaxedIntent(), drive: FULL, aimX: tick % 60 < 30 ? FULL : -FULL };
    stepMatch(match, [intent, intent]);
  }
  restoreMatch(match, saveMatch(match));
}

void loadPhysics()
  .then(fight)
  .finally(() => postMessage(undefined))
  // The page then does without.
  .catch(() => undefined);
