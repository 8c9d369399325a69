import { toLocal, toWorld } from "../../math/transform.ts";
import { length, scale, set, subtract, vec3, type Vec3 } from "../../math/vector.ts";
import { NOBODY } from "../../protocol/event.ts";
import { mouth } from "../../protocol/pose.ts";
import { HEAD } from "../../protocol/stage.ts";
import { TICK_SECONDS, ticksIn } from "../../protocol/tick.ts";
import { pointTongue } from "../tongue.ts";
import type { Giraffe, Match } from "../types.ts";
import { twigOf } from "./branches.ts";
import { emit } from "./events.ts";
import { takePoise } from "./poise.ts";
import { isStanding } from "./rivals.ts";
import { spend } from "./stamina.ts";
import { daze, spoil } from "./swing.ts";
import type { TongueTarget } from "./tongue-targets.ts";

/** A torn hold snaps back into the holder's face, and dazes it for this long. */
const SNAP_SECONDS = 1;

const held = vec3();
const lips = vec3();
const pull = vec3();

export function isHolding({ view }: Giraffe): boolean {
  return view.heldSeat !== NOBODY || view.heldBranch !== NOBODY;
}

export function takeHold(match: Match, giraffe: Giraffe, { kind, index, bone, part, point }: TongueTarget): void {
  const { state, view } = giraffe;
  if (kind === "twig") {
    view.heldBranch = index;
  } else {
    if (view.holdRest > 0 || view.exhausted) return;
    const victim = match.giraffes[index]!;
    toLocal(held, victim.skeleton[bone]!, point);
    Object.assign(state, { holdBone: bone, holdPart: part, holdX: held.x, holdY: held.y, holdZ: held.z });
    state.holdTicks = ticksIn(match.tuning.holdSeconds);
    state.wrenching = victim.view.guard !== 0;
    view.heldSeat = index;
  }
  view.tally.holds++;
  emit(match, "hold", giraffe, { target: view.heldSeat, part, point });
  if (kind !== "giraffe") return;
  spoil(match, giraffe, match.giraffes[index]!);
  if (state.wrenching) breakGuard(match, giraffe, match.giraffes[index]!, point);
}

/** Grabbing a giraffe on guard takes poise from it. */
function breakGuard(match: Match, giraffe: Giraffe, victim: Giraffe, point: Vec3): void {
  const amount = match.tuning.wrenchDamage;
  emit(match, "guardBroken", giraffe, { target: victim.seat, part: giraffe.state.holdPart, point, amount });
  giraffe.view.tally.damage += Math.round(amount * 100);
  takePoise(match, victim, amount, giraffe);
}

/** A hold is an elastic line from the mouth to the held point. It pulls both ends, and tears when overstretched. */
export function keepHold(match: Match, giraffe: Giraffe): void {
  const { tuning } = match;
  const { state, view, intent } = giraffe;
  const victim = match.giraffes[view.heldSeat];
  const tired = victim && (state.holdTicks === 0 || view.exhausted || view.dizziness > 0 || !isStanding(victim));
  if (!intent.grip || intent.tongueReach === 0 || tired) return letGo(match, giraffe);

  if (victim) toWorld(held, victim.skeleton[state.holdBone]!, set(held, state.holdX, state.holdY, state.holdZ));
  else twigOf(held, match, view.heldBranch);
  const metres = length(subtract(pull, held, mouth(lips, giraffe.skeleton, match.stage.rig)));
  if (metres > tuning.holdBreakLength) {
    const part = victim ? state.holdPart : "branch";
    emit(match, "holdBroken", giraffe, { target: view.heldSeat, part, point: held });
    daze(giraffe, SNAP_SECONDS);
    return letGo(match, giraffe);
  }

  pointTongue(match, giraffe, held);
  if (metres > tuning.tongueLength) {
    scale(pull, pull, (tuning.holdStiffness * (metres - tuning.tongueLength) * TICK_SECONDS) / metres);
    tug(match, giraffe.bodies[HEAD]!, lips);
    scale(pull, pull, -1);
    if (victim) tug(match, victim.bodies[state.holdBone]!, held);
  }
  if (victim) spend(victim, tuning.heldCost * TICK_SECONDS);
}

function tug(match: Match, body: number, at: Vec3): void {
  match.physics.world.getRigidBody(body).applyImpulseAtPoint(pull, at, false);
}

function letGo({ tuning, giraffes }: Match, { view, state }: Giraffe): void {
  const victim = giraffes[view.heldSeat];
  if (victim) view.holdRest = 1;
  // The longer a hold that broke a guard has lasted, the longer the victim is dizzy.
  const share = 1 - state.holdTicks / ticksIn(tuning.holdSeconds);
  if (victim && state.wrenching) daze(victim, tuning.slobberSeconds * share);
  view.heldSeat = view.heldBranch = NOBODY;
}
