import { clamp, hypot } from "../../math/scalar.ts";
import { toLocal } from "../../math/transform.ts";
import { distance, vec3 } from "../../math/vector.ts";
import { BODY, FIRST_VERTEBRA, HEAD } from "../../protocol/stage.ts";
import { TICK_SECONDS, ticksIn } from "../../protocol/tick.ts";
import type { Giraffe, Match } from "../types.ts";
import { emit } from "./events.ts";
import { isHeld, isStanding, nearestRival } from "./rivals.ts";

/** `caressTicks` rises during a gentle touch and falls otherwise, so a brief touch or gap changes nothing. */
const CARESSING_TICKS = ticksIn(0.6);
const MOST_TICKS = ticksIn(1.2);
/** A head this near to another's head or neck, centre to centre in metres, is nuzzling it. */
const NUZZLE_DISTANCE = 0.75;
/** How far the neck must be aimed toward the other giraffe: being touched is not caressing. */
const OFFER_AIM = 0.1;
/** The cosine of the widest angle between that aim and the direction of the other giraffe. Wider is a guard. */
const OFFER_CONE = 0.8;
/** A neck further than this from its aim, in full aims, is pushing. */
const PUSHING = 0.3;

export function updateCaress(match: Match, giraffe: Giraffe): void {
  const { state, view } = giraffe;
  const other = nearestRival(match, giraffe);
  const rough = view.windUp > 0 || view.swinging || view.guard !== 0 || view.dizziness > 0 || giraffe.intent.grip === 1;
  if (rough || !other || isHeld(match, giraffe)) state.caressTicks = 0;
  else if (isTender(match, giraffe, other)) state.caressTicks = Math.min(MOST_TICKS, state.caressTicks + 1);
  else state.caressTicks = Math.max(0, state.caressTicks - 1);
  view.caressing = state.caressTicks >= CARESSING_TICKS;
}

function isTender(match: Match, giraffe: Giraffe, other: Giraffe): boolean {
  const { state, aim } = giraffe;
  // A wind-up or a shove that is blocked by the other's neck also touches and is still, but is not a caress.
  if (hypot(aim.x, aim.y) >= match.tuning.windUpBend || state.headSpeed >= match.tuning.caressSpeed) return false;
  if (state.groomTicks > 0) return true;
  const atEase = hypot(aim.x - state.bendX, aim.y - state.bendY) < PUSHING;
  return atEase && isReachingFor(giraffe, other) && isTouching(match, giraffe, other);
}

/** The bond fills only while every standing giraffe caresses and is caressed in turn, so nobody can force it. */
export function updateBond(match: Match): void {
  const { state, view, tuning } = match;
  let tender = 0;
  let grooming = 0;
  let mutual = true;
  for (const giraffe of match.giraffes) {
    if (!isStanding(giraffe)) continue;
    mutual &&= giraffe.view.caressing;
    tender++;
    if (giraffe.state.groomTicks > 0) grooming++;
  }
  mutual &&= tender > 1;
  if (mutual && !state.bonding) {
    const first = match.giraffes.find(isStanding)!;
    emit(match, "caress", first, { target: nearestRival(match, first)!.seat, amount: view.bond });
  }
  state.bonding = mutual;
  const rate = mutual ? (1 + grooming * tuning.groomBoost) / tuning.bondSeconds : -1 / tuning.bondFadeSeconds;
  view.bond = clamp(view.bond + rate * TICK_SECONDS, 0, 1);
}

const local = vec3();

function isReachingFor({ aim, skeleton }: Giraffe, other: Giraffe): boolean {
  toLocal(local, skeleton[BODY]!, other.skeleton[FIRST_VERTEBRA + 3]!.position);
  const toward = (aim.x * local.x - aim.y * local.z) / hypot(local.x, local.z);
  return toward > Math.max(OFFER_AIM, OFFER_CONE * hypot(aim.x, aim.y));
}

function isTouching(match: Match, giraffe: Giraffe, other: Giraffe): boolean {
  for (const { striker, struck } of match.contacts) {
    const [own, theirs] = striker.seat === giraffe.seat ? [striker, struck] : [struck, striker];
    if (own.seat === giraffe.seat && own.bone !== BODY && theirs.seat === other.seat) return true;
  }
  return isNuzzling(giraffe, other) || isNuzzling(other, giraffe);
}

function isNuzzling(giraffe: Giraffe, other: Giraffe): boolean {
  const head = giraffe.skeleton[HEAD]!.position;
  for (let bone = FIRST_VERTEBRA; bone <= HEAD; bone++) {
    if (distance(head, other.skeleton[bone]!.position) < NUZZLE_DISTANCE) return true;
  }
  return false;
}
