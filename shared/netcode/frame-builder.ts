import type { MatchEvent } from "../protocol/event.ts";
import type { EventRevision, Frame } from "../protocol/frame.ts";
import { readEvents, readSeats, readSetup, readStage, readView } from "../protocol/state-reader.ts";
import type { RoomState } from "../protocol/state.ts";
import { copyView, createView, type MatchView } from "../protocol/view.ts";
import { isCut } from "./blend.ts";
import { ErrorSmoother } from "./error-smoother.ts";
import { EventDeduplicator } from "./event-deduplicator.ts";
import { Interpolator } from "./interpolator.ts";

/** Makes one match's frames from its patches and the prediction. It outlives a dropped connection, but not a rematch. */
export class FrameBuilder {
  readonly bout: number;
  readonly #resumes: number;
  readonly frame: Frame;
  readonly interpolator: Interpolator;
  readonly deduplicator = new EventDeduplicator();
  readonly smoother: ErrorSmoother;
  readonly #events: MatchEvent[] = [];
  readonly #revisions: EventRevision[] = [];
  readonly #lastView: MatchView;
  #lastEventId: number;
  #advancedAtMs: number | undefined;
  #wasPredicted = false;

  constructor(state: RoomState) {
    const { giraffes, branches } = state;
    const seatCount = giraffes.length;
    const branchCount = branches.length;
    const blankView = (): MatchView => createView(seatCount, branchCount);
    const stage = readStage(state);
    this.bout = state.bout;
    this.#resumes = state.resumes;
    this.frame = {
      setup: readSetup(state),
      stage,
      view: blankView(),
      seats: [],
      events: this.#events,
      revisions: this.#revisions,
    };
    this.interpolator = new Interpolator(blankView);
    this.smoother = new ErrorSmoother(stage.rig, seatCount);
    this.#lastView = blankView();
    // Events from before joining are not shown.
    this.#lastEventId = readEvents(state, 0).at(-1)?.id ?? 0;
  }

  /** Two rooms may be on the same bout, and a party lines up several matches for one, so the seed counts too. */
  follows({ bout, seed, resumes }: RoomState): boolean {
    return bout === this.bout && seed === this.frame.setup.seed && resumes === this.#resumes;
  }

  receive(state: RoomState, nowMs: number): void {
    this.frame.seats = readSeats(state, this.frame.seats);
    this.interpolator.receive(state.tick, nowMs, (out, previous) => readView(out, state, previous));
    for (const event of readEvents(state, this.#lastEventId)) {
      this.deduplicator.confirm(event);
      this.#lastEventId = event.id;
    }
  }

  /**
   * Brings the frame to `nowMs`. With a `confirmed` world, its view holds the prediction. Otherwise it is interpolated
   * here, `reserveMs` later than it could be.
   */
  advance(nowMs: number, confirmed: MatchView | undefined, reserveMs?: number): void {
    const { view } = this.frame;
    const predicted = confirmed !== undefined;
    const interpolatedTick = this.interpolator.tickAt(nowMs, reserveMs);
    if (confirmed) useServerOutcomes(view, confirmed);
    else this.interpolator.sample(view, interpolatedTick);

    if (this.#advancedAtMs !== undefined && predicted !== this.#wasPredicted) {
      this.smoother.clear();
      this.smoother.absorb(this.#lastView, view);
    } else if (isCut(this.#lastView, view)) {
      this.smoother.clear();
    }
    this.smoother.apply(view, Math.max(0, nowMs - (this.#advancedAtMs ?? nowMs)));
    this.deduplicator.settle(Math.max(confirmed?.tick ?? 0, this.interpolator.newest.tick));
    this.deduplicator.deliver(this.#events, this.#revisions, view.tick);

    copyView(this.#lastView, view);
    this.#advancedAtMs = nowMs;
    this.#wasPredicted = predicted;
  }
}

/**
 * Overwrites what a misprediction must never show with confirmed values: score, wounds, knock-outs and the ending.
 * Between fights only timers run, so the prediction is kept: the countdown then ends when the controls go live.
 */
function useServerOutcomes(view: MatchView, server: MatchView): void {
  const certain = server.phase === "roundOver" || server.phase === "countdown";
  if (!certain) {
    view.phase = server.phase;
    view.round = server.round;
    view.phaseEndTick = server.phaseEndTick;
    view.ending = server.ending;
  }
  view.progress = server.progress;
  for (let seat = 0; seat < view.giraffes.length; seat++) {
    const giraffe = view.giraffes[seat]!;
    const truth = server.giraffes[seat]!;
    giraffe.wounds = truth.wounds;
    Object.assign(giraffe.tally, truth.tally);
    if (certain) continue;
    giraffe.condition = truth.condition;
    giraffe.poise = truth.poise;
    giraffe.roundsWon = truth.roundsWon;
    giraffe.won = truth.won;
  }
}
