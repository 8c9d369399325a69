/** Necks that stay pressed together are locked. It costs neither giraffe anything, and soon both step clear. */
import { toLocal } from "../../math/transform.ts";
import { vec3 } from "../../math/vector.ts";
import { FULL, relaxedIntent, type Intent } from "../../protocol/intent.ts";
import { BODY } from "../../protocol/stage.ts";
import { ticksIn } from "../../protocol/tick.ts";
import type { Giraffe, Match } from "../types.ts";
import { emit } from "./events.ts";
import { isStanding } from "./rivals.ts";
import { endSwing } from "./swing.ts";

/** Resting contacts flicker, so a lock lasts through a gap this long. */
const GAP_TICKS = ticksIn(0.25);
/** A shorter touch is a blow or a brush. */
const LOCKED_TICKS = ticksIn(0.7);
/** They go on stepping apart for this long after the necks last touched. */
const CLEAR_TICKS = ticksIn(0.3);
/** Reared this far, necks are straight and lean away from each other, yet do not wind up. */
const REARED = 0.5 * FULL;

export function updateNeckLocks(match: Match): void {
  // Partners feed neck to neck, and stepping apart would let their branch go.
  if (match.rules.stakes === "none") return;
  for (const giraffe of match.giraffes) {
    const { state, view } = giraffe;
    const rival = touchedNeck(match, giraffe);
    state.lockGapTicks = rival ? GAP_TICKS : Math.max(0, state.lockGapTicks - 1);
    if (rival) state.lockRival = rival.seat;
    if (state.slipTicks > 0) state.slipTicks = rival ? CLEAR_TICKS : state.slipTicks - 1;
    state.lockTicks = state.lockGapTicks > 0 && state.slipTicks === 0 ? state.lockTicks + 1 : 0;
    view.leaning = state.lockTicks >= LOCKED_TICKS || state.slipTicks > 0;
  }
  for (const giraffe of match.giraffes) {
    if (giraffe.state.lockTicks < ticksIn(match.tuning.lockSeconds)) continue;
    const rival = match.giraffes[giraffe.state.lockRival]!;
    emit(match, "slip", giraffe, { target: rival.seat });
    beginSlip(giraffe, rival);
    beginSlip(rival, giraffe);
  }
}

/** The giraffe whose neck touches this one's. A caressing giraffe never locks. */
function touchedNeck(match: Match, giraffe: Giraffe): Giraffe | undefined {
  for (const { striker, struck } of match.contacts) {
    if (striker.bone === BODY || struck.bone === BODY) continue;
    if (striker.seat !== giraffe.seat && struck.seat !== giraffe.seat) continue;
    const rival = match.giraffes[striker.seat === giraffe.seat ? struck.seat : striker.seat]!;
    if (canLock(giraffe) && canLock(rival)) return rival;
  }
  return undefined;
}

function canLock(giraffe: Giraffe): boolean {
  return isStanding(giraffe) && !giraffe.view.caressing;
}

function beginSlip(giraffe: Giraffe, rival: Giraffe): void {
  Object.assign(giraffe.state, { lockTicks: 0, lockRival: rival.seat, slipTicks: CLEAR_TICKS });
  giraffe.view.windUp = 0;
  endSwing(giraffe);
}

const local = vec3();

/** Overrides the player's intent while a giraffe leaves a lock: it rears, and steps away from the other. */
export function slipIntent(match: Match, { state, skeleton }: Giraffe): Intent | undefined {
  if (state.slipTicks === 0) return undefined;
  toLocal(local, skeleton[BODY]!, match.giraffes[state.lockRival]!.skeleton[BODY]!.position);
  return { ...relaxedIntent(), aimY: Math.round(REARED), drive: local.z > 0 ? -FULL : FULL };
}
