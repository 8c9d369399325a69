import { judgeBlow } from "../../../shared/protocol/blow.ts";
import { NOBODY, type MatchEvent } from "../../../shared/protocol/event.ts";
import type { Frame } from "../../../shared/protocol/frame.ts";
import type { Mode } from "../../../shared/protocol/setup.ts";
import { ticksIn } from "../../../shared/protocol/tick.ts";
import { LESSONS, type Lesson, type MatchView } from "../../../shared/protocol/view.ts";
import { modeOf } from "../../../shared/sim/modes/modes.ts";
import {
  bearingOf,
  isFullyWound,
  swingRangeOf,
  rivalOf,
  sideBendOf,
  wasSwung,
  type SwingRange,
  type Situation,
} from "../../situation.ts";

const SWING_TIPS = ["turnLeft", "turnRight", "stepUp", "stepBack", "otherSide", "windUp", "rest", "throw"] as const;

export type Tip =
  | (typeof SWING_TIPS)[number]
  | "grabGuard"
  | "guard"
  | "guardSide"
  | "guardLapsed"
  | "dropGuard"
  | "tongueResting"
  | "eat";

/** Call with every frame of one match, and whether the player is pressing Grab. Returns the tip to show now, if any. */
type Coach = (frame: Pick<Frame, "setup" | "view" | "events">, grabbing: boolean) => Tip | undefined;

/** During a lesson, only these tips are given. */
const LESSON_TIPS: Readonly<Partial<Record<Lesson, readonly Tip[]>>> = {
  swing: SWING_TIPS,
  guard: ["guardSide", "guardLapsed"],
  tongue: ["grabGuard", "tongueResting"],
};

const MOVES: Readonly<Record<SwingRange, Tip | undefined>> = {
  toLeft: "turnLeft",
  toRight: "turnRight",
  tooFar: "stepUp",
  tooClose: "stepBack",
  inRange: undefined,
};

const TIP_TICKS = ticksIn(3.5);
/** How often one tip is given in a match. With a training partner there is no limit. */
const MOST_REPEATS = 4;
/** In radians: a rival this far off the heading, on the wound-up side, obstructs the wind-up. */
const IN_THE_WAY = 0.2;
/** Holding a full wind-up for this long only wastes stamina. */
const HELD_TICKS = ticksIn(1.5);
/** A guard that turned into a wind-up this recently before a blow counts as a failed guard. */
const LAPSE_TICKS = ticksIn(2.4);
/** After taking this many blows without landing or blocking one, the player is told to guard. */
const BEATING = 2;

/** Gives a tip only after something has failed, so an odd stance that works is left alone. */
export function createCoach(seat: number): Coach {
  const repeats = new Map<Tip, number>();
  let tip: Tip | undefined;
  let untilTick = 0;
  let notFullTick = 0;
  /** Of the last wind-up: -1 is left and 1 is right. */
  let woundSide = 0;
  let guardTick = -Infinity;
  let guardSide = 0;
  let blowsTaken = 0;
  let wasGrabbing = false;

  function give(next: Tip | undefined, { setup, view }: Situation): void {
    const { hasLessons, partnerName } = modeOf(setup.mode);
    if (hasLessons && next && !LESSON_TIPS[LESSONS[view.progress]!]?.includes(next)) return;
    if (next && next !== tip) repeats.set(next, (repeats.get(next) ?? 0) + 1);
    tip = next && (partnerName || repeats.get(next)! <= MOST_REPEATS) ? next : undefined;
    untilTick = view.tick + TIP_TICKS;
  }

  /** Only in the tutorial: elsewhere, turning a guard into a wind-up may be deliberate. */
  function hasLapsed(mode: Mode, view: MatchView): boolean {
    return !!modeOf(mode).hasLessons && view.giraffes[seat]!.guard === 0 && view.tick - guardTick < LAPSE_TICKS;
  }

  function defenceFault({ factors, part }: MatchEvent, { setup, view }: Situation): Tip | undefined {
    // A guard would not have stopped a blow to the rump, or one on an open giraffe.
    if (part === "rump" || (factors && factors.defence > 1)) return undefined;
    if (guardSide !== 0) return "guardSide";
    if (hasLapsed(setup.mode, view)) return "guardLapsed";
    return ++blowsTaken >= BEATING ? "guard" : undefined;
  }

  function hear(event: MatchEvent, situation: Situation): void {
    const { kind, actor, target } = event;
    // Ignore a contact that was not a swing: it says nothing about the player's guard.
    if (!wasSwung(event) && (kind === "block" || target === seat)) return;
    if (kind === "lesson") tip = undefined;
    else if (actor === seat && (kind === "blow" || kind === "miss")) {
      if (kind === "blow") blowsTaken = 0;
      give(swingFault(event, situation, woundSide), situation);
    } else if (actor === seat && kind === "block") give("grabGuard", situation);
    else if (actor === seat && kind === "guardBroken") give(undefined, situation);
    else if (target === seat && kind === "guardBroken") give("dropGuard", situation);
    else if (target === seat && kind === "miss" && hasLapsed(situation.setup.mode, situation.view))
      give("guardLapsed", situation);
    else if (target === seat && kind === "block") {
      blowsTaken = 0;
      give(undefined, situation);
    } else if (target === seat && kind === "blow") {
      const fault = defenceFault(event, situation);
      if (fault) give(fault, situation);
    }
  }

  return (frame, grabbing) => {
    const { setup, view, events } = frame;
    const own = view.giraffes[seat]!;
    if (view.phase !== "fighting" || own.condition !== "standing") {
      notFullTick = view.tick;
      return (tip = undefined);
    }
    if (modeOf(setup.mode).isForaging) return partnerHoldsBranch(view, seat) ? "eat" : undefined;

    if (own.windUp > 0) woundSide = Math.sign(sideBendOf(setup, own));
    if (!isFullyWound(own)) notFullTick = view.tick;
    if (view.tick - notFullTick > HELD_TICKS) give("throw", frame);
    else if (tip === "throw" || view.tick >= untilTick || (tip === "tongueResting" && own.holdRest === 0))
      tip = undefined;
    if (grabbing && !wasGrabbing && own.holdRest > 0) give("tongueResting", frame);
    wasGrabbing = grabbing;

    for (let index = 0; index < events.length; index++) hear(events[index]!, frame);
    // A blow clears the guard, so the next frame's events are judged against this frame's guard.
    guardSide = own.guard;
    if (guardSide !== 0) guardTick = view.tick;
    return tip;
  };
}

/** Why a blow was weak, or a swing missed. Undefined if it was good, or if the player did nothing wrong. */
function swingFault(
  { kind, actor, part, factors }: MatchEvent,
  situation: Situation,
  woundSide: number,
): Tip | undefined {
  const verdict = factors && judgeBlow(factors, part);
  const cause = verdict?.grade === "weak" ? verdict.cause : undefined;
  if (kind === "blow" && !cause) return undefined;
  if (cause === "notWoundUp") return "windUp";
  if (cause === "tired") return "rest";
  if (cause === "tooClose") return "stepBack";
  const { giraffes } = situation.view;
  const rival = rivalOf(situation.view, actor);
  if (rival === NOBODY) return undefined;
  const inTheWay = bearingOf(giraffes[actor]!, giraffes[rival]!) * woundSide > IN_THE_WAY;
  return MOVES[swingRangeOf(situation, actor, rival)] ?? (inTheWay ? "otherSide" : undefined);
}

/** Whether a partner holds a branch that still has leaves. */
function partnerHoldsBranch({ giraffes, branches }: MatchView, seat: number): boolean {
  for (let other = 0; other < giraffes.length; other++) {
    const { heldBranch } = giraffes[other]!;
    if (other !== seat && heldBranch !== NOBODY && branches[heldBranch]!.leaves > 0) return true;
  }
  return false;
}
