import { lerp, ramp } from "../../shared/math/scalar.ts";
import { blendViews } from "../../shared/netcode/blend.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import { copyView, createView, type MatchView } from "../../shared/protocol/view.ts";
import { smoothRamp } from "./giraffe/curves.ts";

/** The picture runs at this rate for SLOW_SECONDS, and has caught up by SLOW_MOTION_SECONDS of real time. */
const SLOW_RATE = 0.25;
const SLOW_SECONDS = 1.4;
export const SLOW_MOTION_SECONDS = 2.6;
/** Faster displays record no more often than this. */
const SAMPLE_SECONDS = 1 / 70;
const SAMPLES = Math.ceil(SLOW_MOTION_SECONDS / SAMPLE_SECONDS) + 2;

/** Seconds of the match that have been shown after `seconds` of real time. */
function shownBy(seconds: number): number {
  return lerp(seconds * SLOW_RATE, seconds, smoothRamp(seconds, SLOW_SECONDS, SLOW_MOTION_SECONDS));
}

/**
 * Slow motion in the picture alone. The match never slows, so this records its views from the knock-out on, plays them
 * late, and then hurries to catch up.
 */
export class SlowMotion {
  /** The match time that passed in the last picture. */
  dtSeconds = 0;
  private tape: { seconds: number; view: MatchView }[] = [];
  private shown: Frame | undefined;
  private recorded = 0;
  private seconds = 0;

  /** The frame to draw in place of `frame`. Its events are never held back. */
  filter(frame: Frame, dtSeconds: number, allowed: boolean): Frame {
    this.dtSeconds = dtSeconds;
    this.seconds += dtSeconds;
    if (this.shown && this.seconds >= SLOW_MOTION_SECONDS) this.stop();
    if (!this.shown && allowed && endsInKnockOut(frame)) this.start(frame);
    const { shown, tape, seconds } = this;
    if (!shown) return frame;
    const { view } = frame;
    const last = tape[this.recorded - 1];
    if (!last || (seconds - last.seconds >= SAMPLE_SECONDS && view.tick > last.view.tick)) {
      const sample = tape[this.recorded++]!;
      sample.seconds = seconds;
      copyView(sample.view, view);
    }
    const at = shownBy(seconds);
    this.dtSeconds = at - shownBy(Math.max(0, seconds - dtSeconds));
    let index = this.recorded - 1;
    while (index > 0 && tape[index]!.seconds > at) index--;
    const from = tape[index]!;
    const to = tape[Math.min(index + 1, this.recorded - 1)]!;
    blendViews(shown.view, from.view, to.view, ramp(at, from.seconds, to.seconds));
    shown.events = frame.events;
    return shown;
  }

  stop(): void {
    this.shown = undefined;
    this.tape = [];
  }

  private start(frame: Frame): void {
    const blank = (): MatchView => createView(frame.view.giraffes.length, frame.view.branches.length);
    this.tape = Array.from({ length: SAMPLES }, () => ({ seconds: 0, view: blank() }));
    this.shown = { ...frame, view: blank() };
    this.recorded = 0;
    this.seconds = 0;
  }
}

/** While others in a brawl fight on, the picture must not fall behind. */
function endsInKnockOut({ events, view }: Frame): boolean {
  for (let index = 0; index < events.length; index++) {
    const { kind, target } = events[index]!;
    if (kind !== "knockOut") continue;
    return view.giraffes.filter(({ condition }, seat) => seat !== target && condition === "standing").length <= 1;
  }
  return false;
}
