import { ramp } from "../../math/scalar.ts";
import { BODY } from "../../protocol/stage.ts";
import { TICK_SECONDS } from "../../protocol/tick.ts";
import type { Giraffe, Match } from "../types.ts";
import { unsettle } from "./poise.ts";
import { isStanding } from "./rivals.ts";
import { spend } from "./stamina.ts";

/** Pressing adds to `leanTicks` and letting go takes from it, so neither an impact nor a flicker changes much. */
const LEANING_TICKS = 15;
const MOST_TICKS = 30;
/** The lead in stamina that wins a lean outright. */
const CLEAR_LEAD = 0.25;

/** Necks pressed hard together tire both giraffes, and the one with less stamina loses poise. */
export function updateLeaning(match: Match): void {
  const { tuning } = match;
  for (const giraffe of match.giraffes) {
    const { state, view } = giraffe;
    const pressed = isStanding(giraffe) && neckForce(match, giraffe) > tuning.leanForce;
    state.leanTicks = pressed ? Math.min(MOST_TICKS, state.leanTicks + 1) : Math.max(0, state.leanTicks - 1);
    view.leaning = state.leanTicks >= LEANING_TICKS;
  }
  for (const giraffe of match.giraffes) {
    if (!giraffe.view.leaning) continue;
    const rival = match.giraffes[giraffe.state.leanRival]!;
    const deficit = ramp(rival.view.stamina - giraffe.view.stamina, 0, CLEAR_LEAD);
    unsettle(match, giraffe, tuning.leanDamage * deficit * TICK_SECONDS, rival);
  }
  for (const giraffe of match.giraffes) if (giraffe.view.leaning) spend(giraffe, tuning.leanCost * TICK_SECONDS);
}

/** The force between this neck and standing rivals' necks. Notes the last such rival. */
function neckForce(match: Match, giraffe: Giraffe): number {
  let total = 0;
  for (const { striker, struck, force } of match.contacts) {
    if (striker.bone === BODY || struck.bone === BODY) continue;
    if (striker.seat !== giraffe.seat && struck.seat !== giraffe.seat) continue;
    const rival = striker.seat === giraffe.seat ? struck.seat : striker.seat;
    if (!isStanding(match.giraffes[rival]!)) continue;
    giraffe.state.leanRival = rival;
    total += force;
  }
  return total;
}
