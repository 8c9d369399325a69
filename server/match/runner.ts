import { Authority } from "../../shared/netcode/authority.ts";
import { MAX_LEAD_TICKS } from "../../shared/netcode/input-buffer.ts";
import type { MatchEvent } from "../../shared/protocol/event.ts";
import { TICKS_PER_PATCH, type Batch } from "../../shared/protocol/messages.ts";
import { ReplayRecorder } from "../../shared/protocol/replay/recorder.ts";
import { ticksIn } from "../../shared/protocol/tick.ts";
import type { MatchView, Phase } from "../../shared/protocol/view.ts";
import { createMatch, freeMatch, isAtRest } from "../../shared/sim/match.ts";
import type { Outcome } from "../lobby/events.ts";
import type { ConnectionId } from "../lobby/lobby.ts";
import { MatchJournal } from "./journal.ts";
import type { CreateRunner, MatchOrder, ResumeFit, RunnerCommand, RunnerReport, FighterMessage } from "./messages.ts";
import { resumeMatch } from "./resume.ts";
import type { Ticker } from "./ticker.ts";

/** A pause begins no sooner, since the rival's page may have shown a swing that has yet to reach the server. */
const LEAST_PAUSE_DELAY_TICKS = MAX_LEAD_TICKS;
/** It then waits for swings in flight to land, but the rival cannot put it off by swinging on. */
const MOST_PAUSE_DELAY_TICKS = ticksIn(2);
/** A match at rest has only its tick to tell. */
const TICKS_PER_RESTING_PATCH = 12;

export function runnersOn(ticker: Ticker): CreateRunner {
  return (order, report) => {
    const runner = new Runner(order, ticker, report);
    return (command) => runner.receive(command);
  };
}

export function outcomeOf({ ending, giraffes }: MatchView): Outcome {
  const seats = giraffes.map((_, seat) => seat);
  const quitters = seats.filter((seat) => giraffes[seat]!.condition === "forfeited");
  const hasBlows = giraffes.some(({ tally }) => tally.blows + tally.blocks > 0);
  return { ending, winners: seats.filter((seat) => giraffes[seat]!.won), quitters, hasBlows };
}

/** Runs one match at 60 Hz, with its feeds, its replay and its checkpoints. It knows seats, but not who sits in them. */
export class Runner {
  readonly authority: Authority;
  readonly #journal: MatchJournal;
  readonly #bout: number;
  readonly #fit: ResumeFit | undefined;
  readonly #ticker: Ticker;
  readonly #report: (report: RunnerReport) => void;
  /** By seat. */
  readonly #senders: ConnectionId[] = [];
  #stopTicking: (() => void) | undefined;
  #connectedSeats: readonly number[] = [];
  #wantsPause = false;
  #isPaused = false;
  #pauseDelayTicks = 0;
  #reportedPhase: Phase = "waiting";
  #events: MatchEvent[] = [];
  #messages: FighterMessage[] = [];
  #intentTicks = { onTime: 0, missed: 0 };

  constructor({ setup, bout, remains }: MatchOrder, ticker: Ticker, report: (report: RunnerReport) => void) {
    const resumed = remains && resumeMatch(setup, remains);
    const match = resumed?.match ?? createMatch(setup);
    const recorder = resumed?.journal.recorder ?? new ReplayRecorder(setup, match.stage, match.view);
    // The encoders reuse their buffer.
    const send = (seat: number, type: number, bytes: Uint8Array): void =>
      void this.#messages.push({ connection: this.#senders[seat]!, type, bytes: bytes.slice() });
    this.authority = new Authority(match, send, recorder);
    this.#journal = resumed?.journal ?? new MatchJournal(match, recorder);
    this.#bout = bout;
    this.#fit = resumed?.fit;
    this.#ticker = ticker;
    this.#report = report;
  }

  receive(command: RunnerCommand): void {
    const { authority } = this;
    if ("connection" in command) this.#senders[command.seat] = command.connection;
    switch (command.kind) {
      case "start":
        return this.#start();
      case "intent":
        return authority.offerIntent(command.seat, command.intent);
      case "batch":
        if (this.#isCurrent(command.batch)) authority.offerBatch(command.seat, command.batch, this.#ticker.untilNextMs);
        return;
      case "packet":
        if (!this.#isCurrent(command.packet.batch)) return;
        return authority.offerPacket(command.seat, command.packet, this.#ticker.untilNextMs);
      case "snapshotRequest":
        return authority.requestSnapshot(command.seat);
      case "resetFeed":
        return authority.unsubscribe(command.seat);
      case "forfeit":
        return authority.forfeit(command.seat);
      case "attendance":
        this.#connectedSeats = command.connectedSeats;
        this.#wantsPause = command.wantsPause;
        return;
      case "takeCheckpoint":
        return this.#guard(() => this.#report({ kind: "checkpoint", ...this.#journal.checkpoint() }));
      case "checkpointStored":
        return this.#journal.confirm();
      case "takeResult":
        return this.#takeResult(command);
      case "halt":
        return this.#stopTicking?.();
      case "close":
        this.#stopTicking?.();
        return freeMatch(authority.match);
    }
  }

  #isCurrent({ bout }: Batch): boolean {
    return bout === (this.#bout & 0xff);
  }

  #start(): void {
    const { view } = this.authority.match;
    this.#stopTicking = this.#ticker.add(() => this.#guard(() => this.#tick()));
    const outcome = view.phase === "finished" ? outcomeOf(view) : undefined;
    if (this.#fit) this.#report({ kind: "resumed", fit: this.#fit, outcome });
    this.#update();
  }

  #guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    this.#stopTicking?.();
    this.#report({ kind: "failed", error });
  }

  #takeResult({ names, playedAt }: Extract<RunnerCommand, { kind: "takeResult" }>): void {
    const { phase, ending, tick: ticks, giraffes } = this.authority.match.view;
    const seats = giraffes.map(({ won, roundsWon }) => ({ won, roundsWon }));
    if (phase !== "finished") this.#stopTicking?.();
    this.#journal.recorder.finish({ names, playedAt }).then(
      (replay) => this.#report({ kind: "result", ending, ticks, seats, replay }),
      (error: unknown) => this.#fail(error),
    );
  }

  #tick(): void {
    const { authority } = this;
    const { match } = authority;
    if (this.#beginsPause()) return this.#update();
    if (this.#isPaused && !authority.isForfeitDue) return;
    authority.driver.step();
    this.#journal.afterStep();
    this.#events.push(...match.events);
    if (match.view.phase === "fighting") {
      for (const seat of this.#connectedSeats) this.#intentTicks[authority.wasOnTime(seat) ? "onTime" : "missed"]++;
    }
    const ticksPerPatch = isAtRest(match) ? TICKS_PER_RESTING_PATCH : TICKS_PER_PATCH;
    if (match.view.phase !== this.#reportedPhase || authority.tick % ticksPerPatch === 0) this.#update();
  }

  #beginsPause(): boolean {
    const { authority } = this;
    const { phase, giraffes } = authority.match.view;
    const delay = (this.#pauseDelayTicks = this.#wantsPause ? this.#pauseDelayTicks + 1 : 0);
    this.#isPaused &&= this.#wantsPause && phase === "countdown";
    if (!this.#wantsPause || this.#isPaused) return false;
    const isCalm = delay > LEAST_PAUSE_DELAY_TICKS && giraffes.every(({ swinging }) => !swinging);
    if (phase !== "countdown" && !(phase === "fighting" && (isCalm || delay > MOST_PAUSE_DELAY_TICKS))) return false;
    authority.driver.interrupt("pause");
    // No intent tells of this change, so a fighter whose WebSocket has stalled must not be fed past it.
    giraffes.forEach((_, seat) => authority.unsubscribe(seat));
    return (this.#isPaused = true);
  }

  #update(): void {
    const { view, state } = this.authority.match;
    this.authority.publish();
    const gathered = { events: this.#events, messages: this.#messages, intentTicks: this.#intentTicks };
    this.#events = [];
    this.#messages = [];
    this.#intentTicks = { onTime: 0, missed: 0 };
    this.#reportedPhase = view.phase;
    this.#isPaused &&= view.phase === "countdown";
    this.#report({ kind: "update", view, paused: this.#isPaused, roundTicksLeft: state.roundTicksLeft, ...gathered });
  }
}
