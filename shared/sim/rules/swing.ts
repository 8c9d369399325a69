/**
 * A neck held bent, to the side or back, winds up. Aiming it the opposite way throws the wind-up as a swing, which
 * makes the motors stronger and the next blow far harder. A swing ends in a blow, a block, a spoil or a miss.
 */
import { hypot } from "../../math/scalar.ts";
import { NOBODY } from "../../protocol/event.ts";
import { HEAD } from "../../protocol/stage.ts";
import { TICK_SECONDS, ticksIn } from "../../protocol/tick.ts";
import { aimOf } from "../aim.ts";
import type { Giraffe, Match } from "../types.ts";
import { emit } from "./events.ts";
import { bodyDistance, isHeld, nearestRival } from "./rivals.ts";
import { spend, staminaFactor } from "./stamina.ts";

/** A neck whose bend changes faster than this, in full aims a second, is moving rather than held. */
const HELD_RATE = 1.6;
/** How far past the middle the aim must cross to throw. */
const THROW_AIM = 0.12;
/** A smaller wind-up than this cannot be thrown, and losing it emits no `spoil`. */
export const LEAST_WIND_UP = 0.2;
/** A rival within this many metres, body to body, is being swung at. */
const THREAT_DISTANCE = 5.2;
/** A rival whose head moves this many metres during a missed swing has dodged it. */
const DODGE_TRAVEL = 0.6;
/** From a throw until the neck has had time to come back. Only another swing scores meanwhile. */
const RECOIL_TICKS = ticksIn(1.5);
/** A tired giraffe is dizzy while it holds a full wind-up, and for this many seconds after. */
const STRAIN_SECONDS = 0.4;
/** Dizziness is shown as a share of this many seconds. */
export const DIZZY_SECONDS = 2;

const bend = { x: 0, y: 0 };

export function updateSwing(match: Match, giraffe: Giraffe): void {
  const { state, view, aim } = giraffe;
  const { tuning } = match;
  aimOf(bend, view.pose, tuning);
  const rate = hypot(bend.x - state.bendX, bend.y - state.bendY) / TICK_SECONDS;
  const returnRate = ((bend.x - state.bendX) * state.windX + (bend.y - state.bendY) * state.windY) / TICK_SECONDS;
  // A swing that has gone by is spent once the neck turns back.
  if (view.swinging && returnRate > HELD_RATE && bend.x * state.windX + bend.y * state.windY < 0)
    state.spentTicks = state.swingTicks;
  state.bendX = bend.x;
  state.bendY = bend.y;

  if (state.swingTicks > 0) return followSwing(match, giraffe);
  // Putting the tongue out cancels a wind-up at once, which allows a feint.
  if (state.tongueLength > 0) view.windUp = 0;
  const along = aim.x * state.windX + aim.y * state.windY;
  if (view.windUp >= LEAST_WIND_UP && along < -THROW_AIM) return throwSwing(match, giraffe);

  const back = Math.max(0, bend.y);
  const wound = hypot(bend.x, back);
  // Being pushed aside is not winding up: the aim must point the same way as the bend.
  const wanted = wound > tuning.windUpBend && aim.x * bend.x + aim.y * back > (wound * tuning.windUpBend) / 2;
  if (!wanted || !canWindUp(match, giraffe)) {
    view.windUp = Math.max(0, view.windUp - TICK_SECONDS / tuning.unwindSeconds);
  } else if (view.windUp === 1 && view.stamina < tuning.tiredBelow) {
    daze(giraffe, STRAIN_SECONDS);
  } else if (rate < HELD_RATE && view.dizziness === 0) {
    view.windUp = Math.min(1, view.windUp + (staminaFactor(match, giraffe) * TICK_SECONDS) / tuning.windUpSeconds);
    state.windX = bend.x / wound;
    state.windY = back / wound;
  }
}

function canWindUp(match: Match, giraffe: Giraffe): boolean {
  // With nothing at stake, reaching up for leaves would only tire a giraffe and make it dizzy.
  if (match.rules.stakes === "none") return false;
  return !giraffe.view.caressing && giraffe.state.tongueLength === 0 && !isHeld(match, giraffe);
}

function throwSwing(match: Match, giraffe: Giraffe): void {
  const { state, view } = giraffe;
  const rival = nearestRival(match, giraffe);
  state.swingPower = view.windUp;
  state.swingTicks = ticksIn(match.tuning.swingSeconds);
  state.swingRival = rival && bodyDistance(giraffe, rival) < THREAT_DISTANCE ? rival.seat : NOBODY;
  state.swingFromX = giraffe.skeleton[HEAD]!.position.x;
  state.swingFromZ = giraffe.skeleton[HEAD]!.position.z;
  state.rivalTravel = 0;
  state.spentTicks = state.strokeTicks = 0;
  state.recoilTicks = RECOIL_TICKS;
  view.windUp = 0;
  view.swinging = true;
  spend(giraffe, match.tuning.swingCost * state.swingPower);
}

function followSwing(match: Match, giraffe: Giraffe): void {
  const { state } = giraffe;
  const rival = match.giraffes[state.swingRival];
  // A rival who only swung at the same time, or was only jostled, has not dodged.
  if (rival && rival.state.swingTicks > 0) state.rivalTravel = 0;
  else if (rival && isMoving(rival)) state.rivalTravel += rival.state.headSpeed * TICK_SECONDS;
  if (--state.swingTicks > 0) return;
  const amount = match.tuning.missCost * state.swingPower;
  if (rival && state.rivalTravel > DODGE_TRAVEL) {
    rival.view.tally.dodges++;
    emit(match, "dodge", rival, { target: giraffe.seat, amount: state.swingPower });
  }
  emit(match, "miss", giraffe, { target: state.swingRival, amount });
  stumble(match, giraffe);
}

function isMoving({ intent, aim }: Giraffe): boolean {
  return intent.drive !== 0 || intent.turn !== 0 || aim.x !== 0 || aim.y !== 0;
}

/**
 * Ends a missed or blocked swing: it costs stamina and leaves the giraffe dizzy. After a miss the dizziness scales with
 * the swing's power. After a block it is `stumbleSeconds` plus the rest of the swing, so even a weak one is punished.
 */
export function stumble(match: Match, giraffe: Giraffe): void {
  const { swingPower, swingTicks } = giraffe.state;
  const { missCost, stumbleSeconds } = match.tuning;
  spend(giraffe, missCost * swingPower);
  daze(giraffe, swingTicks > 0 ? stumbleSeconds + swingTicks * TICK_SECONDS : stumbleSeconds * swingPower);
  endSwing(giraffe);
}

export function endSwing({ state, view }: Giraffe): void {
  state.swingTicks = 0;
  state.swingPower = 0;
  view.swinging = false;
}

export function daze({ view }: Giraffe, seconds: number): void {
  view.dizziness = Math.min(1, Math.max(view.dizziness, seconds / DIZZY_SECONDS));
}

/** Cancels a stored wind-up. A swing already thrown continues. */
export function spoil(match: Match, spoiler: Giraffe, victim: Giraffe): void {
  const amount = victim.view.windUp;
  if (amount >= LEAST_WIND_UP) emit(match, "spoil", spoiler, { target: victim.seat, amount });
  victim.view.windUp = 0;
}
