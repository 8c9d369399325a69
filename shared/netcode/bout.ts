import type { MatchEvent } from "../protocol/event.ts";
import type { Frame } from "../protocol/frame.ts";
import { readEvents, readSeats, readSetup, readStage, readView } from "../protocol/state-reader.ts";
import type { MatchState } from "../protocol/state.ts";
import { copyView, createView, type MatchView } from "../protocol/view.ts";
import { isCut } from "./blend.ts";
import { Corrections } from "./corrections.ts";
import { EventLedger } from "./event-ledger.ts";
import { Interpolator } from "./interpolator.ts";

/** One match as a client knows it, and the frames made of it. It outlives a dropped connection, but not a rematch. */
export class Bout {
  readonly number: number;
  readonly frame: Frame;
  readonly interpolator: Interpolator;
  readonly ledger = new EventLedger();
  readonly corrections: Corrections;
  readonly #events: MatchEvent[] = [];
  readonly #lastDrawn: MatchView;
  #lastEventId: number;
  #lastDrawnAtMs: number | undefined;
  #wasPredicted = false;

  constructor(state: MatchState) {
    const { giraffes, branches } = state;
    const seatCount = giraffes.length;
    const branchCount = branches.length;
    const blankView = (): MatchView => createView(seatCount, branchCount);
    const stage = readStage(state);
    this.number = state.bout;
    this.frame = { setup: readSetup(state), stage, view: blankView(), seats: [], events: this.#events };
    this.interpolator = new Interpolator(blankView);
    this.corrections = new Corrections(stage.rig, seatCount);
    this.#lastDrawn = blankView();
    // What happened before joining is not news.
    this.#lastEventId = readEvents(state, 0).at(-1)?.id ?? 0;
  }

  receive(state: MatchState, nowMs: number): void {
    this.frame.seats = readSeats(state, this.frame.seats);
    this.interpolator.receive(state.tick, nowMs, (out, previous) => readView(out, state, previous));
    for (const event of readEvents(state, this.#lastEventId)) {
      this.ledger.confirm(event);
      this.#lastEventId = event.id;
    }
  }

  /** Completes the frame. When `predicted`, its view holds the prediction; otherwise it is interpolated here. */
  draw(nowMs: number, predicted: boolean): Frame {
    const { view } = this.frame;
    const interpolatedTick = this.interpolator.tickAt(nowMs);
    if (predicted) withholdVerdicts(view, this.interpolator.viewAt(view.tick));
    else this.interpolator.sample(view, interpolatedTick);

    if (this.#lastDrawnAtMs !== undefined && predicted !== this.#wasPredicted) {
      this.corrections.clear();
      this.corrections.absorb(this.#lastDrawn, view);
    } else if (isCut(this.#lastDrawn, view)) {
      this.corrections.clear();
    }
    this.corrections.apply(view, Math.max(0, nowMs - (this.#lastDrawnAtMs ?? nowMs)));
    this.ledger.deliver(this.#events, view.tick);

    copyView(this.#lastDrawn, view);
    this.#lastDrawnAtMs = nowMs;
    this.#wasPredicted = predicted;
    return this.frame;
  }
}

/**
 * Puts the server's word in place of all that a wrong guess must never show: score, wounds, knock-outs and the end.
 * Between fights only clocks are running, so there the prediction is certain and keeps the countdown in step with play.
 */
function withholdVerdicts(view: MatchView, server: MatchView): void {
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
