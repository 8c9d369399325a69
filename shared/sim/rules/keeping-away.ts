import { dot, length, subtract, vec3 } from "../../math/vector.ts";
import { BODY } from "../../protocol/stage.ts";
import { TICK_SECONDS, ticksIn } from "../../protocol/tick.ts";
import type { Giraffe, Match } from "../types.ts";
import { takePoise } from "./poise.ts";
import { bodyDistance, nearestRival } from "./rivals.ts";

/** Speed toward the rival, in m/s, that counts as coming back; and away from it, that counts as fleeing. */
const CLOSING_SPEED = 0.4;
const FLEEING_SPEED = 0.8;
/** As a share of `awayDistance`. */
const WITHIN_REACH = 0.75;

const toRival = vec3();

/**
 * A giraffe that flees, or circles far off, loses poise after a grace. One that stands does not, wherever it is,
 * because its rival can walk up to it.
 */
export function chargeForKeepingAway(match: Match, giraffe: Giraffe): void {
  const { tuning } = match;
  const { state, view } = giraffe;
  const rival = nearestRival(match, giraffe);
  const away = rival !== undefined && isAvoiding(match, giraffe, rival);
  const grace = ticksIn(tuning.awaySeconds);
  // The grace refills at half speed; otherwise brief stops would avoid the penalty.
  state.awayTicks = away ? Math.min(grace + 1, state.awayTicks + 1) : Math.max(0, state.awayTicks - 0.5);
  view.keepingAway = away && state.awayTicks > grace;
  if (view.keepingAway) takePoise(match, giraffe, tuning.awayDamage * TICK_SECONDS);
}

function isAvoiding(match: Match, giraffe: Giraffe, rival: Giraffe): boolean {
  if (giraffe.intent.drive === 0 || giraffe.view.leaning) return false;
  const metres = bodyDistance(giraffe, rival);
  subtract(toRival, rival.skeleton[BODY]!.position, giraffe.skeleton[BODY]!.position);
  const velocity = giraffe.velocities[BODY]!.linear;
  const closing = dot(velocity, toRival) / metres;
  if (metres > match.tuning.awayDistance) return closing < CLOSING_SPEED && length(velocity) > FLEEING_SPEED;
  // Backing up is free within reach of the rival. Turning and walking away is not.
  return closing < -FLEEING_SPEED && (giraffe.intent.drive > 0 || metres > match.tuning.awayDistance * WITHIN_REACH);
}
