/**
 * A sample is a view, less its wounds, as a row of integers. The order and the scales are part of the stored format,
 * which is why they are not the wire's: a change here needs a new REPLAY_VERSION, and a reader for the old one.
 */
import { clamp } from "../../math/scalar.ts";
import { NOBODY } from "../event.ts";
import { POSE_SIZE } from "../pose.ts";
import { CONDITIONS, ENDINGS, PHASES, type GiraffeView, type MatchView } from "../view.ts";

/** Steps to the metre and to the radian. One step at the shoulders moves the head by 4 mm. */
const POSE_STEPS = 512;
const METER_STEPS = 250;
const POISE_STEPS = 1000;

const MATCH_VALUES = 8;
const GIRAFFE_VALUES = POSE_SIZE + 21;
const BRANCH_VALUES = 2;

export function sampleSize(giraffes: number, branches: number): number {
  return MATCH_VALUES + giraffes * GIRAFFE_VALUES + branches * BRANCH_VALUES;
}

export function takeSample(out: Int32Array, view: MatchView): void {
  let at = 0;
  out[at++] = view.tick;
  out[at++] = PHASES.indexOf(view.phase);
  out[at++] = view.round;
  out[at++] = view.phaseEndTick;
  out[at++] = Math.round(view.bond * METER_STEPS);
  out[at++] = view.progress;
  out[at++] = view.goal;
  out[at++] = ENDINGS.indexOf(view.ending);
  for (const giraffe of view.giraffes) at = takeGiraffe(out, at, giraffe);
  for (const branch of view.branches) {
    out[at++] = Math.round(branch.drop * POSE_STEPS);
    out[at++] = branch.leaves;
  }
}

function takeGiraffe(out: Int32Array, start: number, giraffe: GiraffeView): number {
  const { pose, tally } = giraffe;
  let at = start;
  for (let index = 0; index < POSE_SIZE; index++) out[at++] = Math.round(pose[index]! * POSE_STEPS);
  out[at++] = Math.round(giraffe.poise * POISE_STEPS);
  out[at++] = Math.round(giraffe.stamina * METER_STEPS);
  out[at++] = Math.round(giraffe.windUp * METER_STEPS);
  out[at++] = Math.round(giraffe.blindness * METER_STEPS);
  out[at++] = Math.round(giraffe.dizziness * METER_STEPS);
  out[at++] = CONDITIONS.indexOf(giraffe.condition);
  out[at++] = +giraffe.keepingAway;
  out[at++] = +giraffe.leaning;
  out[at++] = +giraffe.caressing;
  out[at++] = giraffe.heldSeat;
  out[at++] = giraffe.heldBranch;
  out[at++] = giraffe.roundsWon;
  out[at++] = +giraffe.won;
  out[at++] = tally.blows;
  out[at++] = tally.damage;
  out[at++] = tally.hardestBlow;
  out[at++] = tally.blocks;
  out[at++] = tally.dodges;
  out[at++] = tally.holds;
  out[at++] = tally.licks;
  out[at++] = tally.leaves;
  return at;
}

/** Any row gives a view that is safe to draw: meters, codes and indices are held to their ranges. */
export function showSample(out: MatchView, row: Int32Array): void {
  let at = 0;
  const next = (): number => row[at++]!;
  const count = (): number => clamp(next(), 0, 99_999);
  const meter = (steps = METER_STEPS): number => clamp(next() / steps, 0, 1);
  const oneOf = <Name>(names: readonly Name[]): Name => names[clamp(next(), 0, names.length - 1)]!;

  out.tick = next();
  out.phase = oneOf(PHASES);
  out.round = count();
  out.phaseEndTick = next();
  out.bond = meter();
  out.progress = count();
  out.goal = count();
  out.ending = oneOf(ENDINGS);
  for (const giraffe of out.giraffes) {
    const { pose, tally } = giraffe;
    for (let index = 0; index < POSE_SIZE; index++) pose[index] = next() / POSE_STEPS;
    giraffe.poise = meter(POISE_STEPS);
    giraffe.stamina = meter();
    giraffe.windUp = meter();
    giraffe.blindness = meter();
    giraffe.dizziness = meter();
    giraffe.condition = oneOf(CONDITIONS);
    giraffe.keepingAway = next() !== 0;
    giraffe.leaning = next() !== 0;
    giraffe.caressing = next() !== 0;
    giraffe.heldSeat = clamp(next(), NOBODY, out.giraffes.length - 1);
    giraffe.heldBranch = clamp(next(), NOBODY, out.branches.length - 1);
    giraffe.roundsWon = count();
    giraffe.won = next() !== 0;
    tally.blows = count();
    tally.damage = count();
    tally.hardestBlow = count();
    tally.blocks = count();
    tally.dodges = count();
    tally.holds = count();
    tally.licks = count();
    tally.leaves = count();
  }
  for (const branch of out.branches) {
    branch.drop = next() / POSE_STEPS;
    branch.leaves = count();
  }
}
