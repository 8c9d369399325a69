/**
 * A family of cheap strategies. A loop keeps a stance, holds its neck at one aim, throws it to another, and starts again.
 * A `blind` one goes by a timer, and sees only where its rival stands. A `metered` one goes by its own wind-up and
 * stamina. A `reactive` one also watches its rival's neck, a quarter of a second late. None learns.
 */
import { clamp } from "../../../shared/math/scalar.ts";
import { wrapAngle } from "../../../shared/math/trig.ts";
import { FULL, type Intent } from "../../../shared/protocol/intent.ts";
import { bendIndex, POSE_HEADING, POSE_TONGUE_LENGTH, POSE_X, POSE_Z } from "../../../shared/protocol/pose.ts";
import { FIRST_VERTEBRA, HEAD, type Arena, type Stage } from "../../../shared/protocol/stage.ts";
import { ticksIn } from "../../../shared/protocol/tick.ts";
import type { GiraffeView, MatchView } from "../../../shared/protocol/view.ts";

const range = (min: number, max: number) => ({ min, max });
const oneOf = <const Choice>(...choices: Choice[]) => ({ choices });

/** Aims are in -1..1, with x toward the side that the loop winds up on. */
export const GENES = {
  senses: oneOf("blind", "metered", "reactive"),
  hands: oneOf("precise", "human"),

  /** Where it keeps its rival, body to body and in radians aside: while it winds up, once it is ready, and to rest. */
  metres: range(2.2, 5.8),
  readyMetres: range(2.2, 5),
  restMetres: range(2.2, 7),
  bearing: range(-1.1, 1.1),

  holdX: range(0, 1),
  holdY: range(-1, 1),
  swingX: range(-1, 0.3),
  swingY: range(-1, 0.5),
  holdSeconds: range(0.2, 2.6),
  swingSeconds: range(0.2, 1),
  /** `same` and `opposite` follow the rival's neck. */
  side: oneOf("fixed", "alternate", "same", "opposite"),
  headX: range(-1, 1),
  headY: range(-1, 1),
  secondMask: oneOf(0, 0, 0, 0b111_0000, 0b110_0000, 0b000_0011),
  secondX: range(-1, 1),
  secondY: range(-1, 1),

  /** After each swing it keeps this aim for a while, which may be a guard. */
  pauseSeconds: range(-1, 1.5),
  pauseX: range(-0.5, 0.5),
  pauseY: range(-0.5, 0.55),

  /** `either` grabs a guard and licks all else. */
  tongue: oneOf("none", "none", "lick", "grip", "either"),
  tongueEverySeconds: range(0.2, 7),
  tongueSeconds: range(0.2, 1.5),
  tongueMetres: range(3, 5.6),
  tongueAimX: range(-0.8, 0.8),
  tongueAimY: range(-0.7, 0.3),
  tongueReach: range(0.7, 1.3),

  windUp: range(0.25, 1.2),
  restBelow: range(-0.4, 0.6),
  /** Whether it backs off with its neck reared while it is dizzy or blind. */
  shy: oneOf(false, true),

  /** With less poise than this it goes to the nearest leaves and eats. */
  eatBelow: range(-2, 1),

  /** What it waits for before it throws, for `patienceSeconds` at most. */
  throwAt: oneOf("anything", "unguarded", "open", "committed"),
  patienceSeconds: range(0.2, 8),
  /** It guards against a wind-up above `guardFrom`, unless its own is above `guardUnless`. */
  guardFrom: range(0, 1.5),
  guardUnless: range(0, 1),
  guardAim: range(0.25, 0.7),
  /** With this much more poise than its rival, it only keeps its distance. */
  stallFrom: range(0.05, 2),
};

type Gene = (typeof GENES)[keyof typeof GENES];
type Value<G extends Gene> = G extends { choices: (infer Choice)[] } ? Choice : number;
export type Loop = { readonly [Name in keyof typeof GENES]: Value<(typeof GENES)[Name]> };

/** What a player wants, before rounding. */
export type Policy = (view: MatchView) => Partial<Intent>;

const DELAY_TICKS = ticksIn(0.25);

/** What is seen of a rival. `side` is where its head is, to the watcher's right (+) or left when they face each other. */
function glance({ pose, windUp, guard, dizziness, blindness, exhausted, swinging, poise }: GiraffeView) {
  let side = 0;
  for (let bone = FIRST_VERTEBRA; bone < HEAD; bone++) side += pose[bendIndex(bone) + 2]! / 2.5;
  const tongue = pose[POSE_TONGUE_LENGTH]! > 0;
  const open = dizziness > 0 || blindness > 0 || exhausted || tongue;
  return { x: pose[POSE_X]!, z: pose[POSE_Z]!, side, windUp, guard, open, swinging, poise };
}

function wayTo({ pose }: GiraffeView, { x, z }: { x: number; z: number }) {
  const [dx, dz] = [x - pose[POSE_X]!, z - pose[POSE_Z]!];
  return { metres: Math.hypot(dx, dz), bearing: wrapAngle(Math.atan2(dx, dz) - pose[POSE_HEADING]!) };
}

/** Within a short walk. */
function nearestLeaves({ branches }: Arena, view: MatchView, me: GiraffeView) {
  return branches
    .filter((_, index) => view.branches[index]!.leaves > 0)
    .map(({ leaves }) => wayTo(me, leaves))
    .sort((a, b) => a.metres - b.metres)
    .find(({ metres }) => metres < 6.5);
}

/** Gives what a rival looked like a person's reaction time ago, with its distance and its bearing from the watcher. */
export function watcher(seat: number) {
  let glances: ReturnType<typeof glance>[] = [];
  return ({ phase, giraffes }: MatchView) => {
    glances = [...(phase === "fighting" ? glances.slice(-DELAY_TICKS) : []), glance(giraffes[1 - seat]!)];
    return { ...glances[0]!, ...wayTo(giraffes[seat]!, glances[0]!) };
  };
}

export function playLoop(loop: Loop, seat: number, { arena }: Stage): Policy {
  const watch = watcher(seat);
  const metered = loop.senses !== "blind";
  const reactive = loop.senses === "reactive";
  const fresh = () => ({
    side: 1,
    held: 0,
    waited: 0,
    swing: 0,
    pause: 0,
    tongue: 0,
    sinceTongue: 0,
    grip: 0,
    resting: false,
  });
  let now = fresh();

  return (view) => {
    const rival = watch(view);
    if (view.phase !== "fighting") return ((now = fresh()), {});
    const me = view.giraffes[seat]!;
    const act = (metres: number, x: number, y: number): Partial<Intent> => {
      const gap = rival.metres - metres;
      const error = wrapAngle(rival.bearing - (loop.bearing * now.side) / (gap > 1.5 ? 3 : 1));
      const drive = Math.abs(error) < 1.1 ? clamp(gap * 2.5, -1, 1) : 0;
      return { drive: FULL * drive, turn: FULL * clamp(error * 3, -1, 1), aimX: FULL * x, aimY: FULL * y };
    };
    const shaped = (intent: Partial<Intent>): Partial<Intent> => ({
      ...intent,
      tongueX: FULL * loop.headX * now.side,
      tongueY: FULL * loop.headY,
      secondAimMask: loop.secondMask,
      secondAimX: intent.aimX! * loop.secondX,
      secondAimY: FULL * loop.secondY,
    });

    now.sinceTongue++;
    if (now.swing > 0) {
      const intent = shaped(act(loop.readyMetres, loop.swingX * now.side, loop.swingY));
      if (--now.swing === 0 && loop.side === "alternate") now.side = -now.side;
      return intent;
    }
    if (metered && loop.shy && me.dizziness + me.blindness > 0 && me.windUp < 1) return act(5.6, 0, 1);

    const meal = metered && me.poise < loop.eatBelow && nearestLeaves(arena, view, me);
    if (meal && !(reactive && rival.windUp > 0.3 && rival.metres < 5)) {
      const drive = Math.abs(meal.bearing) < 1.1 ? clamp((meal.metres - 2.8) * 2.5, -1, 1) : 0;
      return {
        drive: FULL * drive,
        turn: FULL * clamp(meal.bearing * 3, -1, 1),
        tongueReach: meal.metres < 3.8 ? FULL : 0,
      };
    }

    const grip =
      loop.tongue === "grip" || (loop.tongue === "either" && (reactive ? rival.guard !== 0 : now.grip === 0));
    const tempted =
      !reactive ||
      (grip ? rival.guard !== 0 && me.holdRest === 0 : rival.guard === 0 && !rival.open && me.windUp < 0.5);
    const due = now.sinceTongue > ticksIn(loop.tongueEverySeconds) && rival.metres < loop.tongueMetres;
    if (loop.tongue !== "none" && now.tongue === 0 && due && tempted)
      Object.assign(now, { tongue: ticksIn(loop.tongueSeconds), grip: Number(grip) });
    if (now.tongue > 0) {
      if (!metered || me.heldSeat < 0) now.tongue--;
      now.sinceTongue = now.held = 0;
      const x = reactive ? rival.side * 0.8 : loop.tongueAimX * now.side;
      return {
        ...act(loop.tongueMetres - 0.7, x, loop.tongueAimY),
        tongueReach: FULL * loop.tongueReach,
        grip: now.grip,
      };
    }

    const threatened =
      (rival.windUp > loop.guardFrom || (rival.swinging && loop.guardFrom < 1)) && me.windUp <= loop.guardUnless;
    if (reactive && threatened) {
      const side = rival.swinging && me.guard !== 0 ? me.guard : Math.sign(rival.side) || 1;
      return act(loop.metres, side * loop.guardAim, loop.pauseY);
    }
    now.resting =
      metered && me.stamina < loop.restBelow + (now.resting ? 0.3 : 0) && (now.resting || me.stamina < loop.restBelow);
    if (now.resting || (reactive && me.poise - rival.poise > loop.stallFrom))
      return act(loop.restMetres, 0, loop.pauseY);
    if (now.pause-- > 0 && !(reactive && rival.open)) return act(loop.restMetres, loop.pauseX * now.side, loop.pauseY);

    const follows = { fixed: 0, alternate: 0, same: 1, opposite: -1 }[loop.side];
    if (reactive && follows !== 0 && Math.abs(rival.side) > 0.25 && me.windUp < 0.2)
      now.side = follows * Math.sign(rival.side);
    const ready = metered ? me.windUp >= Math.min(1, loop.windUp) : ++now.held >= ticksIn(loop.holdSeconds);
    now.waited = ready ? now.waited + 1 : 0;
    const chances = {
      anything: true,
      unguarded: rival.guard === 0,
      open: rival.open,
      committed: rival.open || rival.windUp > 0.3,
    };
    const chance = !reactive || chances[loop.throwAt] || now.waited > ticksIn(loop.patienceSeconds);
    if (ready && chance && rival.metres < loop.readyMetres + 0.5) {
      Object.assign(now, { held: 0, waited: 0, swing: ticksIn(loop.swingSeconds), pause: ticksIn(loop.pauseSeconds) });
    }
    return shaped(act(ready ? loop.readyMetres : loop.metres, loop.holdX * now.side, loop.holdY));
  };
}
