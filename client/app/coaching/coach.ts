import { judgeBlow } from "../../../shared/protocol/blow.ts";
import { NOBODY, type MatchEvent } from "../../../shared/protocol/event.ts";
import type { Frame } from "../../../shared/protocol/frame.ts";
import type { Mode } from "../../../shared/protocol/setup.ts";
import { ticksIn } from "../../../shared/protocol/tick.ts";
import { LESSONS, type MatchView } from "../../../shared/protocol/view.ts";
import { modeOf } from "../../../shared/sim/modes/modes.ts";
import {
  bearingOf,
  isFullyWound,
  swingRangeOf,
  rivalOf,
  sideBendOf,
  wasSwung,
  type Situation,
} from "../../situation.ts";
import { foragingTip } from "./foraging.ts";
import { MOVES, type Tip } from "./tips.ts";
import { lessonFault, lessonTip } from "./tutor.ts";

/** Call with every frame of one match, and whether the player is pressing Grab. Returns the tip to show now, if any. */
type Coach = (frame: Pick<Frame, "setup" | "stage" | "view" | "events">, grabbing: boolean) => Tip | undefined;

const TIP_TICKS = ticksIn(3.5);
/** How often one tip is given in a match. With a training partner there is no limit. */
const MOST_REPEATS = 4;
/** In radians: a rival this far off the heading, on the wound-up side, obstructs the wind-up. */
const IN_THE_WAY = 0.2;
/** Holding a full wind-up for this long only wastes stamina. */
const HELD_TICKS = ticksIn(1.5);
/** A full wind-up that has drained to this was let go. */
const LET_GO = 0.3;
/** A guard that turned into a wind-up this recently before a blow counts as a failed guard. */
const LAPSE_TICKS = ticksIn(2.4);
/** After taking this many blows without landing or blocking one, the player is told to guard. */
const BEATING = 2;
/** A lesson or a meal that has not advanced for this long is stuck. A fault must last a moment, so that tips do not flicker. */
const STUCK_TICKS = ticksIn(3);
const STEADY_TICKS = ticksIn(0.4);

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
  /** The wind-up has been full, and has since been neither thrown nor lost. */
  let wasFull = false;
  let lastProgress = 0;
  let progressTick = 0;
  let lastFault: Tip | undefined;
  let faultTick = 0;

  function give(next: Tip | undefined, { setup, view }: Situation): void {
    if (next && next !== tip) repeats.set(next, (repeats.get(next) ?? 0) + 1);
    tip = next && (modeOf(setup.mode).partnerName || repeats.get(next)! <= MOST_REPEATS) ? next : undefined;
    untilTick = view.tick + TIP_TICKS;
  }

  /** A fault is named once the player has had time to mend it unasked, and only while it lasts. */
  function ifStuck(fault: Tip | undefined, { tick, progress }: MatchView): Tip | undefined {
    if (progress !== lastProgress) progressTick = tick;
    lastProgress = progress;
    if (fault !== lastFault) faultTick = tick;
    lastFault = fault;
    return tick - progressTick >= STUCK_TICKS && tick - faultTick >= STEADY_TICKS ? fault : undefined;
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
    const { setup, view } = situation;
    // Ignore a contact that was not a swing: it says nothing about the player's guard.
    if (!wasSwung(event) && (kind === "block" || target === seat)) return;
    if (actor === seat && (kind === "blow" || kind === "miss")) {
      if (kind === "blow") blowsTaken = 0;
      give(swingFault(event, situation, woundSide), situation);
    } else if (actor === seat && kind === "block") give("grabGuard", situation);
    else if (actor === seat && kind === "guardBroken") give(undefined, situation);
    else if (target === seat && kind === "guardBroken") give("dropGuard", situation);
    else if (target === seat && kind === "miss" && hasLapsed(setup.mode, view)) give("guardLapsed", situation);
    else if (target === seat && kind === "block") {
      blowsTaken = 0;
      give(undefined, situation);
    } else if (target === seat && kind === "blow") {
      const fault = defenceFault(event, situation);
      if (fault) give(fault, situation);
    }
    if (kind === "lesson") tip = undefined;
    else if (modeOf(setup.mode).hasLessons && (kind === "blow" || kind === "block" || kind === "miss"))
      give(lessonTip(LESSONS[view.progress]!, tip), situation);
  }

  return (frame, grabbing) => {
    const { setup, view, events } = frame;
    const own = view.giraffes[seat]!;
    if (view.phase !== "fighting" || own.condition !== "standing") {
      notFullTick = progressTick = view.tick;
      wasFull = false;
      return (tip = undefined);
    }
    const { isForaging, hasLessons } = modeOf(setup.mode);
    if (isForaging) {
      const next = foragingTip(frame, seat);
      return ifStuck(next, view) ?? (next === "eat" ? next : undefined);
    }
    const lesson = hasLessons ? LESSONS[view.progress] : undefined;

    if (own.windUp > 0) woundSide = Math.sign(sideBendOf(setup, own));
    if (!isFullyWound(own)) notFullTick = view.tick;
    if (view.tick - notFullTick > HELD_TICKS) give(lesson ? lessonTip(lesson, "throw") : "throw", frame);
    else if (tip === "throw" || view.tick >= untilTick || (tip === "tongueResting" && own.holdRest === 0))
      tip = undefined;
    if (lesson === "swing" && wasFull && own.windUp > 0 && own.windUp < LET_GO) give("letGo", frame);
    wasFull = isFullyWound(own) || (wasFull && own.windUp > 0);
    if (grabbing && !wasGrabbing && own.holdRest > 0 && !lesson) give("tongueResting", frame);
    wasGrabbing = grabbing;

    for (let index = 0; index < events.length; index++) hear(events[index]!, frame);
    // A blow clears the guard, so the next frame's events are judged against this frame's guard.
    guardSide = own.guard;
    if (guardSide !== 0) guardTick = view.tick;
    const fault = lesson && ifStuck(lessonFault(frame, grabbing), view);
    // While a pupil faces away or is cornered, no other advice is of use.
    return fault === "turnLeft" || fault === "turnRight" || fault === "noRoom" ? fault : (tip ?? fault);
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
