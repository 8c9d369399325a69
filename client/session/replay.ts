import { clamp, ramp } from "../../shared/math/scalar.ts";
import { blendViews } from "../../shared/netcode/blend.ts";
import type { MatchEvent } from "../../shared/protocol/event.ts";
import { presentSeat, type Frame, type ResumedRound } from "../../shared/protocol/frame.ts";
import { readReplay, sampleIndexAt, viewOfSample, type Replay } from "../../shared/protocol/replay/replay.ts";
import type { MatchSetup } from "../../shared/protocol/setup.ts";
import { TICK_MS, TICK_SECONDS, ticksIn } from "../../shared/protocol/tick.ts";
import { createView, type MatchView } from "../../shared/protocol/view.ts";
import { resolveTuning } from "../../shared/sim/tuning.ts";
import { settleNecks } from "./aftermath.ts";
import { highlightsOf, type Highlight } from "./highlights.ts";
import type { Session } from "./session.ts";

/** A jump to a blow seeks to this long before it, so that the swing is seen. */
const RUN_UP_TICKS = ticksIn(1.2);
/** A longer gap between pictures is a hidden tab, and playback resumes where it left off. */
const MAX_FRAME_MS = 500;

/** Rejects with a `ReplayError`, whose message is fit to show. `names` replace those in the file. */
export async function openReplay(file: Blob): Promise<ReplaySession> {
  return new ReplaySession(await readReplay(file));
}

/** Plays a replay from its poses, with no physics engine. */
export class ReplaySession implements Session {
  readonly localSeats: readonly number[] = [];
  readonly names: readonly string[];
  /** Milliseconds since 1970. */
  readonly playedAt: number;
  readonly lastTick: number;
  readonly blows: readonly MatchEvent[];
  /** The best first. */
  readonly highlights: readonly Highlight[];
  paused = false;
  /** 1 is real time. */
  speed = 1;

  readonly #replay: Replay;
  readonly #frame: Frame;
  readonly #due: MatchEvent[] = [];
  /** Two samples on either side of the present. */
  readonly #around: readonly [before: MatchView, from: MatchView, to: MatchView, after: MatchView];
  readonly #interruptions: readonly { readonly tick: number; readonly resumed: ResumedRound | undefined }[];
  #fromIndex = -1;
  #tick = 0;
  #secondsPastEnd = 0;
  #nextEvent = 0;
  #lastMs: number | undefined;

  constructor(replay: Replay) {
    const { setup, stage, names } = replay;
    const view = (): MatchView => createView(setup.seats.length, stage.arena.branches.length);
    this.names = names;
    this.playedAt = replay.playedAt;
    this.lastTick = replay.lastTick;
    this.blows = replay.events.filter(({ kind }) => kind === "blow");
    this.highlights = highlightsOf(replay);
    this.#replay = replay;
    this.#around = [view(), view(), view(), view()];
    this.#interruptions = replay.interruptions.map(({ tick, kind }) => {
      const before = this.#around[0];
      viewOfSample(before, replay, sampleIndexAt(replay, tick));
      const resumes = kind === "pause" && before.phase === "fighting";
      return { tick, resumed: resumes ? { round: before.round, ticksLeft: before.phaseEndTick - tick } : undefined };
    });
    this.#frame = {
      setup: withTodaysTunables(setup),
      stage,
      view: view(),
      seats: names.map(presentSeat),
      events: this.#due,
    };
    this.#show(0);
  }

  /** Fractional between ticks. */
  get tick(): number {
    return this.#tick;
  }

  get ended(): boolean {
    return this.#tick >= this.lastTick;
  }

  /** Skipped events are not delivered. */
  seek(tick: number): void {
    const { events } = this.#replay;
    this.#secondsPastEnd = 0;
    this.#frame.seeks = (this.#frame.seeks ?? 0) + 1;
    this.#show(clamp(tick || 0, 0, this.lastTick));
    const next = events.findIndex((event) => event.tick >= this.#tick);
    this.#nextEvent = next < 0 ? events.length : next;
  }

  /** To the run-up of the next or previous blow; a quick exchange counts as one. False when there is none. */
  jumpToBlow(direction: 1 | -1): boolean {
    const starts = this.blows
      .filter((blow, index) => index === 0 || blow.tick - this.blows[index - 1]!.tick > RUN_UP_TICKS)
      .map((blow) => Math.max(0, blow.tick - RUN_UP_TICKS));
    // Going back skips a run-up that has only just begun, or a second press could never get past it.
    const start =
      direction > 0
        ? starts.find((tick) => tick > this.#tick)
        : starts.findLast((tick) => tick < this.#tick - RUN_UP_TICKS / 2);
    if (start !== undefined) this.seek(start);
    return start !== undefined;
  }

  advance(nowMs: number): void {
    const { events } = this.#replay;
    const elapsedMs = clamp(nowMs - (this.#lastMs ?? nowMs), 0, MAX_FRAME_MS);
    this.#lastMs = nowMs;
    this.#due.length = 0;
    if (this.paused) return;
    const tick = this.#tick + Math.max(0, (elapsedMs * this.speed) / TICK_MS);
    this.#secondsPastEnd += Math.max(0, tick - this.lastTick) * TICK_SECONDS;
    this.#show(Math.min(tick, this.lastTick));
    while (this.#nextEvent < events.length && events[this.#nextEvent]!.tick <= this.#tick) {
      this.#due.push(events[this.#nextEvent++]!);
    }
  }

  frame(): Frame {
    return this.#frame;
  }

  /** A replay has no resources to release. */
  close(): void {}

  #show(tick: number): void {
    const index = sampleIndexAt(this.#replay, tick);
    if (index !== this.#fromIndex) {
      this.#fromIndex = index;
      const last = this.#replay.samples.length - 1;
      this.#around.forEach((view, place) => viewOfSample(view, this.#replay, clamp(index + place - 1, 0, last)));
    }
    const [before, from, to, after] = this.#around;
    blendViews(this.#frame.view, from, to, ramp(tick, from.tick, to.tick), before, after);
    if (this.#secondsPastEnd > 0 && from.phase === "finished")
      settleNecks(this.#frame.view, before, from, this.#secondsPastEnd);
    let resumed: ResumedRound | undefined;
    for (const each of this.#interruptions) if (each.tick <= tick) resumed = each.resumed;
    this.#frame.resumed = resumed?.round === this.#frame.view.round ? resumed : undefined;
    this.#tick = tick;
  }
}

/** An old replay may name a tunable that has since been removed or changed its range. Keep those out of the frame. */
function withTodaysTunables(setup: MatchSetup): MatchSetup {
  const valid = Object.entries(setup.tuning).filter(([name, value]) => {
    try {
      resolveTuning({ [name]: value });
      return true;
    } catch {
      return false;
    }
  });
  return { ...setup, tuning: Object.fromEntries(valid) };
}
