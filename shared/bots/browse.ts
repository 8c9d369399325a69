import { clamp, hypot } from "../math/scalar.ts";
import { toLocal, toWorld } from "../math/transform.ts";
import { vec3, type Vec3 } from "../math/vector.ts";
import { NOBODY } from "../protocol/event.ts";
import { mouth } from "../protocol/pose.ts";
import { BODY } from "../protocol/stage.ts";
import { MOST_DROP } from "../sim/rules/branches.ts";
import { eat, metresTo, nearestLowBranch, reachFor } from "./forage.ts";
import { THOUGHT_SECONDS, until, type Mind, type Script } from "./mind.ts";
import { aim, walkUpTo } from "./moves.ts";

/** Where an upright neck has its mouth, on the ground plan. */
const AHEAD = vec3(0, 0, 2.5);
/** A partner who faces leaves or pods from within this many metres of them has come for that branch. */
const AT_THE_BRANCH = 2.2;
/** It gives a partner at the pods this long to pull, and twice as long if it has already taken them once. */
const TURN_SECONDS = 5;
/** How often it asks itself whether its hold is of any use. */
const PATIENCE_SECONDS = 3;
/** In metres: it bends a branch at least this far, and to this far below the partner's mouth. */
const LEAST_DROP = 1;
const SPARE_DROP = 0.3;

/** Plays `browse`: follows its partner from tree to tree in whichever role is free, and eats the low leaves that they need. */
export function* browse(mind: Mind): Script {
  for (;;) {
    const branch = chosenBranch(mind);
    const low = nearestLowBranch(mind);
    if (partnerHolds(mind)) yield* eat(mind, mind.other.view.heldBranch, () => !partnerHolds(mind));
    else if (branch !== NOBODY) yield* share(mind, branch);
    else if (low !== NOBODY) yield* eat(mind, low, () => chosenBranch(mind) !== NOBODY);
    mind.wish.tongue = "in";
    yield* until(0.2, () => aim(mind, 0, 0));
    if (metresTo(mind, mind.other.skeleton[BODY]!.position) < 2.4) yield* until(0.5, () => void (mind.wish.drive = -1));
  }
}

function partnerHolds({ view, other }: Mind): boolean {
  return other.view.heldBranch !== NOBODY && view.branches[other.view.heldBranch]!.leaves > 0;
}

/** How far a giraffe is from reaching a point, in metres. Standing right under it counts as nearly there. */
function shortOf(mind: Mind, point: Vec3, giraffe = mind.other): number {
  const { x, z } = toWorld(vec3(), giraffe.skeleton[BODY]!, AHEAD);
  return Math.min(hypot(point.x - x, point.z - z), metresTo(mind, point, giraffe) + 1);
}

/** The high branch that the partner has come for. If there is none, and the high leaves are enough, the handiest for both. */
function chosenBranch(mind: Mind): number {
  const { view, stage, tuning, me, other } = mind;
  let [handiest, least, worth] = [NOBODY, Infinity, 0];
  for (const [index, { twig, leaves }] of stage.arena.branches.entries()) {
    if (!twig || view.branches[index]!.leaves === 0) continue;
    if (Math.min(shortOf(mind, leaves), shortOf(mind, twig)) < AT_THE_BRANCH) return index;
    worth += view.branches[index]!.leaves * tuning.highLeafWorth;
    const metres = shortOf(mind, leaves, me) + shortOf(mind, leaves, other);
    if (metres < least) [handiest, least] = [index, metres];
  }
  return view.progress + worth >= view.goal || nearestLowBranch(mind) === NOBODY ? handiest : NOBODY;
}

/** Whoever is better placed for the pods pulls, and the other waits under the leaves. */
function* share(mind: Mind, branch: number): Script {
  const { me, other } = mind;
  const { twig, leaves } = mind.stage.arena.branches[branch]!;
  const lean = (giraffe: Mind["me"]): number => shortOf(mind, twig!, giraffe) - shortOf(mind, leaves, giraffe);
  let straySeconds = 0;
  const isOver = (): boolean => {
    straySeconds = chosenBranch(mind) === branch ? 0 : straySeconds + THOUGHT_SECONDS;
    return straySeconds > 0.7 || partnerHolds(mind) || mind.view.branches[branch]!.leaves === 0;
  };
  if (lean(other) < Math.min(0, lean(me))) yield* eat(mind, branch, () => isOver() || lean(other) > 0.5, TURN_SECONDS);
  const wantsPods = (): boolean => lean(other) < 0 && shortOf(mind, twig!) < AT_THE_BRANCH;
  const isBent = (): boolean => me.view.heldBranch === branch && mind.view.branches[branch]!.drop > LEAST_DROP;
  if (yield* until(3 * TURN_SECONDS, () => isOver() || pull(mind, branch) || me.view.heldBranch === branch)) {
    do {
      if (yield* until(PATIENCE_SECONDS, () => isOver() || pull(mind, branch))) return;
    } while (isBent() && !wantsPods());
  }
  // Something is in its way, or it has taken the pods from a partner who wants them.
  mind.wish.tongue = "in";
  yield* until(0.8, () => (aim(mind, 0, 0), void (mind.wish.drive = -1)));
  if (wantsPods()) yield* eat(mind, branch, isOver, 2 * TURN_SECONDS);
}

/** One thought of taking hold of a branch's pods, and bringing its leaves to the height of the partner's mouth. */
function pull(mind: Mind, branch: number): undefined {
  const { twig, leaves } = mind.stage.arena.branches[branch]!;
  const isHolding = mind.me.view.heldBranch === branch;
  const drop = leaves.y - mouth(vec3(), mind.other.skeleton, mind.stage.rig).y + SPARE_DROP;
  const bent = isHolding ? clamp(drop, LEAST_DROP + SPARE_DROP, MOST_DROP) : 0;
  reachFor(mind, vec3(twig!.x, twig!.y - bent, twig!.z), "grip");
  if (isHolding) mind.wish.tongue = "grip";
  else if (shortOf(mind, leaves) < AT_THE_BRANCH) goRound(mind, twig!);
}

/** Passes behind a partner who stands between it and a goal. Across the front, its neck would pin the partner's as it bows. */
function goRound(mind: Mind, goal: Vec3): void {
  const partner = mind.other.skeleton[BODY]!;
  const to = toLocal(vec3(), partner, goal);
  const from = toLocal(vec3(), partner, mind.me.skeleton[BODY]!.position);
  const side = Math.sign(to.x);
  const across = from.x * side;
  if (Math.abs(to.x) < 0.5 || across > 0.9 || from.z > (across > -0.9 ? 0 : 3.5)) return;
  const next = from.z > -1.6 && across < 0 ? vec3(-1.8 * side, 0, -3) : vec3(2.2 * side, 0, -2.2);
  walkUpTo(mind, toWorld(next, partner, next), 0);
  aim(mind, 0, 0.4, 0.3);
  mind.wish.tongue = "in";
}
