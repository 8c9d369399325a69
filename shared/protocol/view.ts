import type { Vec3 } from "../math/vector.ts";
import { copyFields, initialFields, recordOf, TALLY_NAMES, type GiraffeFields, type Tally } from "./giraffe-fields.ts";
import { restPose, type Pose } from "./pose.ts";

/** Replays store phases and endings by position: add to the ends of these lists only. */

/** The simulation starts at `countdown`; `waiting` is a room whose seats are not yet full. */
export const PHASES = ["waiting", "countdown", "fighting", "roundOver", "finished"] as const;
export type Phase = (typeof PHASES)[number];

export function isUnderWay(phase: Phase): boolean {
  return phase !== "waiting" && phase !== "finished";
}

/** `harvest` and `famine` are `browse` won and lost; `graduation` ends the tutorial. */
export const ENDINGS = ["none", "victory", "forfeit", "draw", "affection", "harvest", "famine", "graduation"] as const;
export type Ending = (typeof ENDINGS)[number];

export const LESSONS = ["move", "swing", "guard", "tongue", "dodge", "caress"] as const;
export type Lesson = (typeof LESSONS)[number];

export const MAX_WOUNDS = 8;

export interface Wound {
  readonly bone: number;
  /** On the collider's surface, in the bone's frame. */
  readonly point: Vec3;
  /** 0..1. From 0.5 it bleeds. */
  readonly severity: number;
}

export interface GiraffeView extends GiraffeFields {
  readonly pose: Pose;
  /** Oldest first, MAX_WOUNDS at most. Replaced, never edited, so identity tells whether it changed. */
  wounds: readonly Wound[];
  readonly tally: Tally;
}

/** Whether one perfect blow to the head would knock it out. */
export function isHelpless({ blindness, exhausted }: GiraffeView): boolean {
  return blindness > 0 || exhausted;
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
  return { pose: restPose(), ...initialFields(), wounds: [], tally: recordOf(TALLY_NAMES, () => 0) };
}

type MatchFields = Omit<MatchView, "giraffes" | "branches"> & { readonly branches: ArrayLike<BranchView> };

/** Copies all but the giraffes, between views of one match or between a view and the room's state. */
export function copyMatchFields(out: MatchFields, from: MatchFields): void {
  out.tick = from.tick;
  out.phase = from.phase;
  out.round = from.round;
  out.phaseEndTick = from.phaseEndTick;
  out.bond = from.bond;
  out.progress = from.progress;
  out.goal = from.goal;
  out.ending = from.ending;
  for (let index = 0; index < from.branches.length; index++) {
    out.branches[index]!.drop = from.branches[index]!.drop;
    out.branches[index]!.leaves = from.branches[index]!.leaves;
  }
}

/** Copies between views of the same match. */
export function copyView(out: MatchView, from: MatchView): MatchView {
  copyMatchFields(out, from);
  for (let seat = 0; seat < from.giraffes.length; seat++) {
    out.giraffes[seat]!.pose.set(from.giraffes[seat]!.pose);
    out.giraffes[seat]!.wounds = from.giraffes[seat]!.wounds;
    copyFields(out.giraffes[seat]!, from.giraffes[seat]!);
  }
  return out;
}
