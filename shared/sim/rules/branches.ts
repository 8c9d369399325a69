import { approach, clamp } from "../../math/scalar.ts";
import { set, vec3, type Vec3 } from "../../math/vector.ts";
import { mouth } from "../../protocol/pose.ts";
import { TICK_SECONDS, ticksIn } from "../../protocol/tick.ts";
import type { Giraffe, Match } from "../types.ts";
import { emit } from "./events.ts";
import { spend } from "./stamina.ts";

/** The furthest that a branch bends, in metres, and how fast it follows a pull or springs back, in m/s. */
export const MOST_DROP = 2.2;
const BEND_SPEED = 4;
/** How far below the twig the mouth is when the branch starts to follow, in metres. */
const SLACK = 0.15;

export function leavesOf(out: Vec3, match: Match, branch: number): Vec3 {
  return dropped(out, match, branch, match.stage.arena.branches[branch]!.leaves);
}

export function twigOf(out: Vec3, match: Match, branch: number): Vec3 {
  return dropped(out, match, branch, match.stage.arena.branches[branch]!.twig!);
}

function dropped(out: Vec3, match: Match, branch: number, { x, y, z }: Vec3): Vec3 {
  return set(out, x, y - match.view.branches[branch]!.drop, z);
}

const lips = vec3();

/** A held branch follows the lowest mouth that holds it; a free one springs back. */
export function bendBranches(match: Match): void {
  const { branches } = match.stage.arena;
  for (let index = 0; index < branches.length; index++) {
    const { twig } = branches[index]!;
    if (!twig) continue;
    let pull = 0;
    for (const { view, skeleton } of match.giraffes) {
      if (view.heldBranch === index) pull = Math.max(pull, twig.y - SLACK - mouth(lips, skeleton, match.stage.rig).y);
    }
    const branch = match.view.branches[index]!;
    branch.drop = approach(branch.drop, clamp(pull, 0, MOST_DROP), BEND_SPEED * TICK_SECONDS);
  }
}

export function pluck(match: Match, giraffe: Giraffe, branch: number, point: Vec3): void {
  const { tuning, view } = match;
  if (giraffe.state.chewTicks > 0) return;
  giraffe.state.chewTicks = ticksIn(tuning.chewSeconds);
  view.branches[branch]!.leaves--;
  giraffe.view.tally.leaves++;
  spend(giraffe, -tuning.leafStamina);
  giraffe.view.poise = Math.min(1, giraffe.view.poise + tuning.leafPoise);
  const amount = match.stage.arena.branches[branch]!.twig ? tuning.highLeafWorth : 1;
  emit(match, "pluck", giraffe, { part: "branch", point, amount });
}

export function regrowLeaves(match: Match): void {
  if (++match.state.growTicks % ticksIn(match.tuning.regrowSeconds) !== 0) return;
  match.view.branches.forEach((branch, index) => {
    branch.leaves = Math.min(match.stage.arena.branches[index]!.maxLeaves, branch.leaves + 1);
  });
}
