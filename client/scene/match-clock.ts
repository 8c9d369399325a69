import { clamp } from "../../shared/math/scalar.ts";
import type { Frame } from "../../shared/protocol/frame.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { TICK_SECONDS } from "../../shared/protocol/tick.ts";

/** After a longer gap, things that ease go on as if only this much had passed. */
const LONGEST_STEP_SECONDS = 0.25;
/** Match time that runs this far ahead of real time, or back, was a seek or a return from a hidden tab. */
const JUMP_SECONDS = 1;

/** Derives elapsed time from frames, so that the picture pauses, slows and seeks with any session. */
export class MatchClock {
  /** Time since the last picture: measured, clamped, and in match time. */
  intervalMs = 0;
  realSeconds = 0;
  matchSeconds = 0;
  /** This picture is discontinuous with the last: a new match, a new round or a seek. */
  jumped = false;
  private setup: MatchSetup | undefined;
  private round = 0;
  private tick = 0;
  private nowMs = 0;

  advance({ setup, view }: Frame, nowMs: number): void {
    this.intervalMs = this.setup ? Math.max(0, nowMs - this.nowMs) : 0;
    this.realSeconds = Math.min(this.intervalMs / 1000, LONGEST_STEP_SECONDS);
    const passed = (view.tick - this.tick) * TICK_SECONDS;
    const leapt = passed < -LONGEST_STEP_SECONDS || passed > JUMP_SECONDS + this.realSeconds * 4;
    this.jumped = setup !== this.setup || view.round !== this.round || leapt;
    // A waiting or finished room may stop stepping, but idle animation should continue.
    const idle = view.phase === "waiting" || (view.phase === "finished" && passed === 0);
    this.matchSeconds = idle || this.jumped ? this.realSeconds : clamp(passed, 0, LONGEST_STEP_SECONDS);
    this.setup = setup;
    this.round = view.round;
    this.tick = view.tick;
    this.nowMs = nowMs;
  }
}
