import { clamp } from "../math/scalar.ts";
import { TICKS_PER_PATCH } from "../protocol/messages.ts";
import { TICK_MS } from "../protocol/tick.ts";
import { copyView, type MatchView } from "../protocol/view.ts";
import { blendViews } from "./blend.ts";
import { TickClock } from "./tick-clock.ts";

/** Over a second of patches, which is more than the longest delay. */
const KEPT_VIEWS = 40;
/** The curve between two patches needs the one after them too. */
const LOOKAHEAD_TICKS = 2 * TICKS_PER_PATCH;

/** Plays the server's views at an even pace, delayed just enough that the next one has nearly always arrived. */
export class Interpolator {
  /** Oldest first; never empty. */
  readonly #views: MatchView[];
  readonly #createView: () => MatchView;
  readonly #clock = new TickClock("latest");
  #arrivedAtMs: number | undefined;
  #shownTick = 0;

  constructor(createView: () => MatchView) {
    this.#createView = createView;
    this.#views = [createView()];
  }

  get newest(): MatchView {
    return this.#views.at(-1)!;
  }

  /** `fill` writes the view of `tick`, given the one before it. */
  receive(tick: number, nowMs: number, fill: (out: MatchView, previous: MatchView) => void): void {
    const views = this.#views;
    const previous = this.newest;
    if (tick === previous.tick) return fill(previous, previous);
    const view = views.length < KEPT_VIEWS ? this.#createView() : views.shift()!;
    fill(view, previous);
    // Do not interpolate across a gap, such as the time before joining.
    if (tick > previous.tick + KEPT_VIEWS || previous.phase === "waiting") views.length = 0;
    views.push(view);
    this.#arrivedAtMs = nowMs;
  }

  /** The last view that is not later than `tick`; failing that, the oldest. */
  viewAt(tick: number): MatchView {
    return this.#views[this.#indexAt(tick)]!;
  }

  /** The tick to show now. It never runs backward, nor past the newest patch. */
  tickAt(nowMs: number): number {
    // Only the newest of a burst is noted, so a stall counts as one late patch and not as many.
    if (this.#arrivedAtMs !== undefined) {
      this.#clock.estimate(this.newest.tick, this.#arrivedAtMs + LOOKAHEAD_TICKS * TICK_MS, nowMs);
      this.#arrivedAtMs = undefined;
    }
    const wanted = Math.max(this.#shownTick, this.#clock.tickAt(nowMs) ?? 0);
    return (this.#shownTick = clamp(wanted, this.#views[0]!.tick, this.newest.tick));
  }

  sample(out: MatchView, tick: number): MatchView {
    const views = this.#views;
    const index = this.#indexAt(tick);
    const from = views[index]!;
    const to = views[index + 1];
    if (!to) return copyView(out, from);
    return blendViews(out, from, to, (tick - from.tick) / (to.tick - from.tick), views[index - 1], views[index + 2]);
  }

  #indexAt(tick: number): number {
    let index = this.#views.length - 1;
    while (index > 0 && this.#views[index]!.tick > tick) index--;
    return index;
  }
}
