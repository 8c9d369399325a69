import { createBot, type Bot } from "../bots/bot.ts";
import { RELAXED, type Intent } from "../protocol/intent.ts";
import type { Interruption, InterruptionKind } from "../protocol/replay/header.ts";
import type { ReplayRecorder } from "../protocol/replay/recorder.ts";
import { botIdOf, type Drill } from "../protocol/setup.ts";
import { interrupt } from "../sim/interruptions.ts";
import { isAtRest, stepMatch, type Match } from "../sim/match.ts";
import { InputBuffer } from "./input-buffer.ts";
import { INPUT_DELAY_TICKS } from "./intent-sender.ts";

/** Gives one seat's clamped intent for the next step. It is asked once a step, and never edits an intent that it gave. */
export type SeatController = (match: Match) => Readonly<Intent>;

/** The one loop that plays a match, on the server, in the page and in tools. It has no clock. */
export class MatchDriver {
  readonly match: Match;
  readonly recorder: ReplayRecorder | undefined;
  /** By seat. One may be replaced between steps. */
  controllers: SeatController[];
  /** The intents of the last step, by seat. */
  readonly applied: Readonly<Intent>[];

  /** `match` may be under way. Its owner frees it. */
  constructor(match: Match, controllers: SeatController[], recorder?: ReplayRecorder) {
    this.match = match;
    this.controllers = controllers;
    this.recorder = recorder;
    this.applied = match.setup.seats.map(() => RELAXED);
  }

  /** The recording ends with the step that finishes the match. */
  step(): void {
    const { match, controllers, applied } = this;
    const wasFinished = match.view.phase === "finished";
    for (let seat = 0; seat < applied.length; seat++) applied[seat] = controllers[seat]!(match);
    stepMatch(match, applied);
    if (!wasFinished) this.recorder?.record(match.view, match.events, applied);
  }

  interrupt(kind: InterruptionKind): void {
    interrupt(this.match, kind);
    this.recorder?.interrupt({ tick: this.match.view.tick, kind });
  }

  /** Plays recorded steps again, from the present tick on. It leaves the seats with no controllers. */
  playBack(steps: Iterable<readonly Readonly<Intent>[]>, interruptions: readonly Interruption[]): void {
    let next = 0;
    const interruptAsRecorded = (): void => {
      while (interruptions[next]?.tick === this.match.view.tick) this.interrupt(interruptions[next++]!.kind);
    };
    interruptAsRecorded();
    for (const intents of steps) {
      this.controllers = intents.map((intent) => () => intent);
      this.step();
      interruptAsRecorded();
    }
    this.controllers = [];
  }
}

/** For intents that arrive from elsewhere. */
export function bufferController(buffer: InputBuffer): SeatController {
  return ({ view }) => buffer.take(view.tick + 1);
}

/** A bot acts as late as a person online does. On the server, fighters can thus learn its intents early from `buffer`. */
export function botController(bot: Bot, buffer: InputBuffer): SeatController {
  return (match) => {
    const { tick } = match.view;
    buffer.offer(tick + 1 + INPUT_DELAY_TICKS, isAtRest(match) ? RELAXED : bot.intent(match.view), tick);
    return buffer.take(tick + 1);
  };
}

interface SeatingOptions {
  /** By seat. */
  readonly buffers?: readonly InputBuffer[];
  /** What a practice partner is to do. */
  readonly drill?: () => Drill;
}

/** The bots that the setup names, and `person` in each other seat. */
export function controllersOf(
  { setup, view }: Match,
  person: (seat: number) => SeatController,
  { buffers, drill }: SeatingOptions = {},
): SeatController[] {
  return setup.seats.map((kind, seat) => {
    const id = botIdOf(kind);
    if (id === undefined) return person(seat);
    return botController(createBot(id, seat, setup, drill), buffers?.[seat] ?? new InputBuffer(view.tick));
  });
}
