import { nextUnit, seeded, type Random } from "../math/random.ts";
import { hypot } from "../math/scalar.ts";
import { toLocal } from "../math/transform.ts";
import { set, vec3, type Vec3 } from "../math/vector.ts";
import { createSkeleton, placeSkeleton, POSE_X, POSE_Z, type Skeleton } from "../protocol/pose.ts";
import type { Drill, MatchSetup } from "../protocol/setup.ts";
import { BODY, HEAD, type Stage } from "../protocol/stage.ts";
import { TICK_SECONDS, ticksIn } from "../protocol/tick.ts";
import { copyView, createView, type GiraffeView, type MatchView } from "../protocol/view.ts";
import { buildStage } from "../sim/stage.ts";
import { resolveTuning, type Tuning } from "../sim/tuning.ts";
import { createExperience, noteBlock, timeWindUp, type Experience } from "./experience.ts";
import { measureReach, type Reach } from "./reach.ts";
import type { Move, Skill } from "./skill.ts";

/** What a bot wants its hands to do. Axes are in -1..1. */
export interface Wish {
  drive: number;
  turn: number;
  aimX: number;
  aimY: number;
  /** Scales how fast the aim moves. */
  haste: number;
  /** How far the top of the neck rears back from that aim, by the second aim. */
  rear: number;
  /** Turns the head right (+) and up (+), apart from the neck. */
  headX: number;
  headY: number;
  /** A `flick` puts out only the tip, which reaches nothing. */
  tongue: "in" | "flick" | "lick" | "grip";
}

/** A giraffe as a bot sees it. */
export interface SeenGiraffe {
  seat: number;
  view: GiraffeView;
  /** Up to the head. */
  readonly skeleton: Skeleton;
  /** Of its body, in m/s. */
  readonly velocity: Vec3;
}

/** What a bot knows and wants. It feels its own body at once, but sees the others only after its reaction time. */
export interface Mind {
  readonly skill: Skill;
  readonly tuning: Tuning;
  readonly stage: Stage;
  readonly random: Random;
  readonly reach: Reach;
  /** What it has learnt of its rival. It lasts for the match. */
  readonly experience: Experience;
  /** What it is told to do as a practice partner. */
  readonly drill: () => Drill;
  /** The present view first, then the recent past, oldest last. The last two are what it sees of the others. */
  readonly memory: MatchView[];
  view: MatchView;
  readonly me: SeenGiraffe;
  /** The nearest other giraffe that stands. */
  readonly other: SeenGiraffe;
  readonly wish: Wish;
}

/**
 * A behaviour is written as a script: it sets the mind's wish and yields, and is resumed at the bot's next thought,
 * THOUGHT_TICKS later.
 */
export type Script<Result = void> = Generator<void, Result>;

export const THOUGHT_TICKS = 3;
export const THOUGHT_SECONDS = THOUGHT_TICKS * TICK_SECONDS;

/** Another giraffe must be this many metres nearer before a bot turns to it. */
const LOYALTY = 0.7;
/** A licked eye sees nothing new while its blindness is above this. */
const BLIND = 0.3;

export function createMind(skill: Skill, seat: number, setup: MatchSetup, drill: () => Drill): Mind {
  const tuning = resolveTuning(setup.tuning);
  const stage = buildStage(setup);
  const blank = (): MatchView => createView(setup.seats.length, stage.arena.branches.length);
  const view = blank();
  const seen = (at: number): SeenGiraffe => ({
    seat: at,
    view: view.giraffes[at]!,
    skeleton: createSkeleton(),
    velocity: vec3(),
  });
  return {
    skill,
    tuning,
    stage,
    random: seeded(Math.imul(setup.seed, 31) + Math.imul(seat + 1, 0x632be5ab)),
    reach: measureReach(stage.rig, tuning),
    experience: createExperience(),
    drill,
    memory: Array.from({ length: 2 + thoughtsIn(skill.reactionSeconds) }, blank),
    view,
    me: seen(seat),
    other: seen((seat + 1) % setup.seats.length),
    wish: relaxedWish(),
  };
}

export function relaxedWish(): Wish {
  return { drive: 0, turn: 0, aimX: 0, aimY: 0, haste: 1, rear: 0, headX: 0, headY: 0, tongue: "in" };
}

export function perceive(mind: Mind, view: MatchView): void {
  const { me, other, memory, stage } = mind;
  const fresh = view.phase !== mind.view.phase;
  mind.view = copyView(memory.pop()!, view);
  if (fresh) for (const past of memory) copyView(past, view);
  memory.unshift(mind.view);
  me.view = mind.view.giraffes[me.seat]!;
  placeSkeleton(me.skeleton, stage.rig, me.view.pose, HEAD);
  measureVelocity(me, memory[1]!);

  const { giraffes } = memory.at(-2)!;
  let least = Infinity;
  let nearest = other.seat;
  giraffes.forEach(({ condition, pose }, seat) => {
    const metres = hypot(pose[POSE_X]! - me.view.pose[POSE_X]!, pose[POSE_Z]! - me.view.pose[POSE_Z]!);
    const cost = seat === other.seat ? metres - LOYALTY : metres;
    if (seat === me.seat || condition !== "standing" || cost >= least) return;
    least = cost;
    nearest = seat;
  });
  other.seat = nearest;
  other.view = giraffes[nearest]!;
  noteBlock(mind.experience, other.view);
  timeWindUp(mind.experience, other.view, THOUGHT_SECONDS);
  if (isBlind(mind)) return void set(other.velocity, 0, 0, 0);
  placeSkeleton(other.skeleton, stage.rig, other.view.pose, HEAD);
  measureVelocity(other, memory.at(-1)!);
}

function measureVelocity({ seat, view: { pose }, velocity }: SeenGiraffe, thoughtBefore: MatchView): void {
  const before = thoughtBefore.giraffes[seat]!.pose;
  set(
    velocity,
    (pose[POSE_X]! - before[POSE_X]!) / THOUGHT_SECONDS,
    0,
    (pose[POSE_Z]! - before[POSE_Z]!) / THOUGHT_SECONDS,
  );
}

function isBlind({ me }: Mind): boolean {
  return me.view.blindness > BLIND;
}

/** A point in the world, in the bot's own body frame. */
export function relative(mind: Mind, point: Vec3): Vec3 {
  return toLocal(vec3(), mind.me.skeleton[BODY]!, point);
}

export function may({ skill }: Mind, move: Move): boolean {
  return !skill.barred.includes(move);
}

export function chance(mind: Mind, probability: number): boolean {
  return nextUnit(mind.random) < probability;
}

export function thoughtsIn(seconds: number): number {
  return Math.ceil(ticksIn(seconds) / THOUGHT_TICKS);
}

/** Thinks `step` again and again until it returns true or the time is up, and tells whether it did. */
export function* until(seconds: number, step: () => boolean | void): Script<boolean> {
  for (let left = thoughtsIn(seconds); left > 0; left--) {
    if (step()) return true;
    yield;
  }
  return false;
}
