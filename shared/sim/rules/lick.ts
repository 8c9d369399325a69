import { distance, vec3 } from "../../math/vector.ts";
import { tongueTip } from "../../protocol/pose.ts";
import { ticksIn } from "../../protocol/tick.ts";
import { pointTongue } from "../tongue.ts";
import type { Giraffe, Match } from "../types.ts";
import { pluck } from "./branches.ts";
import { emit } from "./events.ts";
import { isHolding, keepHold, takeHold } from "./hold.ts";
import { daze, spoil } from "./swing.ts";
import { findTongueTarget, type TongueTarget } from "./tongue-targets.ts";

/** One stroke of grooming. */
const GROOM_TICKS = ticksIn(0.8);

const tip = vec3();

/** Steers a tongue that is out, and acts on what its tip touches: hold, pluck, lick an eye or groom. */
export function useTongue(match: Match, giraffe: Giraffe): void {
  const { state, intent } = giraffe;
  if (isHolding(giraffe)) return keepHold(match, giraffe);
  if (intent.tongueReach === 0) return;
  const target = findTongueTarget(match, giraffe);
  if (!target) return;
  pointTongue(match, giraffe, target.point);
  if (state.tongueLength === 0) return;
  if (distance(tongueTip(tip, giraffe.skeleton, giraffe.view.pose), target.point) > match.tuning.tongueTouch) return;

  if (target.kind === "leaves") pluck(match, giraffe, target.index, target.point);
  else if (intent.grip) takeHold(match, giraffe, target);
  else if (target.part === "eye") lickEye(match, giraffe, target);
  else groom(match, giraffe, target);
}

function lickEye(match: Match, giraffe: Giraffe, { index, part, point }: TongueTarget): void {
  const victim = match.giraffes[index]!;
  victim.view.blindness = 1;
  victim.state.blinkTicks = ticksIn(match.tuning.blinkSeconds);
  giraffe.view.tally.licks++;
  emit(match, "eyeLick", giraffe, { target: index, part, point, amount: 1 });
  spoil(match, giraffe, victim);
  daze(victim, match.tuning.stingSeconds);
}

function groom(match: Match, giraffe: Giraffe, { index, part, point }: TongueTarget): void {
  const other = match.giraffes[index]!;
  // The rest of a lick that has just blinded the other giraffe is not grooming.
  if (giraffe.state.headSpeed >= match.tuning.caressSpeed || other.view.blindness > 0.5) return;
  // Nor is a flick that missed the eye: the tongue must have been out for longer than `flickSeconds`.
  if (giraffe.state.groomTicks > 0 || giraffe.state.tongueOutTicks < ticksIn(match.tuning.flickSeconds)) return;
  giraffe.state.groomTicks = GROOM_TICKS;
  giraffe.view.tally.licks++;
  emit(match, "groom", giraffe, { target: index, part, point, amount: match.view.bond });
}
