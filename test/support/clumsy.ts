/**
 * Models of people who play badly, with keys and a pointer, and who read the page's tips. Each seed has habits of its
 * own. They are models: nobody was measured for them.
 */
import { createCoach } from "../../client/app/coaching/coach.ts";
import type { Tip } from "../../client/app/coaching/tips.ts";
import { sideBendOf } from "../../client/situation.ts";
import { nextBetween, seeded } from "../../shared/math/random.ts";
import { wrapAngle } from "../../shared/math/trig.ts";
import type { Vec3 } from "../../shared/math/vector.ts";
import { NOBODY } from "../../shared/protocol/event.ts";
import { FULL, type Intent } from "../../shared/protocol/intent.ts";
import { POSE_HEADING, POSE_X, POSE_Z } from "../../shared/protocol/pose.ts";
import { ticksIn } from "../../shared/protocol/tick.ts";
import { LESSONS, type Lesson } from "../../shared/protocol/view.ts";
import type { Match } from "../../shared/sim/match.ts";
import { withHumanHands } from "../bench/duels/people.ts";
import { GRIP, LICK } from "./moves.ts";

type Wish = Partial<Intent>;
type Between = (least: number, most: number) => number;

const LEGS: Partial<Record<Tip, Wish>> = {
  turnLeft: { turn: -FULL },
  turnRight: { turn: FULL },
  stepUp: { drive: FULL },
  stepBack: { drive: -FULL },
  noRoom: { drive: FULL },
  leavesLeft: { turn: -FULL },
  leavesRight: { turn: FULL },
  leavesAhead: { drive: FULL },
  leavesAbove: { drive: -FULL },
};

/** Call the answer once a tick. What the person decides reaches the controls a reaction time later. */
function person(match: Match, seat: number, decider: (between: Between) => (tip: Tip | undefined) => Wish): () => Wish {
  const random = seeded(Math.imul(match.setup.seed, 0x9e3779b1));
  const between: Between = (least, most) => nextBetween(random, least, most);
  const decide = decider(between);
  const coach = createCoach(seat);
  const queue = Array.from({ length: ticksIn(between(0.15, 0.35)) }, (): Wish => ({}));
  const hands = withHumanHands(() => queue.shift()!, match.setup.seed);
  let grabbing = false;
  return () => {
    const tip = coach(match, grabbing);
    queue.push(match.view.phase === "fighting" ? decide(tip) : {});
    const wish = hands(match.view);
    grabbing = wish.grip === 1;
    return wish;
  };
}

export type Role = "eats" | "pulls";

/**
 * Only ever eats, or only ever pulls. It picks its own tree, dawdles, stops too near or too far, and leaves the low
 * leaves to its partner until it is told otherwise.
 */
export function forager(match: Match, seat: number, role: Role): () => Wish {
  const { view, stage } = match;
  const own = view.giraffes[seat]!;
  const { branches } = stage.arena;
  const wayTo = ({ x, z }: Vec3) => {
    const [dx, dz] = [x - own.pose[POSE_X]!, z - own.pose[POSE_Z]!];
    return { metres: Math.hypot(dx, dz), bearing: wrapAngle(Math.atan2(dx, dz) - own.pose[POSE_HEADING]!) };
  };
  return person(match, seat, (between) => {
    const bow = -FULL * between(0.4, 1);
    const lift = role === "eats" ? FULL * between(-0.1, 0.6) : 0;
    const isTongueAlwaysOut = between(0, 1) < 0.5;
    let [branch, metres, idleUntil, mendTick] = [NOBODY, 0, 0, 0];
    let isTold = false;
    return (tip) => {
      if (!view.branches[branch]?.leaves) {
        const left = branches.flatMap((_, index) => (view.branches[index]!.leaves > 0 ? [index] : []));
        const high = left.filter((index) => branches[index]!.twig);
        if (high.length === 0 && tip !== "lowLeaves") return {};
        const costs = (high.length > 0 ? high : left).map((index) => {
          return { index, cost: wayTo(branches[index]!.leaves).metres + between(0, 4) };
        });
        branch = costs.toSorted((a, b) => a.cost - b.cost)[0]!.index;
        metres = between(1.7, 3.6);
        idleUntil = view.tick + ticksIn(between(0.3, 2));
        mendTick = Infinity;
      }
      if (view.tick < idleUntil) return {};
      if (own.heldBranch !== NOBODY) return tip === "bare" ? {} : { ...GRIP, aimY: bow };
      const { leaves, twig } = branches[branch]!;
      const isPulling = role === "pulls" && twig;
      const way = wayTo(isPulling ? twig : leaves);
      // Having stood for a while to no effect, it shuffles to a better spot and straightens its neck.
      if (way.metres < metres + 0.5) mendTick = Math.min(mendTick, view.tick + ticksIn(4));
      if (view.tick >= mendTick) [metres, mendTick, isTold] = [between(2.4, 3.2), Infinity, true];
      const gap = way.metres - metres;
      // It taps the keys as it gets near.
      const tap = view.tick % 20 < 7;
      const press = (error: number, slack: number) =>
        Math.abs(error) > 2.5 * slack || (Math.abs(error) > slack && tap) ? Math.sign(error) * FULL : 0;
      return {
        turn: press(way.bearing, 0.17),
        drive: Math.abs(way.bearing) < 0.8 ? press(gap, 0.3) : 0,
        aimY: isTold ? 0 : lift,
        ...(isTongueAlwaysOut || way.metres < 3.8 ? (isPulling ? GRIP : LICK) : {}),
      };
    };
  });
}

/** What a pupil does in a lesson until a tip says otherwise, by the seconds since the lesson began. */
export const VICES = {
  "does nothing": () => ({}),
  "walks past": (seconds) => ({ drive: FULL, turn: seconds < 0.4 ? FULL : 0 }),
  "backs away": () => ({ drive: -FULL }),
  "turns away": (seconds) => ({ turn: seconds < 2 ? FULL : 0 }),
  "holds Grab": () => GRIP,
  "holds Lick": () => LICK,
  "parks the pointer": () => ({ aimX: FULL, aimY: 40 }),
  "winds up and lets go": (seconds) => ({ aimX: seconds % 3 < 1.8 ? FULL : 0 }),
  "keeps swinging": (seconds) => ({ aimX: seconds % 3 < 1.5 ? FULL : -FULL, aimY: -40 }),
} satisfies Record<string, (seconds: number) => Wish>;
export type Vice = keyof typeof VICES;

/** It has not read the lesson. It moves as tips tell it to, and learns the lesson's move from any other tip. */
export function clumsyPupil(match: Match, viceOf: (lesson: Lesson) => Vice, heard?: (tip: Tip) => void): () => Wish {
  const { view, setup } = match;
  const [own, teacher] = [view.giraffes[0]!, view.giraffes[1]!];
  return person(match, 0, (between) => {
    let [progress, beganTick, side] = [-1, 0, 1];
    let [hasStopped, hasLearnt] = [false, false];
    const lean = FULL * between(0.33, 0.42);
    const moves: Record<Lesson, () => Wish> = {
      move: () => ({}),
      swing() {
        if (own.windUp === 1) side = -Math.sign(sideBendOf(setup, own));
        return { aimX: side * FULL, aimY: -30 };
      },
      guard() {
        if (teacher.windUp > 0) side = -Math.sign(sideBendOf(setup, teacher));
        return teacher.windUp > 0 || teacher.swinging ? { aimX: side * lean } : {};
      },
      tongue: () => (teacher.guard !== 0 && own.holdRest === 0 ? GRIP : {}),
      dodge: () => (teacher.windUp > 0.5 || teacher.swinging ? { drive: -FULL } : {}),
      caress: () => LICK,
    };
    return (tip) => {
      if (progress !== view.progress)
        [progress, beganTick, hasStopped, hasLearnt] = [view.progress, view.tick, false, false];
      const lesson = LESSONS[progress]!;
      if (tip) heard?.(tip);
      const legs = tip && LEGS[tip];
      hasStopped ||= !!tip;
      hasLearnt ||= !!tip && !legs;
      const wish: Wish = hasLearnt ? moves[lesson]() : VICES[viceOf(lesson)]((view.tick - beganTick) / ticksIn(1));
      return { ...wish, ...(hasStopped && !hasLearnt && { drive: 0, turn: 0 }), ...legs };
    };
  });
}
