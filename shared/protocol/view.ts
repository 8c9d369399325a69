import type { Vec3 } from "../math/vector.ts";
import { NOBODY } from "./event.ts";
import { restPose, type Pose } from "./pose.ts";

/** Replays store phases, conditions and endings by position: add to the ends of these lists only. */

/** The simulation starts at `countdown`; `waiting` is a room whose seats are not yet full. */
export const PHASES = ["waiting", "countdown", "fighting", "roundOver", "finished"] as const;
export type Phase = (typeof PHASES)[number];

export const CONDITIONS = ["standing", "yielded", "knockedOut", "forfeited"] as const;
export type Condition = (typeof CONDITIONS)[number];

/** `harvest` and `famine` are `browse` won and lost; `graduation` ends the tutorial. */
export const ENDINGS = ["none", "victory", "forfeit", "draw", "affection", "harvest", "famine", "graduation"] as const;
export type Ending = (typeof ENDINGS)[number];

export const LESSONS = ["move", "swing", "dodge", "tongue", "caress"] as const;
export type Lesson = (typeof LESSONS)[number];

export const MAX_WOUNDS = 8;

export interface Wound {
  readonly bone: number;
  /** On the collider's surface, in the bone's frame. */
  readonly point: Vec3;
  /** 0..1. From 0.5 it bleeds. */
  readonly severity: number;
}

/** Whole numbers, for the whole match. */
export interface Tally {
  blows: number;
  /** Per cent of full poise. */
  damage: number;
  hardestBlow: number;
  blocks: number;
  dodges: number;
  holds: number;
  licks: number;
  leaves: number;
}

/** Meters are in 0..1. */
export interface GiraffeView {
  readonly pose: Pose;
  condition: Condition;
  poise: number;
  stamina: number;
  /** How much of a big swing is stored. */
  windUp: number;
  /** Each fades to 0 as the giraffe recovers. */
  blindness: number;
  dizziness: number;
  /** Losing poise for keeping away. */
  keepingAway: boolean;
  leaning: boolean;
  /** Offering a slow touch or a gentle lick, whether or not it is returned. */
  caressing: boolean;
  /** The seat, or the branch, that this giraffe's tongue holds; otherwise NOBODY. */
  heldSeat: number;
  heldBranch: number;
  roundsWon: number;
  /** Set when the match is finished. More than one giraffe may win. */
  won: boolean;
  /** Oldest first, MAX_WOUNDS at most. Replaced, never edited, so identity tells whether it changed. */
  wounds: readonly Wound[];
  readonly tally: Tally;
}

export interface BranchView {
  /** How far it is pulled down, in metres. */
  drop: number;
  leaves: number;
}

/** All that anyone can see of a match on one tick: what is sent, recorded, drawn and shown to bots. */
export interface MatchView {
  /** How many steps have been taken. Fractional in an interpolated view. */
  tick: number;
  phase: Phase;
  /** From 1. */
  round: number;
  /** The tick on which this phase runs out; 0 when it has no clock. */
  phaseEndTick: number;
  bond: number;
  /** Whole numbers. `browse`: worth of leaves eaten, and needed. Tutorial: index into LESSONS, and their count. */
  progress: number;
  goal: number;
  ending: Ending;
  readonly giraffes: readonly GiraffeView[];
  readonly branches: readonly BranchView[];
}

function emptyTally(): Tally {
  return { blows: 0, damage: 0, hardestBlow: 0, blocks: 0, dodges: 0, holds: 0, licks: 0, leaves: 0 };
}

export function createView(giraffes: number, branches: number): MatchView {
  return {
    tick: 0,
    phase: "waiting",
    round: 1,
    phaseEndTick: 0,
    bond: 0,
    progress: 0,
    goal: 0,
    ending: "none",
    giraffes: Array.from({ length: giraffes }, createGiraffeView),
    branches: Array.from({ length: branches }, () => ({ drop: 0, leaves: 0 })),
  };
}

function createGiraffeView(): GiraffeView {
  return {
    pose: restPose(),
    condition: "standing",
    poise: 1,
    stamina: 1,
    windUp: 0,
    blindness: 0,
    dizziness: 0,
    keepingAway: false,
    leaning: false,
    caressing: false,
    heldSeat: NOBODY,
    heldBranch: NOBODY,
    roundsWon: 0,
    won: false,
    wounds: [],
    tally: emptyTally(),
  };
}

/** Copies between views of the same match. Allocates nothing. */
export function copyView(out: MatchView, from: MatchView): MatchView {
  out.tick = from.tick;
  out.phase = from.phase;
  out.round = from.round;
  out.phaseEndTick = from.phaseEndTick;
  out.bond = from.bond;
  out.progress = from.progress;
  out.goal = from.goal;
  out.ending = from.ending;
  for (let seat = 0; seat < from.giraffes.length; seat++) copyGiraffeView(out.giraffes[seat]!, from.giraffes[seat]!);
  for (let index = 0; index < from.branches.length; index++) {
    out.branches[index]!.drop = from.branches[index]!.drop;
    out.branches[index]!.leaves = from.branches[index]!.leaves;
  }
  return out;
}

function copyGiraffeView(out: GiraffeView, from: GiraffeView): void {
  out.pose.set(from.pose);
  out.condition = from.condition;
  out.poise = from.poise;
  out.stamina = from.stamina;
  out.windUp = from.windUp;
  out.blindness = from.blindness;
  out.dizziness = from.dizziness;
  out.keepingAway = from.keepingAway;
  out.leaning = from.leaning;
  out.caressing = from.caressing;
  out.heldSeat = from.heldSeat;
  out.heldBranch = from.heldBranch;
  out.roundsWon = from.roundsWon;
  out.won = from.won;
  out.wounds = from.wounds;
  const { tally } = out;
  tally.blows = from.tally.blows;
  tally.damage = from.tally.damage;
  tally.hardestBlow = from.tally.hardestBlow;
  tally.blocks = from.tally.blocks;
  tally.dodges = from.tally.dodges;
  tally.holds = from.tally.holds;
  tally.licks = from.tally.licks;
  tally.leaves = from.tally.leaves;
}
