import { unrotate } from "../../math/rotation.ts";
import { ramp } from "../../math/scalar.ts";
import { vec3, type Vec3 } from "../../math/vector.ts";
import { FULL } from "../../protocol/intent.ts";
import { BODY } from "../../protocol/stage.ts";
import { TICK_SECONDS } from "../../protocol/tick.ts";
import type { Giraffe, Match } from "../types.ts";
import { unsettle } from "./poise.ts";
import { isStanding } from "./rivals.ts";
import { spend } from "./stamina.ts";

/** Pushing adds to `leanTicks` and letting go takes from it, so neither an impact nor a flicker changes much. */
const LEANING_TICKS = 15;
const MOST_TICKS = 30;
/** The lead in stamina that wins a lean outright. */
const CLEAR_LEAD = 0.25;
/** How far a neck must be aimed into a contact to be pushing. */
const PUSH_AIM = 0.15;

/**
 * Pushing hard on another's neck spends stamina, and takes poise for as long as the pusher has more stamina left. So
 * a lean finishes a tired rival, and is thrown away on a fresh one.
 */
export function updateLeaning(match: Match): void {
  const { tuning } = match;
  for (const giraffe of match.giraffes) {
    const { state, view } = giraffe;
    const pushing = isStanding(giraffe) && pushForce(match, giraffe) > tuning.leanForce;
    state.leanTicks = pushing ? Math.min(MOST_TICKS, state.leanTicks + 1) : Math.max(0, state.leanTicks - 1);
    view.leaning = state.leanTicks >= LEANING_TICKS;
  }
  for (const giraffe of match.giraffes) {
    if (!giraffe.view.leaning) continue;
    const rival = match.giraffes[giraffe.state.leanRival]!;
    const lead = ramp(giraffe.view.stamina - rival.view.stamina, 0, CLEAR_LEAD);
    unsettle(match, rival, tuning.leanDamage * lead * TICK_SECONDS, giraffe);
  }
  for (const giraffe of match.giraffes) if (giraffe.view.leaning) spend(giraffe, tuning.leanCost * TICK_SECONDS);
}

const local = vec3();

/** How far a neck is aimed along a direction in the world, in -1..1. */
export function aimAlong({ skeleton, aim }: Giraffe, direction: Vec3): number {
  unrotate(local, skeleton[BODY]!.rotation, direction);
  // Aiming up carries the neck up and back.
  return aim.x * local.x + aim.y * (local.y - local.z) * Math.SQRT1_2;
}

/** The force of the contacts into which this giraffe aims or walks its neck. Notes whose neck they are on. */
function pushForce(match: Match, giraffe: Giraffe): number {
  let total = 0;
  for (const { striker, struck, force, normal } of match.contacts) {
    if (striker.bone === BODY || struck.bone === BODY) continue;
    if (striker.seat !== giraffe.seat && struck.seat !== giraffe.seat) continue;
    const [rival, toward] = striker.seat === giraffe.seat ? [struck.seat, 1] : [striker.seat, -1];
    const pushing = aimAlong(giraffe, normal) * toward > PUSH_AIM || giraffe.intent.drive > FULL / 2;
    if (!pushing || !isStanding(match.giraffes[rival]!)) continue;
    giraffe.state.leanRival = rival;
    total += force;
  }
  return total;
}
