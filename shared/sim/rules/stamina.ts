import { clamp, hypot, lerp, ramp } from "../../math/scalar.ts";
import { FULL } from "../../protocol/intent.ts";
import { BODY } from "../../protocol/stage.ts";
import { TICK_SECONDS } from "../../protocol/tick.ts";
import type { Giraffe, Match } from "../types.ts";
import { emit } from "./events.ts";
import { bodyDistance, isHeld, isWrenched, nearestRival } from "./rivals.ts";

/** A neck that trails its aim by less than this, in full aims, moves for free. */
const EASY_LAG = 0.4;
/** A head slower than this, in m/s, is not thrashing, however far it trails its aim: something is in its way. */
const THRASH_SPEED = 2.5;
/** The motor strength of a giraffe that has yielded, or whose guard a grab has broken. */
const LIMP_STRENGTH = 0.3;
const DIZZY_STRENGTH = 0.75;

export function spend({ view }: Giraffe, stamina: number): void {
  view.stamina = clamp(view.stamina - stamina, 0, 1);
}

/** 1 while fresh, falling to `tiredStrength` with no stamina. It scales motors, wind-up and blows. */
export function staminaFactor({ tuning }: Match, { view }: Giraffe): number {
  return lerp(tuning.tiredStrength, 1, ramp(view.stamina, 0, tuning.tiredBelow));
}

export function neckStrength(match: Match, giraffe: Giraffe): number {
  const { view, state } = giraffe;
  if (view.condition !== "standing") return view.condition === "knockedOut" ? 0 : LIMP_STRENGTH;
  if (isWrenched(match, giraffe)) return LIMP_STRENGTH;
  const boost = 1 + match.tuning.swingBoost * state.swingPower;
  return staminaFactor(match, giraffe) * lerp(1, DIZZY_STRENGTH, view.dizziness) * boost;
}

export function updateStamina(match: Match, giraffe: Giraffe): void {
  const { tuning } = match;
  const { view } = giraffe;
  const effort = view.leaning ? 0 : effortOf(match, giraffe);
  const busy = view.swinging || giraffe.intent.grip === 1 || isHeld(match, giraffe);
  const resting = effort === 0 && hypot(giraffe.aim.x, giraffe.aim.y) < tuning.windUpBend;
  const recovery = busy ? 0 : tuning.staminaRecovery * (resting ? tuning.restBoost : 1);
  // Checked before recovery: a swing or a hold may have spent the last stamina since the previous tick.
  const spent = view.stamina === 0;
  spend(giraffe, (effort - recovery) * TICK_SECONDS);

  if (view.exhausted) view.exhausted = view.stamina < tuning.tiredBelow;
  else if (spent) {
    view.exhausted = true;
    emit(match, "exhausted", giraffe);
  }
}

/** Stamina spent per second. */
function effortOf(match: Match, giraffe: Giraffe): number {
  const { tuning } = match;
  const { view, state } = giraffe;
  // A swing is paid for when it is thrown, and being knocked about is no effort.
  const thrashing = state.headSpeed > THRASH_SPEED && !view.swinging && state.spentTicks === 0 && view.dizziness === 0;
  const lag = hypot(giraffe.aim.x - state.bendX, giraffe.aim.y - state.bendY);
  return (
    (thrashing ? Math.max(0, lag - EASY_LAG) * tuning.thrashCost : 0) +
    // Squared, so that filling a wind-up costs little and holding a full one costs much.
    view.windUp * view.windUp * tuning.windUpCost +
    (view.guard !== 0 && view.windUp === 0 ? tuning.guardCost : 0) +
    (giraffe.intent.grip === 1 && state.tongueLength > 0 && match.rules.stakes !== "none" ? tuning.holdCost : 0) +
    (isShoving(match, giraffe) ? tuning.shoveCost : 0)
  );
}

/** Driving hard against another body while barely moving. */
function isShoving(match: Match, giraffe: Giraffe): boolean {
  if (giraffe.intent.drive < FULL / 2) return false;
  const rival = nearestRival(match, giraffe);
  if (!rival || bodyDistance(giraffe, rival) > match.tuning.torsoLength + 0.2) return false;
  const { x, z } = giraffe.velocities[BODY]!.linear;
  const half = match.tuning.walkSpeed / 2;
  return x * x + z * z < half * half;
}
