import { hypot } from "../../shared/math/scalar.ts";
import { wrapAngle } from "../../shared/math/trig.ts";
import { NOBODY } from "../../shared/protocol/event.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import { bendIndex, POSE_HEADING, POSE_X, POSE_Z } from "../../shared/protocol/pose.ts";
import { FIRST_VERTEBRA } from "../../shared/protocol/stage.ts";
import { ticksIn } from "../../shared/protocol/tick.ts";
import { LESSONS, type GiraffeView, type MatchView } from "../../shared/protocol/view.ts";
import { TUNABLES } from "../../shared/sim/tunables.ts";

export type Tip = "turnLeft" | "turnRight" | "stepUp" | "stepBack" | "otherSide" | "windUp" | "throw" | "eat";

/** Is shown every frame of one match, and answers what one player should do differently just now. */
export type Coach = (frame: Pick<Frame, "setup" | "view" | "events">) => Tip | undefined;

const TIP_TICKS = ticksIn(3.5);
/** Whoever has had a tip this often in one match knows it, and may mean what they do. */
const MOST_REPEATS = 4;
/** As a share of a full swing. */
const WEAK_BLOW = 0.55;
/** Body to body, in metres: nearer, the neck strikes before the head is up to speed; further, nothing is in reach. */
const CROWDED = 3.4;
const OUT_OF_REACH = 4.9;
/** In radians: a rival this far off the heading is easily missed, and one this far is in a wind-up's way. */
const ASIDE = 0.7;
const IN_THE_WAY = 0.2;
const WELL_WOUND = 0.6;
/** A swing lands within this long of its wind-up. */
const SWING_TICKS = ticksIn(1.2);
/** A wind-up held this long is more likely a parked mouse than a guard. */
const PARKED_TICKS = ticksIn(4);

/** It speaks only after a swing has failed or stalled, so an odd stance that works is left alone. */
export function createCoach(seat: number): Coach {
  const repeats = new Map<Tip, number>();
  let tip: Tip | undefined;
  let untilTick = 0;
  let woundTick = -Infinity;
  let unwoundTick = 0;
  /** Of the last good wind-up: -1 is left and 1 is right. */
  let woundSide = 0;

  function give(next: Tip | undefined, tick: number): void {
    if (next && next !== tip) repeats.set(next, (repeats.get(next) ?? 0) + 1);
    tip = next && repeats.get(next)! <= MOST_REPEATS ? next : undefined;
    untilTick = tick + TIP_TICKS;
  }

  return ({ setup, view, events }) => {
    const own = view.giraffes[seat]!;
    if (view.phase !== "fighting" || own.condition !== "standing") return (tip = undefined);
    if (setup.mode === "browse") return isServed(view, seat) ? "eat" : undefined;
    if (setup.mode === "tutorial" && LESSONS[view.progress] !== "swing") return (tip = undefined);

    if (own.windUp < WELL_WOUND) {
      unwoundTick = view.tick;
    } else {
      woundTick = view.tick;
      woundSide = -Math.sign(own.pose[bendIndex(FIRST_VERTEBRA) + 2]!);
    }
    if (view.tick - unwoundTick > PARKED_TICKS) give("throw", view.tick);
    else if (tip === "throw" || view.tick >= untilTick) tip = undefined;

    const weak = WEAK_BLOW * (setup.tuning.blowDamage ?? TUNABLES.blowDamage.value);
    for (let index = 0; index < events.length; index++) {
      const { kind, actor, amount } = events[index]!;
      if (actor !== seat || (kind !== "blow" && kind !== "miss")) continue;
      const side = view.tick - woundTick < SWING_TICKS ? woundSide : undefined;
      give(kind === "blow" && amount >= weak ? undefined : faultOf(view, own, side), view.tick);
    }
    return tip;
  };
}

/** Why a swing came to little. `woundSide` is undefined if it had no good wind-up. */
function faultOf(view: MatchView, own: GiraffeView, woundSide: number | undefined): Tip | undefined {
  const [nearest] = view.giraffes
    .filter((other) => other !== own && other.condition === "standing")
    .map(({ pose }) => ({ x: pose[POSE_X]! - own.pose[POSE_X]!, z: pose[POSE_Z]! - own.pose[POSE_Z]! }))
    .toSorted((a, b) => hypot(a.x, a.z) - hypot(b.x, b.z));
  if (!nearest) return undefined;
  const metres = hypot(nearest.x, nearest.z);
  const bearing = wrapAngle(Math.atan2(nearest.x, nearest.z) - own.pose[POSE_HEADING]!);
  if (Math.abs(bearing) > ASIDE) return bearing < 0 ? "turnLeft" : "turnRight";
  if (metres > OUT_OF_REACH) return "stepUp";
  // A tired neck is weak whatever it does, and the player is told that instead.
  if (own.stamina < TUNABLES.tiredBelow.value) return undefined;
  if (woundSide === undefined) return "windUp";
  if (metres < CROWDED) return "stepBack";
  return bearing * woundSide > IN_THE_WAY ? "otherSide" : undefined;
}

/** Whether a partner holds a branch that still has leaves. */
function isServed({ giraffes, branches }: MatchView, seat: number): boolean {
  for (let other = 0; other < giraffes.length; other++) {
    const { heldBranch } = giraffes[other]!;
    if (other !== seat && heldBranch !== NOBODY && branches[heldBranch]!.leaves > 0) return true;
  }
  return false;
}
