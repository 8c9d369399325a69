/**
 * A neck aimed to one side guards that side, until it is half wound up. A guard stops a swing and an eye lick, takes a
 * moment to set, costs stamina, and is broken by a grab.
 */
import { toLocal } from "../../math/transform.ts";
import { vec3, type Vec3 } from "../../math/vector.ts";
import { BODY } from "../../protocol/stage.ts";
import { TICK_SECONDS, ticksIn } from "../../protocol/tick.ts";
import type { Giraffe, Match } from "../types.ts";
import { isHeld } from "./rivals.ts";

/** From this wind-up on, a neck is loaded for a swing and guards no more. */
export const LOADED = 0.5;
/** A swing that starts within this many metres of a giraffe's midline comes from overhead, and either guard meets it. */
export const OVERHEAD_METRES = 0.5;

/** A guard sets only while the aim moves slower than this, in full aims a second, so a fast wave has none. */
const STEADY_RATE = 4;

/** An open giraffe cannot guard, and a blow hurts it more. */
export function isOpen({ view, state }: Giraffe): boolean {
  return view.dizziness > 0 || view.blindness > 0 || view.caressing || state.tongueLength > 0;
}

export function updateGuard(match: Match, giraffe: Giraffe): void {
  const { state, view, aim } = giraffe;
  const able = !isOpen(giraffe) && !view.exhausted && !view.swinging && view.windUp < LOADED && !isHeld(match, giraffe);
  const side = able && Math.abs(aim.x) >= match.tuning.blockAim ? Math.sign(aim.x) : 0;
  const steady = view.guard !== 0 || Math.abs(aim.x - state.lastAimX) < STEADY_RATE * TICK_SECONDS;
  state.lastAimX = aim.x;
  state.guardTicks = steady && side * state.guardTicks > 0 ? state.guardTicks + side : side;
  view.guard = Math.abs(state.guardTicks) >= ticksIn(match.tuning.guardSeconds) ? side : 0;
}

const local = vec3();

/** Whether a giraffe's guard faces a blow that started with the striker's head at `origin`. */
export function isGuarding({ view, skeleton }: Giraffe, origin: Vec3): boolean {
  return view.guard !== 0 && view.guard * toLocal(local, skeleton[BODY]!, origin).x > -OVERHEAD_METRES;
}
